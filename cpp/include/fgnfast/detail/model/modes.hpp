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

/// White measurement error, as a share of the variance of a shortest increment.
struct ErrorShare {
  double share = 0;
  /// The error is on the values of a path, so neighbouring increments have it in common.
  bool on_path = false;
};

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
  Modes(double hurst, double span, ErrorShare error = {}, double widest_step = 0.6)
      : hurst_(hurst), error_(error) {
    constexpr double fastest = 20;
    // In a short record the slow tail's error is a larger share of all that is known.
    const double range = std::log(fastest * span / (span < 200 ? 0.005 : 0.03));
    count_ = round_up(static_cast<std::size_t>(range / widest_step) + 2, 8);  // the widest pack
    const std::size_t last = count_ - 1;
    const double step = range / static_cast<double>(last);
    const double scale =
        (1 - error.share) * step * hurst * (2 * hurst - 1) / std::tgamma(2 - 2 * hurst);
    const double growth = std::exp(2 * hurst * step);
    const double slower = std::exp(-step);
    rate_[0] = fastest;
    weight_[0] = scale * std::pow(fastest, -2 * hurst);
    for (std::size_t m = 1; m <= last; ++m) {
      rate_[m] = rate_[m - 1] * slower;
      weight_[m] = weight_[m - 1] * growth;
    }
    const auto tail = [step](double power) { return -1 / std::expm1(-step * power); };
    rate_[0] = 1e100;
    weight_[0] = weight_[0] * tail(2 * hurst) - (error.on_path ? error.share / 2 : 0);
    // The slow tail keeps its mass and its mean rate.
    const double slowing = tail(3 - 2 * hurst) / tail(2 - 2 * hurst);
    rate_[last] *= slowing;
    weight_[last] *= tail(2 - 2 * hurst) / (slowing * slowing);
  }

  /// A whole number of packs.
  [[nodiscard]] std::size_t count() const { return count_; }

  [[nodiscard]] double variance(double length) const {
    return length == 1 ? 1 : (1 - error_.share) * std::pow(length, 2 * hurst_) + error_.share;
  }

  /// What is left of the pack of modes from m after some time.
  [[nodiscard]] FGNFAST_INLINE ModePack decay(std::size_t m, double time) const {
    return time == 0 ? ModePack(1.0) : 1.0 - decayed_share(ModePack::load(&rate_[m]) * time);
  }

  /// Does nothing if `increment` is that one already, as it is for most steps of most series.
  void describe(double gap, double length, Increment& increment) const {
    if (gap == increment.gap && length == increment.length) return;
    const bool is_new_length = length != increment.length;
    for (std::size_t m = 0; m < count_; m += ModePack::size) {
      const ModePack writes = is_new_length ? decayed_share(ModePack::load(&rate_[m]) * length)
                                            : ModePack::load(&increment.writes[m]);
      const ModePack left = decay(m, gap);
      writes.store(&increment.writes[m]);
      (writes * left * ModePack::load(&weight_[m])).store(&increment.reads[m]);
      ((1.0 - writes) * left).store(&increment.carries[m]);
    }
    increment.gap = gap;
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
  double hurst_;
  ErrorShare error_;
  std::size_t count_ = 0;
  ModeVector rate_;
  ModeVector weight_;
};

}
}
}

#endif
