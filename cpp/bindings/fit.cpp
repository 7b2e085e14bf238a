// Models, and their fits.
#include <pybind11/stl.h>

#include <map>
#include <string>
#include <vector>

#include "by_name.hpp"
#include "errors.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// A model crosses as the name and the arguments of each term.
using Terms = std::vector<std::pair<std::string, std::map<std::string, engine::Values>>>;

fgnfast::Model to_model(const Terms& terms) {
  fgnfast::Model model;
  for (const auto& [name, arguments] : terms) model.terms.push_back({name, arguments});
  return model;
}

Terms to_terms(const fgnfast::Model& model) {
  Terms terms;
  for (const fgnfast::Term& term : model.terms) terms.emplace_back(term.name, term.arguments);
  return terms;
}

/// A row holds a parameter's value, error, status and limits, and then the ends of its intervals.
py::dict described(const fgnfast::ModelFit& fit) {
  std::vector<std::string> names;
  engine::Values rows;
  for (const fgnfast::FittedParameter& own : fit.parameters) {
    names.push_back(own.name);
    rows.insert(rows.end(), {own.value, own.standard_error(), static_cast<double>(own.status),
                             own.limits.low, own.limits.high});
    for (const fgnfast::Interval rung : own.intervals.rung)
      rows.insert(rows.end(), {rung.low, rung.high});
  }
  py::dict record;
  record["model"] = to_terms(fit.model);
  record["text"] = fit.text;
  record["names"] = names;
  record["rows"] = to_array(std::move(rows));
  record["loglikelihood"] = fit.log_likelihood;
  record["aic"] = fit.aic;
  record["bic"] = fit.bic;
  record["n"] = fit.n;
  record["wanders"] = fit.wanders;
  record["misfit_pvalue"] = fit.misfit.pvalue;
  record["misfit_sign"] = static_cast<int>(fit.misfit.sign);
  record["misfit_figure"] = fit.misfit.figure;
  record["outliers"] = fit.misfit.outliers;
  record["jumps"] = fit.misfit.jumps;
  return record;
}

/// None for a series that could not be used.
py::object described(fgnfast::Fit fit) {
  if (fit.rivals.empty()) return py::none();
  py::dict record = described(static_cast<const fgnfast::ModelFit&>(fit));
  py::list rivals;
  for (const fgnfast::ModelFit& rival : fit.rivals) rivals.append(described(rival));
  record["rivals"] = rivals;
  record["dissenter"] = fit.dissenter;
  record["disputed"] = fit.disputed;
  record["omitted"] = fit.omitted;
  record["residuals"] = to_array(std::move(fit.residuals));
  record["curve"] = to_array(std::move(fit.curve));
  return std::move(record);
}

py::list fit_models(const std::vector<Terms>& models, const py::dict& named,
                    const std::vector<std::string>& regressor_names, const py::array& x,
                    const std::optional<py::array>& errors, std::size_t workers, bool goes_on) {
  const engine::Options given = to_options(named);
  engine::FitRequest request{input_rows(x), row_length(x), {nullptr, 0}, {}, {}};
  if (errors && (size_of(*errors) != size_of(x) || row_length(*errors) != request.n))
    throw py::value_error("expected an error for each value");
  if (errors) request.errors = input_rows(*errors);
  for (const Terms& terms : models) request.models.push_back(to_model(terms));
  fgnfast::FitOptions& options = request.options;
  given.read("times", options.times);
  given.read("schedule", options.schedule);
  given.read("trend", options.trend);
  given.read("cycles", options.cycles);
  given.read("shifts", options.shifts);
  given.read("errors", options.errors);
  given.read("outliers", options.outliers);
  options.regressor_names = regressor_names;
  const auto regressors = given.get<engine::Values>("regressors");
  for (std::size_t end = request.n; end <= regressors.size() && end > 0; end += request.n)
    options.regressors.emplace_back(&regressors[end - request.n], regressors.data() + end);
  fgnfast_detail::Progress progress;
  progress.total = request.x.count;
  std::vector<fgnfast::Fit> fits;
  const auto work = [&, fit = level().modelling->fit](const fgnfast::Execution& execution) {
    return fit(request, fits, {goes_on, 0, false, &progress}, execution);
  };
  if (const auto unusable = without_gil(workers, work, &progress)) {
    set_value_error(unusable->reason, unusable->row);
    throw py::error_already_set();
  }
  py::list records;
  for (fgnfast::Fit& own : fits) records.append(described(std::move(own)));
  return records;
}

void colour(const Terms& terms, const py::array& times, py::array paths, std::size_t workers) {
  const engine::Values given = to_vector(times);
  const auto rows = as_rows(output<double>(paths), paths);
  if (!given.empty() && given.size() != rows.stride)
    throw py::value_error("expected a time for each value");
  without_gil(workers, [&, entry = level().modelling->colour](const fgnfast::Execution& execution) {
    entry(to_model(terms), given, rows, rows.stride, execution);
  });
}

template <engine::Modelling::Curve engine::Modelling::* Entry>
Array<double> curve(const Terms& terms, const py::array& places, double step) {
  const engine::Values given = to_vector(places);
  return to_array(
      without_gil(1, [&, entry = level().modelling->*Entry](const fgnfast::Execution& execution) {
        return entry(to_model(terms), given, step, execution);
      }));
}

}

void bind_fit(py::module_& module) {
  module.def("checked_model", [](const Terms& terms) {
    return to_terms(level().modelling->checked(to_model(terms)));
  });
  module.def("parse_model",
             [](std::string_view text) { return to_terms(level().modelling->parse(text)); });
  module.def("model_text",
             [](const Terms& terms) { return level().modelling->text(to_model(terms)); });
  module.def("model_spectrum", curve<&engine::Modelling::spectrum>);
  module.def("model_allan_deviation", curve<&engine::Modelling::allan_deviation>);
  module.def("colour", colour);
  module.def("fit_models", fit_models);
}

}
