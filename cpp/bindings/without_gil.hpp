// Runs the core with the GIL released, while Ctrl-C still gets through.
#ifndef FGNFAST_BINDINGS_WITHOUT_GIL_HPP
#define FGNFAST_BINDINGS_WITHOUT_GIL_HPP

#include <pybind11/pybind11.h>

#include <chrono>
#include <cstddef>
#include <fgnfast/execution.hpp>
#include <thread>

namespace bindings {

class ReleasedGil {
 public:
  ReleasedGil() : state_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil(ReleasedGil&&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ReleasedGil& operator=(ReleasedGil&&) = delete;
  ~ReleasedGil() { acquire(); }

  /// Lets signal handlers run about ten times a second. False if one of them raised.
  bool handle_signals() {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_check_ < std::chrono::milliseconds(100)) return true;
    last_check_ = now;
    acquire();
    const bool raised = PyErr_CheckSignals() != 0;
    state_ = PyEval_SaveThread();
    return !raised;
  }

 private:
  void acquire() noexcept {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      // Python ends a daemon thread at shutdown by unwinding its stack, which would abort the
      // process here. The thread waits for the exit instead, as it does from Python 3.14 on.
      for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }

  PyThreadState* state_;
  std::chrono::steady_clock::time_point last_check_ = std::chrono::steady_clock::now();
};

/// Returns work(execution).
template <class Work>
auto without_gil(std::size_t workers, const Work& work) {
  struct Interrupted : std::exception {};
  try {
    ReleasedGil gil;
    return work(fgnfast::Execution{workers, [&gil] {
                                     if (!gil.handle_signals()) throw Interrupted();
                                   }});
  } catch (const Interrupted&) {
    throw pybind11::error_already_set();
  }
}

}

#endif
