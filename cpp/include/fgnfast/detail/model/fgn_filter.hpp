// A bank of first-order filters whose output has the autocovariance of fGn over eleven decades.
//
// 1. For k >= 1, r(k) = c * integral of x^(-1-2H) (1 - e^-x)^2 e^(-(k-1)x) dx, with
//    c = H (2H - 1) / Gamma(2 - 2H). The trapezoid rule in log x makes that a sum of exponentials.
// 2. Such a covariance has a rational spectrum whose zeros lie between its poles, where bisection
//    finds them.
// 3. Partial fractions of its square root give filters that share one Gaussian a sample.
//
// Poles and zeros are kept as their distance from 1, the "decay", which goes down to 1e-13.
// Every constant here decides seeded output, so none may change.
#ifndef FGNFAST_DETAIL_MODEL_FGN_FILTER_HPP
#define FGNFAST_DETAIL_MODEL_FGN_FILTER_HPP

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/exponential_filter.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/simd/pack.hpp>
#include <fgnfast/estimate.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The variance of sums of up to this many values is within 1e-6 of fGn's.
inline constexpr std::uint64_t longest_filtered = std::uint64_t{1} << 36U;

inline double checked_filter_hurst(double hurst) {
  if (!(hurst >= min_hurst && hurst <= static_cast<float>(max_hurst)))  // which rounds up
    reject("hurst must be from " + as_text(min_hurst) + " to " + as_text(max_hurst) +
               " for a stream or the causal method",
           hurst);
  return hurst;
}

struct FgnFilter : ExponentialFilter {
  // Never inlined, so that every caller gets the same bits.
  __attribute__((noinline)) explicit FgnFilter(double hurst) {
    const Modes share = discretise(checked_filter_hurst(hurst));
    if (hurst == 0.5) return;
    Modes zero;
    for (std::size_t i = 0; i < modes; i += Values::size)
      zeros_from(i, share, hurst > 0.5).store(&zero[i]);
    for (std::size_t i = 0; i < modes; i += Values::size) {
      const Values own = Values::load(&decay[i]);
      Values product(1.0);
      for (std::size_t j = 0; j < modes; ++j)
        product = product * ((zero[j] - own) / where_equal(own, decay[j], 1.0, decay[j] - own));
      product.store(&weight[i]);
    }
    Values variance(0.0);
    for (std::size_t i = 0; i < modes; i += Values::size) {
      const Values own = Values::load(&decay[i]);
      for (std::size_t j = 0; j < modes; ++j)
        variance =
            variance + Values::load(&weight[i]) * weight[j] / joint_decay(own, Values(decay[j]));
    }
    gain = 1 / std::sqrt(1 + variance.sum());
    for (double& each : weight) each *= gain;
  }

 private:
  using Values = Pack<double, 2>;

  /// Sets the decays, and returns each mode's share of r(1). The rule's two endless tails are
  /// geometric series, and each is summed into one mode.
  Modes discretise(double hurst) {
    constexpr double step = 0.7;
    const double scale = step * hurst * (2 * hurst - 1) / std::tgamma(2 - 2 * hurst);
    const auto node = [](std::size_t i) { return 24 * std::exp(-step * static_cast<double>(i)); };
    const auto tail = [&](std::size_t i, double power) {
      return std::pow(node(i), power) / -std::expm1(-step * std::abs(power));
    };
    constexpr std::size_t last = modes - 1;
    Modes share{};
    decay[0] = 1;
    share[0] = scale * tail(0, -2 * hurst);
    for (std::size_t i = 1; i < last; ++i) {
      decay[i] = -std::expm1(-node(i));
      share[i] = scale * std::pow(node(i), -2 * hurst) * decay[i] * decay[i];
    }
    // The slow tail keeps its sum over all lags if it has one, and otherwise its mean decay.
    const double mass = tail(last, 2 - 2 * hurst);
    share[last] = scale * mass;
    decay[last] = hurst < 0.5 ? mass / tail(last, 1 - 2 * hurst) : tail(last, 3 - 2 * hurst) / mass;
    return share;
  }

  /// The spectrum, continued to the real point 1 - at. Below H = 1/2 it is written as its change
  /// from frequency 0, where it is made to vanish: otherwise it would cancel to nothing there.
  /// `level` and `slope` are each mode's numerator, which is linear in at^2 / (1 - at).
  [[nodiscard]] Values spectrum_at(const Modes& level, const Modes& slope, double constant,
                                   const Values& at) const {
    const Values left = 1.0 - at;
    const Values square = at * at;
    Values sum(constant);
    for (std::size_t i = 0; i < modes; ++i) {
      sum = sum +
            fma(left, level[i], square * slope[i]) / ((decay[i] - at) * fma(left, decay[i], at));
    }
    return sum;
  }

  /// The zeros next to the poles from `first` on: on their fast side above H = 1/2, and on their
  /// slow side below.
  [[nodiscard]] Values zeros_from(std::size_t first, const Modes& share, bool persistent) const {
    Modes level{};
    Modes slope{};
    Modes neighbour{};
    for (std::size_t i = 0; i < modes; ++i) {
      level[i] = persistent ? 2 * share[i] * decay[i] : 0;
      slope[i] = persistent ? share[i] : share[i] * (2 - decay[i]) / decay[i];
      neighbour[i] = persistent ? (i == 0 ? 2 : decay[i - 1]) : (i + 1 == modes ? 0 : decay[i + 1]);
    }
    Values near = Values::load(&decay[first]);  // the spectrum is negative from a pole to its zero
    Values far = Values::load(&neighbour[first]);
    for (int bit = 0; bit < 60; ++bit) {
      const Values middle = (near + far) * 0.5;
      const Values is_new = (middle - near) * (far - middle);
      if (is_new.sum() == 0) break;
      // Where it has ended, the middle may be a pole.
      const Values spectrum =
          spectrum_at(level, slope, persistent ? 1 : 0, where_equal(is_new, 0.0, 3.0, middle));
      near = where_less(spectrum * is_new, 0.0, middle, near);
      far = where_less(spectrum, 0.0, far, middle);
    }
    return where_equal(Values::load(&neighbour[first]), 0.0, 0.0, near);
  }
};

}
}
}

#endif
