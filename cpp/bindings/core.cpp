// The extension module: the core's limits, and the choice of an instruction set.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <exception>
#include <fgnfast/farima_parameters.hpp>
#include <fgnfast/fluctuation.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <fgnfast/version.hpp>
#include <stdexcept>
#include <string>

#include "errors.hpp"
#include "plan_pool.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

void raise_as_value_error(std::exception_ptr failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::invalid_argument& error) {
    set_value_error(fgnfast_detail::Refusal::of(error));
  }
}

void use_level(std::size_t index) {
  level() = engine::supported_levels().at(index);
  PlanPool::shared().clear();
}

}
}

PYBIND11_MODULE(_core, module) {
  pybind11::register_local_exception_translator(bindings::raise_as_value_error);
  std::vector<std::string> levels;
  for (const engine::Level& level : engine::supported_levels()) levels.emplace_back(level.name);
  if (levels.empty())
    throw pybind11::import_error("it was built for an instruction set that this processor lacks");
  bindings::use_level(levels.size() - 1);
  module.attr("levels") = levels;
  module.def("use_level", bindings::use_level);
  module.def("instruction_set", [] { return bindings::level().name; });

  module.attr("version") = FGNFAST_VERSION;
  module.attr("compiler") = __VERSION__;
  module.attr("min_hurst") = fgnfast::min_hurst;
  module.attr("max_hurst") = fgnfast::max_hurst;
  module.attr("min_points") = fgnfast::min_points;
  module.attr("min_scaling_points") = fgnfast::min_scaling_points;
  module.attr("min_periodogram_points") = fgnfast::min_periodogram_points;
  module.attr("max_farima_order") = fgnfast::max_farima_order;
  module.attr("max_terms") = fgnfast::max_terms;
  module.attr("path_limit") = fgnfast::path_limit;
  module.attr("default_tolerance") = fgnfast::default_tolerance;
  module.attr("max_trend") = fgnfast::max_trend;
  module.attr("max_dfa_powers") = fgnfast::max_dfa_powers;
  bindings::main_thread() = pybind11::module_::import("threading")
                                .attr("main_thread")()
                                .attr("ident")
                                .cast<unsigned long>();
  module.def("cached_bytes", [] { return bindings::PlanPool::shared().bytes(); });
  module.def("clear_cache", [] { bindings::PlanPool::shared().clear(); });
  bindings::bind_synthesis(module);
  bindings::bind_processes(module);
  bindings::bind_estimation(module);
  bindings::bind_statistics(module);
  bindings::bind_prediction(module);
  bindings::bind_fit(module);
  bindings::bind_files(module);
}
