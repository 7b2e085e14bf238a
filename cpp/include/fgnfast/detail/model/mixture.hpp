// A covariance that is a mixture of exponentials, and the causal filter that has it.
//
// 1. For k >= 1, r(k) is an integral of e^(-(k-1)y) over the rates y, with a weight of one sign.
// The
//    trapezoid rule in log y makes that a sum over eleven decades of lags.
// 2. Such a covariance has a rational spectrum whose zeros lie between its poles, where bisection
//    finds them.
// 3. Partial fractions of its square root give filters that share one Gaussian a sample.
//
// Poles and zeros are kept as their distance from 1, the "decay", which goes down to 1e-13.
// Every constant here decides seeded output, so none may change.
#ifndef FGNFAST_DETAIL_MODEL_MIXTURE_HPP
#define FGNFAST_DETAIL_MODEL_MIXTURE_HPP

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/exponential_filter.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/simd/pack.hpp>
#include <numeric>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The variance of sums of up to this many values is within 1e-6 of fGn's.
inline constexpr std::uint64_t longest_filtered = std::uint64_t{1} << 36U;

inline std::size_t checked_filter_length(std::size_t n) {
  if (checked_length(n) > longest_filtered)
    reject("n must be at most 2^36 for the causal method", static_cast<double>(n));
  return n;
}

/// r(k) is the sum of share[i] (1 - decay[i])^(k - 1).
class Mixture {
 public:
  static constexpr std::size_t modes = ExponentialFilter::modes;
  using Modes = ExponentialFilter::Modes;
  /// The rule's step in log y.
  static constexpr double step = 0.7;

  /// The weight in log y is scale * shape(y, 1 - e^-y), and the shape tends to y^(1 + slope) at 0,
  /// where the spectrum goes as the frequency to the power `slope`. Each of the rule's endless
  /// tails becomes one mode; `fast_tail` is the sum of the shape from rate(0) up.
  template <class Shape>
  Mixture(double scale, double slope, const Shape& shape, double fast_tail, Past past)
      : slope_(slope) {
    constexpr std::size_t last = modes - 1;
    decay[0] = 1;
    share[0] = step * scale * fast_tail;
    for (std::size_t i = 1; i < last; ++i) {
      decay[i] = -std::expm1(-rate(i));
      share[i] = step * scale * shape(rate(i), decay[i]);
    }
    // The slow tail keeps its sum over all lags if it has one, and otherwise its loss a step. It
    // also keeps its variance, which may be endless, unless no path holds that.
    const double loss = tail(last, 2 + slope);
    const double mass = slope < 0 && past == Past::rest ? loss / rate(last) : tail(last, 1 + slope);
    share[last] = step * scale * mass;
    decay[last] = slope > 0 ? mass / tail(last, slope) : loss / mass;
  }

  static double rate(std::size_t i) { return 24 * std::exp(-step * static_cast<double>(i)); }

  /// The sum of rate^power from rate(i) on, in the direction in which it falls.
  static double tail(std::size_t i, double power) {
    return std::pow(rate(i), power) / -std::expm1(-step * std::abs(power));
  }

  [[nodiscard]] double at_lag_one() const {
    return std::accumulate(share.begin(), share.end(), 0.0);
  }

  /// The minimum-phase filter with a gain of 1 whose output has this covariance, up to a factor.
  /// `fall` is r(0) - r(1). A spectrum that vanishes at frequency 0 does not need it.
  // Never inlined, so that every caller gets the same bits.
  [[nodiscard]] __attribute__((noinline)) ExponentialFilter filter(double fall) const {
    ExponentialFilter filter{decay};
    if (slope_ == 0) return filter;
    Modes zero;
    for (std::size_t i = 0; i < modes; i += Values::size) zeros_from(i, fall).store(&zero[i]);
    for (std::size_t i = 0; i < modes; i += Values::size) {
      const Values own = Values::load(&decay[i]);
      Values product(1.0);
      for (std::size_t j = 0; j < modes; ++j)
        product = product * ((zero[j] - own) / where_equal(own, decay[j], 1.0, decay[j] - own));
      product.store(&filter.weight[i]);
    }
    return filter;
  }

  Modes decay{};
  Modes share{};

 private:
  using Values = Pack<double, 2>;

  /// The spectrum, continued to the real point 1 - at. `level` and `rise` are each mode's
  /// numerator, which is linear in at^2 / (1 - at).
  [[nodiscard]] Values spectrum_at(const Modes& level, const Modes& rise, double constant,
                                   const Values& at) const {
    const Values left = 1.0 - at;
    const Values square = at * at;
    Values sum(constant);
    for (std::size_t i = 0; i < modes; ++i) {
      sum =
          sum + fma(left, level[i], square * rise[i]) / ((decay[i] - at) * fma(left, decay[i], at));
    }
    return sum;
  }

  /// The zeros next to the poles from `first` on: on their fast side if the spectrum falls. If it
  /// rises they are on their slow side, and it is written as its change from frequency 0, where it
  /// would otherwise cancel to nothing.
  [[nodiscard]] Values zeros_from(std::size_t first, double fall) const {
    const bool persistent = slope_ < 0;
    Modes level{};
    Modes rise{};
    Modes neighbour{};
    for (std::size_t i = 0; i < modes; ++i) {
      level[i] = persistent ? share[i] * decay[i] * (2 + decay[i]) : 0;
      rise[i] = persistent ? share[i] * decay[i] : share[i] * (2 - decay[i]) / decay[i];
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
          spectrum_at(level, rise, persistent ? fall : 0, where_equal(is_new, 0.0, 3.0, middle));
      near = where_less(spectrum * is_new, 0.0, middle, near);
      far = where_less(spectrum, 0.0, far, middle);
    }
    return where_equal(Values::load(&neighbour[first]), 0.0, 0.0, near);
  }

  double slope_;
};

}
}
}

#endif
