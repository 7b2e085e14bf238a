// The extension module for one instruction set: _core_baseline, _core_avx2 or _core_avx512.
#include <pybind11/pybind11.h>

#include <fgnfast/version.hpp>

#include "plan_pool.hpp"
#include "topics.hpp"

// One more round of expansion, so that PYBIND11_MODULE sees the finished name.
#define FGNFAST_MODULE(name, variable) PYBIND11_MODULE(name, variable)

FGNFAST_MODULE(FGNFAST_JOIN(_core_, FGNFAST_ISA), module) {
  module.attr("version") = FGNFAST_VERSION;
  module.attr("instruction_set") = fgnfast::instruction_set;
  module.attr("compiler") = __VERSION__;
  module.def("cached_bytes", [] { return bindings::PlanPool::shared().bytes(); });
  module.def("clear_cache", [] { bindings::PlanPool::shared().clear(); });
  bindings::bind_synthesis(module);
  bindings::bind_processes(module);
  bindings::bind_estimation(module);
  bindings::bind_diagnostics(module);
}
