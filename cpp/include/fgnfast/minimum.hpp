// What a search for a minimum takes and returns.
#ifndef FGNFAST_MINIMUM_HPP
#define FGNFAST_MINIMUM_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {

struct Minimum {
  double argument;
  double value;
  /// The argument is exactly one of the bounds: the function may fall further outside them.
  bool at_bound;
  std::size_t evaluations;
};

/// Where the minimum is thought to be, give or take `reach`. A wrong guess costs only time.
struct Guess {
  double argument;
  double reach;
};

}

#endif
