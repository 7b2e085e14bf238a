// Fits for C.
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "status.hpp"

struct fgnfast_fit {
  fgnfast::Fit found;
  /// With its values.
  std::string model;
};

namespace c_interface {
namespace {

std::vector<double> copied(const double* values, size_t count, const char* name) {
  if (count == 0) return {};
  return {required(values, name), values + count};
}

fgnfast::FitOptions from_c(const fgnfast_fit_options& given, size_t n) {
  if (given.flags > FGNFAST_FIT_OMIT_OUTLIERS)
    throw std::invalid_argument("flags must be 0 or FGNFAST_FIT_OMIT_OUTLIERS");
  fgnfast::FitOptions options;
  options.times = copied(given.times, given.times == nullptr ? 0 : n, "times");
  options.errors = copied(given.errors, given.errors == nullptr ? 0 : n, "errors");
  options.trend = given.trend;
  options.cycles = copied(given.cycles, given.cycle_count, "cycles");
  options.shifts = copied(given.shifts, given.shift_count, "shifts");
  for (size_t k = 0; k < given.regressor_count; ++k)
    options.regressors.push_back(copied(required(given.regressors, "regressors") + k * n, n, ""));
  options.outliers = given.flags == 0 ? fgnfast::Outliers::keep : fgnfast::Outliers::omit;
  return options;
}

fgnfast_fit fitted(const double* x, size_t n, const char* models,
                   const fgnfast_fit_options& options) {
  const engine::Modelling& core = *widest_level().modelling;
  engine::FitRequest request{{required(x, "x")}, n, {nullptr, 0}, {}, from_c(options, n)};
  const std::string_view list = models == nullptr ? "" : models;
  for (size_t start = 0, end = 0; models != nullptr && start <= list.size(); start = end + 1) {
    end = std::min(list.find(';', start), list.size());
    request.models.push_back(core.parse(list.substr(start, end - start)));
  }
  std::vector<fgnfast::Fit> fits;
  if (const auto unusable = core.fit(request, fits, {}, {std::max<size_t>(options.workers, 1)}))
    throw InvalidSeries(unusable->reason.what());
  std::string text = core.text(fits[0].model);
  return {std::move(fits[0]), std::move(text)};
}

}
}

fgnfast_status fgnfast_fit_create(fgnfast_fit** fit, const double* x, size_t n, const char* models,
                                  const fgnfast_fit_options* options) {
  return c_interface::create(fit, "fit", [&] {
    return c_interface::fitted(x, n, models, options == nullptr ? fgnfast_fit_options{} : *options);
  });
}

fgnfast_status fgnfast_fit_describe(const fgnfast_fit* fit, fgnfast_fit_summary* summary) {
  using c_interface::required;
  return c_interface::guarded([&] {
    const fgnfast::Fit& found = required(fit, "fit")->found;
    *required(summary, "summary") = {fit->model.c_str(),
                                     found.log_likelihood,
                                     found.aic,
                                     found.bic,
                                     found.misfit.pvalue,
                                     found.n,
                                     found.misfit.outliers.size(),
                                     found.misfit.jumps.size(),
                                     found.parameters.size(),
                                     found.residuals.data()};
  });
}

fgnfast_status fgnfast_fit_parameter(const fgnfast_fit* fit, size_t place, double level,
                                     fgnfast_parameter* parameter) {
  using c_interface::required;
  return c_interface::guarded([&] {
    if (place >= required(fit, "fit")->found.parameters.size())
      throw std::invalid_argument("place must be below the summary's parameter_count");
    const fgnfast::FittedParameter& own = fit->found.parameters[place];
    const fgnfast::Interval ends = own.confidence_interval(level);
    *required(parameter, "parameter") = {own.name.c_str(), own.value, own.standard_error(),
                                         ends.low,         ends.high, static_cast<int>(own.status)};
  });
}

void fgnfast_fit_destroy(fgnfast_fit* fit) { delete fit; }
