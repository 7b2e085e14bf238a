// Argument checks shared by the public headers.
#ifndef FGNFAST_DETAIL_RUNTIME_CHECK_HPP
#define FGNFAST_DETAIL_RUNTIME_CHECK_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <fgnfast/detail/runtime/config.hpp>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline std::string as_text(double value, int digits = 15) {
  std::array<char, 32> text{};
  static_cast<void>(std::snprintf(text.data(), text.size(), "%.*g", digits, value));
  return text.data();
}

[[noreturn]] FGNFAST_SELDOM inline void reject(std::string_view requirement, double value) {
  throw std::invalid_argument(std::string(requirement) + ", got " + as_text(value));
}

inline double checked_hurst(double hurst) {
  if (!(hurst > 0 && hurst < 1)) reject("hurst must lie strictly between 0 and 1", hurst);
  return hurst;
}

/// The upper limit keeps every index and byte count far from overflow.
inline std::size_t checked_length(std::size_t n, std::size_t minimum = 1) {
  if (n < minimum) {
    throw std::invalid_argument("n must be at least " + std::to_string(minimum) + ", got " +
                                std::to_string(n));
  }
  static_assert(sizeof(std::size_t) == 8, "fgnfast needs a 64-bit platform");
  if (n > (std::size_t{1} << 40U)) {
    reject("n is too large (the limit is 2^40)", static_cast<double>(n));
  }
  return n;
}

/// Refuses a mean and standard deviation whose samples would overflow `Real`. They may be `spread`
/// times as wide as that.
template <class Real>
void check_moments(double mean, double standard_deviation, double spread = 1) {
  constexpr double farthest_sample = 40;
  if (!std::isfinite(mean)) reject("mean must be finite", mean);
  if (!(standard_deviation >= 0) || std::isinf(standard_deviation)) {
    reject("standard_deviation must be finite and not negative", standard_deviation);
  }
  const double room = static_cast<double>(std::numeric_limits<Real>::max()) - std::abs(mean);
  if (room < 0) reject("mean is too large for the output type", mean);
  if (standard_deviation * spread > room / farthest_sample) {
    if (spread != 1)
      throw std::invalid_argument(
          "the paths are so large that they would overflow the output type");
    reject("standard_deviation is so large that samples would overflow the output type",
           standard_deviation);
  }
}

}
}
}

#endif
