// Tests of fit.
#include <pybind11/stl.h>

#include <fgnfast/beran.hpp>
#include <fgnfast/normality.hpp>
#include <fgnfast/periodogram.hpp>
#include <fgnfast/scaling.hpp>

#include "arrays.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// Calls function(values, n, execution) on a series, without the GIL.
template <class Function>
auto on_series(const Function& function, const py::array& x) {
  const auto* const values = input<double>(x);
  const std::size_t n = size_of(x);
  return without_gil(
      1, [&](const fgnfast::Execution& execution) { return function(values, n, execution); });
}

}

void bind_validation(py::module_& module) {
  module.def("periodogram",
             [](const py::array& x) { return to_array(on_series(fgnfast::periodogram, x)); });
  module.def("beran_statistic", [](const py::array& power, const py::array& density) {
    return fgnfast::beran_statistic(input<double>(power), input<double>(density),
                                    std::min(size_of(power), size_of(density)));
  });
  module.def("anderson_darling",
             [](const py::array& x) { return on_series(fgnfast::anderson_darling, x); });
  module.def("gridded_anderson_darling", [](const py::array& x) {
    return fgnfast::gridded_anderson_darling(input<double>(x), size_of(x));
  });
  module.def("embedding_lags", fgnfast::detail::embedding_lags);
  module.def("simulate_anderson_darling", [](const py::array& covariance, std::size_t n,
                                             std::size_t count, std::uint64_t seed) {
    return to_array(on_series(
        [&](const double* lags, std::size_t size, const fgnfast::Execution& execution) {
          return fgnfast::simulate_anderson_darling({lags, lags + size}, n, count, seed, execution);
        },
        covariance));
  });
  module.def("variance_time", [](const py::array& x) {
    const fgnfast::VarianceTime plot = on_series(fgnfast::variance_time, x);
    return py::make_tuple(plot.sizes, plot.variances, plot.fitted, plot.hurst, plot.slope_hurst);
  });
  module.def("rescaled_range", [](const py::array& x) {
    const fgnfast::RescaledRange plot = on_series(fgnfast::rescaled_range, x);
    return py::make_tuple(plot.sizes, plot.ratios, plot.hurst);
  });
}

}
