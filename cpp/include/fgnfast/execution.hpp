// How a long computation is run.
#ifndef FGNFAST_EXECUTION_HPP
#define FGNFAST_EXECUTION_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <functional>

namespace fgnfast {

struct Execution {
  /// The most threads to use, the caller's included. Results never depend on it.
  std::size_t workers = 1;
  /// Called often, on the calling thread alone. Throw from it to cancel the work.
  std::function<void()> checkpoint = nullptr;
};

}

#endif
