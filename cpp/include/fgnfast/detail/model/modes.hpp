// The covariance of fBm's increments as a short sum of decaying exponentials, its "modes".
//
// Increments of lengths a and b, a gap g apart, have the covariance
//   c * integral of x^(-1-2H) (1 - e^-ax) (1 - e^-bx) e^-gx dx,  c = H (2H - 1) / Gamma(2 - 2H).
// The trapezoid rule in log x makes that a sum, to about 1e-8. Its two endless tails are geometric
// series, and each becomes one mode. Time is in units of the shortest increment.
#ifndef FGNFAST_DETAIL_MODEL_MODES_HPP
#define FGNFAST_DETAIL_MODEL_MODES_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/vector_math.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using ModePack = Pack<double, lanes<double> == 8 ? 1 : 2>;

inline constexpr std::size_t max_modes = 64;
/// The most that a record may span, in its shortest steps, for max_modes to be enough.
inline constexpr double max_span = 1e13;

/// One number a mode.
struct alignas(64) ModeVector : std::array<double, max_modes> {};

/// How a path is seen.
struct Measurement {
  /// White error, as a share of the variance of a usual increment. That variance is 1.
  double error_share = 0;
  /// The error is on the values of a path, so neighbouring increments have it in common.
  bool is_on_path = false;
  /// Each value of the path is its mean over so long a time: at most 1.
  double exposure = 0;
  double usual_length = 1;
};

/// Of the change of standard fBm over `length`, if each value is a mean over `exposure`.
inline double exposed_variance(double hurst, double exposure, double length) {
  const double p = 2 * hurst;
  const double sharp = length == 1 ? 1 : std::pow(length, p);
  if (exposure == 0) return sharp;
  if (length == 0) return 0;
  const double r = std::min(exposure / length, 1.0);
  const double per_moment = 1 / ((p + 1) * (p + 2));
  // The second difference cancels for a short exposure, where three terms of its series do.
  const double blur =
      r < 0.02 ? 1 + p * (p - 1) * r * r * (1 + (p - 2) * (p - 3) * r * r / 30) / 12
               : (std::pow(1 + r, p + 2) - 2 + std::pow(1 - r, p + 2)) * per_moment / (r * r);
  return sharp * blur - 2 * std::pow(exposure, p) * per_moment;
}

/// One increment, as seen from the end of the one before it.
struct Increment {
  double gap = -1;
  double length = -1;
  double variance = 0;
  ModeVector reads;    // its covariance with the past is reads . state
  ModeVector writes;   // what it adds to the state at its own end
  ModeVector carries;  // how much of the state lasts until then
};

class Modes {
 public:
  /// The rule's step in log x is at most `widest_step`: 0.6 moves H by 1e-7, and 0.75 by 2e-6.
  Modes(double hurst, double span, Measurement seen = {}, double widest_step = 0.6)
      : hurst_(hurst),
        seen_(seen),
        process_((1 - seen.error_share) /
                 exposed_variance(hurst, seen.exposure, seen.usual_length)) {
    constexpr double fastest = 20;
    // In a short record the slow tail's error is a larger share of all that is known.
    const double range = std::log(fastest * span / (span < 200 ? 0.005 : 0.03));
    count_ = round_up(static_cast<std::size_t>(range / widest_step) + 2, 8);  // the widest pack
    const std::size_t last = count_ - 1;
    const double step = range / static_cast<double>(last);
    const double scale = process_ * step * hurst * (2 * hurst - 1) / std::tgamma(2 - 2 * hurst);
    const double growth = std::exp(2 * hurst * step);
    const double slower = std::exp(-step);
    rate_[0] = fastest;
    weight_[0] = scale * std::pow(fastest, -2 * hurst);
    for (std::size_t m = 1; m <= last; ++m) {
      rate_[m] = rate_[m - 1] * slower;
      weight_[m] = weight_[m - 1] * growth;
    }
    const auto tail = [step](double power) { return -1 / std::expm1(-step * power); };
    // The slow tail keeps its mass and its mean rate.
    const double slowing = tail(3 - 2 * hurst) / tail(2 - 2 * hurst);
    rate_[last] *= slowing;
    weight_[last] *= tail(2 - 2 * hurst) / (slowing * slowing);
    if (seen.exposure > 0) {
      expose(step);
    } else {
      weight_[0] *= tail(2 * hurst);
    }
    rate_[0] = 1e100;
    if (seen.is_on_path) weight_[0] -= seen.error_share / 2;
  }

  /// A whole number of packs.
  [[nodiscard]] std::size_t count() const { return count_; }

  [[nodiscard]] double variance(double length) const {
    if (length == seen_.usual_length) return 1;
    return process_ * exposed_variance(hurst_, seen_.exposure, length) + seen_.error_share;
  }

  /// What is left of the pack of modes from m after some time.
  [[nodiscard]] FGNFAST_INLINE ModePack decay(std::size_t m, double time) const {
    return time == 0 ? ModePack(1.0) : 1.0 - decayed_share(ModePack::load(&rate_[m]) * time);
  }

  /// Does nothing if `increment` is that one already, as it is for most steps of most series.
  void describe(double apart, double length, Increment& increment) const {
    if (apart == increment.gap && length == increment.length) return;
    const bool is_new_length = length != increment.length;
    for (std::size_t m = 0; m < count_; m += ModePack::size) {
      const ModePack writes = is_new_length ? decayed_share(ModePack::load(&rate_[m]) * length)
                                            : ModePack::load(&increment.writes[m]);
      const ModePack left = decay(m, apart);
      writes.store(&increment.writes[m]);
      (writes * left * ModePack::load(&weight_[m])).store(&increment.reads[m]);
      ((1.0 - writes) * left).store(&increment.carries[m]);
    }
    increment.gap = apart;
    increment.length = length;
    increment.variance = variance(length);
  }

  [[nodiscard]] FGNFAST_INLINE double dot(const double* a, const double* b) const {
    ModePack sum(0.0);
    for (std::size_t m = 0; m < count_; m += ModePack::size)
      sum = fma(ModePack::load(a + m), ModePack::load(b + m), sum);
    return sum.sum();
  }

  /// state = carries * state + amount * direction
  FGNFAST_INLINE void advance(double* state, const ModeVector& carries, double amount,
                              const double* direction) const {
    for (std::size_t m = 0; m < count_; m += ModePack::size) {
      fma(ModePack::load(direction + m), amount,
          ModePack::load(state + m) * ModePack::load(&carries[m]))
          .store(state + m);
    }
  }

 private:
  /// Averaging multiplies each mode by a constant, except between neighbours, whose exposures
  /// coincide. Mode 0 joins only neighbours, so it takes what their true covariance still lacks.
  void expose(double step) {
    const double exposure = seen_.exposure;
    const auto after_one_step = [exposure](double rate) {
      const double x = std::max(rate * exposure, 1e-300);
      return std::pow(std::expm1(-x) / x, 2) * std::exp(x - rate);
    };
    // A long exposure leaves little time between values, so the fast tail reaches one step on.
    double fast_tail = 0;
    for (int k = 0; k < 16; ++k) {
      fast_tail += weight_[0] * std::exp(-2 * hurst_ * step * k) *
                   after_one_step(rate_[0] * std::exp(step * k));
    }
    weight_[0] = process_ * (exposed_variance(hurst_, exposure, 2) / 2 -
                             exposed_variance(hurst_, exposure, 1));
    for (std::size_t m = 1; m < count_; ++m) {
      weight_[m] =
          (weight_[m] * after_one_step(rate_[m]) + (m == 1 ? fast_tail : 0)) * std::exp(rate_[m]);
      weight_[0] -= weight_[m] * std::pow(std::expm1(-rate_[m]), 2);
    }
  }

  double hurst_;
  Measurement seen_;
  /// The variance of the process's own change over a shortest increment.
  double process_;
  std::size_t count_ = 0;
  ModeVector rate_;
  ModeVector weight_;
};

}
}
}

#endif
