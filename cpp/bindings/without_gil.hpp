// Runs the core with the GIL released, while Ctrl-C still gets through and long work shows.
#ifndef FGNFAST_BINDINGS_WITHOUT_GIL_HPP
#define FGNFAST_BINDINGS_WITHOUT_GIL_HPP

#include <pybind11/pybind11.h>

#include <chrono>
#include <cstddef>
#include <fgnfast/detail/runtime/batch_rules.hpp>
#include <fgnfast/execution.hpp>
#include <thread>

namespace bindings {

/// Python's identifier of the one thread that shows progress.
inline unsigned long& main_thread() {
  static unsigned long identifier = 0;
  return identifier;
}

class ReleasedGil {
 public:
  explicit ReleasedGil(const fgnfast_detail::Progress* progress = nullptr)
      : state_(PyEval_SaveThread()), progress_(progress) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil(ReleasedGil&&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ReleasedGil& operator=(ReleasedGil&&) = delete;
  ~ReleasedGil() {
    acquire();
    if (!has_shown_) return;
    const pybind11::error_scope pending;
    if (!call_progress("finish", "()")) PyErr_Clear();
  }

  /// Lets signal handlers run about ten times a second. False if one of them raised.
  bool handle_signals() {
    const auto now = Clock::now();
    if (now - last_check_ < std::chrono::milliseconds(100)) return true;
    last_check_ = now;
    acquire();
    const bool raised = PyErr_CheckSignals() != 0 || !show_progress(now);
    state_ = PyEval_SaveThread();
    return !raised;
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// False if it raised.
  template <class... Arguments>
  static bool call_progress(const char* function, const char* format, Arguments... arguments) {
    using pybind11::reinterpret_steal;
    const auto module =
        reinterpret_steal<pybind11::object>(PyImport_ImportModule("fgnfast._progress"));
    return module && reinterpret_steal<pybind11::object>(
                         PyObject_CallMethod(module.ptr(), function, format, arguments...));
  }

  bool show_progress(Clock::time_point now) {
    if (PyThread_get_thread_ident() != main_thread()) return true;
    has_shown_ = true;
    const bool is_counted = progress_ != nullptr;
    return call_progress("show", "dnn", std::chrono::duration<double>(now - start_).count(),
                         static_cast<Py_ssize_t>(is_counted ? progress_->done.load() : 0),
                         static_cast<Py_ssize_t>(is_counted ? progress_->total : 0));
  }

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
  const fgnfast_detail::Progress* progress_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_check_ = start_;
  bool has_shown_ = false;
};

/// Returns work(execution).
template <class Work>
auto without_gil(std::size_t workers, const Work& work,
                 const fgnfast_detail::Progress* progress = nullptr) {
  struct Interrupted : std::exception {};
  try {
    ReleasedGil gil(progress);
    return work(fgnfast::Execution{workers, [&gil] {
                                     if (!gil.handle_signals()) throw Interrupted();
                                   }});
  } catch (const Interrupted&) {
    throw pybind11::error_already_set();
  }
}

}

#endif
