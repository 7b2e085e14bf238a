// Argument checks shared by the public headers.
#ifndef FGNFAST_DETAIL_RUNTIME_CHECK_HPP
#define FGNFAST_DETAIL_RUNTIME_CHECK_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <fgnfast/detail/runtime/config.hpp>
#include <fgnfast/detail/runtime/refusal.hpp>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using fgnfast_detail::Refusal;
using fgnfast_detail::refuse_length;
using fgnfast_detail::refuse_x;

inline std::string as_text(double value, int digits = 15) {
  std::array<char, 32> text{};
  static_cast<void>(std::snprintf(text.data(), text.size(), "%.*g", digits, value));
  return text.data();
}

[[noreturn]] FGNFAST_SELDOM inline void reject(std::string_view requirement, double value) {
  throw std::invalid_argument(std::string(requirement) + ", got " + as_text(value));
}

/// For a value that is not finite, or else is a price that is not positive.
[[noreturn]] FGNFAST_SELDOM inline void refuse_value(double value, std::size_t index) {
  using fgnfast_detail::Fault;
  const std::string place = " at index " + std::to_string(index);
  if (std::isnan(value)) throw Refusal("x", "holds NaN" + place, Fault::not_a_number);
  if (std::isinf(value)) throw Refusal("x", "holds an infinite value" + place, Fault::infinite);
  throw Refusal("x", "holds a price that is not positive" + place, Fault::not_a_price);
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

/// Refuses a mean and standard deviation whose samples would overflow `Real`, or lose their noise
/// to its rounding. They may be `spread` times as wide as that.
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
  const double rounding =
      std::abs(mean) * static_cast<double>(std::numeric_limits<Real>::epsilon());
  if (standard_deviation > 0 && rounding > standard_deviation * spread) {
    throw std::invalid_argument(
        "at a mean of " + as_text(mean) + ", the output type rounds to steps of up to " +
        as_text(rounding, 3) + ", which would hide the noise: " +
        (sizeof(Real) < sizeof(double) ? "use float64, or " : "") + "leave the mean out");
  }
}

}
}
}

#endif
