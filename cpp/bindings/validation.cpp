// Tests of fit.
#include <pybind11/stl.h>

#include <fgnfast/detail/validation/pvalues.hpp>

#include "arrays.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// H, and the AR and MA parts of FARIMA.
using Fitted = std::pair<double, std::optional<std::pair<engine::Values, engine::Values>>>;
using Outcome = std::pair<double, double>;

engine::Process fitted_process(const Fitted& fitted) {
  const auto& [hurst, arma] = fitted;
  if (!arma) return {hurst, std::nullopt};
  return {hurst, fgnfast::FarimaProcess{hurst - 0.5, arma->first, arma->second}};
}

template <class Result>
Result on_series(engine::OfSeries<Result> function, const py::array& x) {
  const auto* const values = input<double>(x);
  const std::size_t n = size_of(x);
  return without_gil(
      1, [&](const fgnfast::Execution& execution) { return function(values, n, execution); });
}

Array<double> of_process(decltype(engine::Diagnosis::fitted_spectrum) function,
                         const Fitted& fitted, std::size_t n) {
  return to_array(without_gil(1, [&](const fgnfast::Execution& execution) {
    return function(fitted_process(fitted), n, execution);
  }));
}

Outcome beran_test(const py::array& power, const py::array& density) {
  const std::size_t count = std::min(size_of(power), size_of(density));
  const double z =
      level().diagnosis->beran_statistic(input<double>(power), input<double>(density), count);
  return {z, fgnfast::detail::beran_pvalue(z, count)};
}

Outcome coarse_scales_test(const Fitted& fitted, std::size_t n, const py::array& power,
                           const py::array& density) {
  if (std::min(size_of(power), size_of(density)) < (n - 1) / 2)
    throw py::value_error("expected a value for each frequency");
  const auto* const ordinates = input<double>(power);
  const auto* const spectrum = input<double>(density);
  const auto function = level().diagnosis->coarse_scales;
  const fgnfast::FitTest test = without_gil(1, [&](const fgnfast::Execution& execution) {
    return function(fitted_process(fitted), n, ordinates, spectrum, execution);
  });
  return {test.statistic, test.pvalue};
}

}

void bind_validation(py::module_& module) {
  module.def("periodogram", [](const py::array& x) {
    return to_array(on_series(level().diagnosis->periodogram, x));
  });
  module.def("fitted_spectrum", [](const Fitted& fitted, std::size_t n) {
    return of_process(level().diagnosis->fitted_spectrum, fitted, n);
  });
  module.def("beran_test", beran_test);
  module.def("coarse_scales_test", coarse_scales_test);
  module.def("two_sided_pvalue",
             [](double z) { return fgnfast::detail::two_sided_test(z).pvalue; });
  module.def("normal_reach", fgnfast::normal_reach);
  module.def("anderson_darling",
             [](const py::array& x) { return on_series(level().diagnosis->anderson_darling, x); });
  module.def("gridded_anderson_darling", [](const py::array& x) {
    return level().diagnosis->gridded_anderson_darling(input<double>(x), size_of(x));
  });
  module.def("hurst_to_simulate", fgnfast::detail::hurst_to_simulate);
  module.def("normality_simulations", [](const Fitted& fitted, std::size_t n) {
    return of_process(level().diagnosis->normality_simulations, fitted, n);
  });
  module.def("normality_pvalue", [](const py::array& x, const py::array& simulated) {
    return level().diagnosis->normality_pvalue(input<double>(x), size_of(x), to_vector(simulated));
  });
  module.def("independent_normality_pvalue", fgnfast::detail::independent_normality_pvalue);
  module.def("variance_time", [](const py::array& x) {
    const fgnfast::VarianceTime plot = on_series(level().diagnosis->variance_time, x);
    return py::make_tuple(plot.sizes, plot.variances, plot.fitted, plot.hurst, plot.slope_hurst);
  });
  module.def("rescaled_range", [](const py::array& x) {
    const fgnfast::RescaledRange plot = on_series(level().diagnosis->rescaled_range, x);
    return py::make_tuple(plot.sizes, plot.ratios, plot.hurst);
  });
}

}
