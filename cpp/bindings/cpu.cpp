// Built without vector flags, so that it loads on any processor and can say which module to use.
#include <pybind11/pybind11.h>

namespace py = pybind11;

PYBIND11_MODULE(_cpu, module) {
  module.attr("built_levels") = FGNFAST_BUILT_LEVELS;
  module.def("supported_levels", [] {
    py::list levels;
    levels.append("baseline");
#if defined(__x86_64__)
    // These also check that the operating system saves the wider registers.
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return levels;
    levels.append("avx2");
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl")) {
      levels.append("avx512");
    }
#endif
    return levels;
  });
}
