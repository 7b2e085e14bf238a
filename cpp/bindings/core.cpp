// The extension module for one instruction set: _core_baseline, _core_avx2 or _core_avx512.
#include <pybind11/pybind11.h>

#include <fgnfast/approximation.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <fgnfast/periodogram.hpp>
#include <fgnfast/random.hpp>
#include <fgnfast/version.hpp>

#include "plan_pool.hpp"
#include "topics.hpp"

// One more round of expansion, so that PYBIND11_MODULE sees the finished name.
#define FGNFAST_MODULE(name, variable) PYBIND11_MODULE(name, variable)

FGNFAST_MODULE(FGNFAST_JOIN(_core_, FGNFAST_ISA), module) {
  module.attr("version") = FGNFAST_VERSION;
  module.attr("instruction_set") = fgnfast::instruction_set;
  module.attr("compiler") = __VERSION__;
  module.attr("min_hurst") = fgnfast::min_hurst;
  module.attr("max_hurst") = fgnfast::max_hurst;
  module.attr("min_points") = fgnfast::min_points;
  module.attr("min_wavelet_points") = fgnfast::min_wavelet_points;
  module.attr("min_scaling_points") = fgnfast::min_scaling_points;
  module.attr("min_periodogram_points") = fgnfast::min_periodogram_points;
  module.attr("max_farima_order") = fgnfast::max_farima_order;
  module.attr("points_per_coefficient") = fgnfast::points_per_coefficient;
  module.attr("max_terms") = fgnfast::max_terms;
  module.attr("path_limit") = fgnfast::path_limit;
  module.attr("default_tolerance") = fgnfast::default_tolerance;
  module.attr("max_trend") = fgnfast::max_trend;
  module.attr("interval_rungs") = fgnfast::Intervals::rungs;
  module.attr("rung_step") = fgnfast::Intervals::rung_step;
  module.def("cached_bytes", [] { return bindings::PlanPool::shared().bytes(); });
  module.def("clear_cache", [] { bindings::PlanPool::shared().clear(); });
  bindings::bind_synthesis(module);
  bindings::bind_processes(module);
  bindings::bind_estimation(module);
  bindings::bind_likelihood(module);
  bindings::bind_analysis(module);
  bindings::bind_validation(module);
}
