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
#ifndef FGNFAST_STREAM_FILTER_HPP
#define FGNFAST_STREAM_FILTER_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/estimate.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// With white noise e: x = gain e + sum of weight[i] s[i], and then s[i] += e - decay[i] s[i].
struct StreamFilter {
  static constexpr std::size_t modes = 48;
  using Modes = std::array<double, modes>;

  Modes decay{};  // falling, from 1
  Modes weight{};
  double gain = 1;

  /// For H from min_hurst to max_hurst.
  explicit StreamFilter(double hurst) {
    if (!(hurst >= min_hurst && hurst <= max_hurst))
      detail::reject("hurst must be from " + detail::as_text(min_hurst) + " to " +
                         detail::as_text(max_hurst) + " for a stream",
                     hurst);
    const Modes share = discretise(hurst);
    if (hurst == 0.5) return;
    Modes zero{};
    for (std::size_t i = 0; i < modes; ++i) zero[i] = find_zero(share, hurst > 0.5, i);
    for (std::size_t i = 0; i < modes; ++i) {
      weight[i] = zero[i] - decay[i];
      for (std::size_t j = 0; j < modes; ++j) {
        if (j != i) weight[i] *= (zero[j] - decay[i]) / (decay[j] - decay[i]);
      }
    }
    double variance = 1;
    for (std::size_t i = 0; i < modes; ++i) {
      for (std::size_t j = 0; j < modes; ++j) variance += weight[i] * weight[j] / joint_decay(i, j);
    }
    gain = 1 / std::sqrt(variance);
    for (double& each : weight) each *= gain;
  }

  /// The states' stationary distribution, from independent standard Gaussians. Their covariance
  /// is 1 / joint_decay, a Cauchy matrix, whose Cholesky factor has a closed form.
  [[nodiscard]] Modes stationary_state(const double* gaussians) const {
    Modes state{};
    for (std::size_t i = 0; i < modes; ++i) {
      double product = 1;
      for (std::size_t j = 0; j <= i; ++j) {
        product /= joint_decay(i, j);
        state[i] += product * std::sqrt(joint_decay(j, j)) * gaussians[j];
        product *= decay[j] - decay[i];
      }
    }
    return state;
  }

 private:
  static double joint(double a, double b) { return a + b - a * b; }
  [[nodiscard]] double joint_decay(std::size_t i, std::size_t j) const {
    return joint(decay[i], decay[j]);
  }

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
  [[nodiscard]] double spectrum_at(const Modes& share, bool persistent, double at) const {
    double sum = persistent ? 1 : 0;
    for (std::size_t i = 0; i < modes; ++i) {
      const double numerator =
          persistent ? 2 * decay[i] * (1 - at) + at * at : at * at * (2 - decay[i]) / decay[i];
      sum += share[i] * numerator / ((decay[i] - at) * joint(decay[i], at));
    }
    return sum;
  }

  /// The zero next to pole i: on its fast side above H = 1/2, and on its slow side below.
  [[nodiscard]] double find_zero(const Modes& share, bool persistent, std::size_t i) const {
    if (!persistent && i == modes - 1) return 0;
    double near = decay[i];  // the spectrum is negative from the pole to its zero
    double far = !persistent ? decay[i + 1] : i == 0 ? 2 : decay[i - 1];
    for (;;) {
      const double middle = (near + far) / 2;
      if (middle == near || middle == far) return near;
      (spectrum_at(share, persistent, middle) < 0 ? near : far) = middle;
    }
  }
};

}
}

#endif
