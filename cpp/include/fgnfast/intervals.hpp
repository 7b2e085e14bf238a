// Confidence intervals for H that need not be symmetric.
#ifndef FGNFAST_INTERVALS_HPP
#define FGNFAST_INTERVALS_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct Interval {
  double low;
  double high;
};

/// Nested intervals from a profile of the likelihood. Rung k is as likely as k * `rung_step`
/// standard errors either side would be, so rung 0 is the estimate and rung 4 the 95% interval.
struct Intervals {
  static constexpr std::size_t rungs = 9;
  static constexpr double rung_step = 1.959963984540054 / 4;

  std::array<Interval, rungs> rung{};

  /// The interval that is as likely as `errors` standard errors either side, within 0 and 1.
  [[nodiscard]] Interval within(double errors) const {
    const double place = std::max(errors, 0.0) / rung_step;
    const auto below = static_cast<std::size_t>(std::min(place, double{rungs - 2}));
    const double share = place - static_cast<double>(below);
    const auto between = [share](double a, double b) {
      return std::clamp(a + share * (b - a), 0.0, 1.0);
    };
    return {between(rung[below].low, rung[below + 1].low),
            between(rung[below].high, rung[below + 1].high)};
  }

  [[nodiscard]] Interval ninety_five() const { return rung[4]; }
};

}
}

#endif
