// Confidence intervals for H.
#ifndef FGNFAST_INTERVALS_HPP
#define FGNFAST_INTERVALS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <limits>
#include <stdexcept>

namespace fgnfast {

/// NaN for a series that could not be used.
struct Interval {
  double low = std::numeric_limits<double>::quiet_NaN();
  double high = std::numeric_limits<double>::quiet_NaN();
};

/// The standard errors either side that hold this share of a normal distribution. Throws
/// std::invalid_argument unless 0 < level < 1.
inline double normal_reach(double level) {
  if (!(level > 0 && level < 1))
    throw std::invalid_argument("level must lie strictly between 0 and 1");
  // Newton's method on the logarithm of the tail, which is concave, from above the root.
  constexpr double twice_peak = 0.7978845608028654;
  double reach = std::sqrt(-2 * std::log1p(-level));
  for (int step = 0; step < 7; ++step) {
    const double tails = std::erfc(reach / std::sqrt(2));
    reach +=
        (std::log(tails) - std::log1p(-level)) * tails * std::exp(reach * reach / 2) / twice_peak;
  }
  return std::max(reach, 0.0);
}

/// Nested intervals from a profile of the likelihood. Rung k is as likely as k * `rung_step`
/// standard errors either side would be, so rung 0 is the estimate and rung 4 the 95% interval.
struct Intervals {
  static constexpr std::size_t rungs = 9;
  static constexpr double rung_step = 1.959963984540054 / 4;

  std::array<Interval, rungs> rung{};

  /// The interval that is as likely as `errors` standard errors either side, within 0 and 1.
  [[nodiscard]] Interval within(double errors) const {
    const Interval ends = unbounded(errors);
    return {std::clamp(ends.low, 0.0, 1.0), std::clamp(ends.high, 0.0, 1.0)};
  }

  /// The same for a quantity that has no bounds.
  [[nodiscard]] Interval unbounded(double errors) const {
    const double place = std::max(errors, 0.0) / rung_step;
    const auto below = static_cast<std::size_t>(std::min(place, double{rungs - 2}));
    const double share = place - static_cast<double>(below);
    const auto between = [share](double a, double b) { return a + share * (b - a); };
    return {between(rung[below].low, rung[below + 1].low),
            between(rung[below].high, rung[below + 1].high)};
  }

  [[nodiscard]] Interval ninety_five() const { return rung[4]; }
};

}

#endif
