// Each topic of the core module is bound in a file of its own.
#ifndef FGNFAST_BINDINGS_TOPICS_HPP
#define FGNFAST_BINDINGS_TOPICS_HPP

#include <pybind11/pybind11.h>

#include "../engine/engine.hpp"

namespace bindings {

/// The instruction set in use. Read it with the GIL held.
inline engine::Level& level() {
  static engine::Level chosen{};
  return chosen;
}

void bind_synthesis(pybind11::module_& module);
void bind_processes(pybind11::module_& module);
void bind_estimation(pybind11::module_& module);
void bind_statistics(pybind11::module_& module);
void bind_prediction(pybind11::module_& module);
void bind_fit(pybind11::module_& module);
void bind_files(pybind11::module_& module);

}

#endif
