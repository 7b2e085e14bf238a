// How a batch of series is to be estimated. Callers that are built for another instruction set fill
// these in, so they lie outside its namespace.
#ifndef FGNFAST_DETAIL_RUNTIME_BATCH_RULES_HPP
#define FGNFAST_DETAIL_RUNTIME_BATCH_RULES_HPP

#include <atomic>
#include <cstddef>

namespace fgnfast_detail {

/// Counted in estimates. A checkpoint may read it while workers add to it.
struct Progress {
  std::atomic<std::size_t> done{0};
  std::size_t total = 0;
};

struct BatchRules {
  /// A row that cannot be used gets NaN, and the others go on.
  bool goes_on = false;
  /// The epsilon of the type that the values came in, if that is coarser than the rows' own.
  double precision = 0;
  /// The rows hold noise, whatever kind the plan takes the steps of.
  bool are_steps = false;
  Progress* progress = nullptr;
};

}

#endif
