// A fluid queue in front of a link.
#ifndef FGNFAST_QUEUE_HPP
#define FGNFAST_QUEUE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/check.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Lindley's recursion from an empty queue. Each bin, `rate` leaves, and what is then left above
/// `buffer` (which may be infinite) is lost. Writes the backlog at the end of each bin, and its
/// loss.
inline void simulate_queue(const double* arrivals, std::size_t n, double rate, double buffer,
                           double* backlog, double* lost) {
  if (!(rate >= 0) || std::isinf(rate))
    detail::reject("rate must be finite and not negative", rate);
  if (!(buffer >= 0)) detail::reject("buffer must not be negative", buffer);
  double level = 0;
  for (std::size_t t = 0; t < n; ++t) {
    const double offered = std::max(0.0, level + (arrivals[t] - rate));
    if (!(arrivals[t] >= 0) || std::isinf(offered))
      detail::reject("arrivals must not be negative or overflow", arrivals[t]);
    level = std::min(offered, buffer);
    backlog[t] = level;
    lost[t] = offered - level;
  }
}

}
}

#endif
