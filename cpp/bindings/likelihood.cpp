// The exact likelihood, and prediction.

#include "estimate_rows.hpp"
#include "topics.hpp"

namespace bindings {
namespace {

void append_likelihood(double* cell, const fgnfast::LikelihoodEstimate& estimate) {
  cell = append(cell, estimate.intervals);
  *cell++ = static_cast<double>(estimate.n);
  *cell++ = estimate.error_standard_deviation;
  *cell++ = estimate.error_pvalue;
  cell = std::copy(estimate.coefficients.begin(), estimate.coefficients.end(), cell);
  std::copy(estimate.coefficient_standard_errors.begin(),
            estimate.coefficient_standard_errors.end(), cell);
}

Array<double> fit_likelihood(const py::array& x, Run run, int kind, bool gaps,
                             const std::optional<py::array>& times, bool error, std::size_t trend,
                             const std::vector<py::array>& regressors, double tolerance) {
  fgnfast::LikelihoodOptions options{
      static_cast<fgnfast::Kind>(kind), gaps, {}, error, trend, {}, tolerance};
  if (times) options.times = to_vector(*times);
  for (const py::array& regressor : regressors) options.regressors.push_back(to_vector(regressor));
  std::optional<PlanPool::Key> key;
  if (!times && regressors.empty())
    key = {static_cast<double>(4 * kind + (gaps ? 2 : 0) + (error ? 1 : 0)), key_part(trend),
           tolerance};
  return to_table(estimate_rows(level().estimation->likelihood, x, options, key, run),
                  interval_cells + 3 + 2 * (1 + trend + regressors.size()), append_likelihood);
}

using Given = std::optional<double>;

std::unique_ptr<engine::Prediction> make_prediction(const py::array& x, std::size_t steps, int kind,
                                                    Given hurst, Given mean, Given deviation) {
  const auto* const values = input<double>(x);
  const std::size_t n = size_of(x);
  const fgnfast::PredictionOptions options{static_cast<fgnfast::Kind>(kind), hurst, mean,
                                           deviation};
  return without_gil(
      1, [&, predict = level().diagnosis->predict](const fgnfast::Execution& execution) {
        return predict(values, n, steps, options, execution);
      });
}

}

void bind_likelihood(py::module_& module) {
  using engine::Prediction;
  module.def("mle", fit_likelihood);
  py::class_<Prediction>(module, "Prediction", py::module_local())
      .def(py::init(&make_prediction))
      .def("moments",
           [](const Prediction& prediction) {
             return py::make_tuple(to_array(prediction.mean()),
                                   to_array(prediction.standard_deviation()));
           })
      .def("parameters",
           [](const Prediction& prediction) {
             const fgnfast::PredictionOptions& used = prediction.parameters();
             return py::make_tuple(used.hurst, used.mean, used.standard_deviation);
           })
      .def("sample", [](const Prediction& prediction, py::array out, std::uint64_t seed,
                        std::uint64_t first, std::size_t workers) {
        const auto rows = as_rows(output<double>(out), out);
        without_gil(workers, [&](const fgnfast::Execution& execution) {
          prediction.sample_at(seed, first, rows, execution);
        });
      });
}

}
