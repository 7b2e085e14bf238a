// The Riemann-Liouville process, sqrt(2H) * integral of (t - u)^(H - 1/2) dW(u), at whole times.
//
// A step of W adds its size times the kernel's mean over that step, and a leftover that is
// independent of W. One step's leftovers at all later times are nearly multiples of its first, so
// one more Gaussian a step serves them all. Every constant here decides seeded output.
#ifndef FGNFAST_DETAIL_MODEL_VOLTERRA_KERNEL_HPP
#define FGNFAST_DETAIL_MODEL_VOLTERRA_KERNEL_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/fgn_filter.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Turns the steps of W into those of the part that they explain. The differences of the kernel's
/// means are a multiple of fGn's covariance, at half of H + 1/2.
// Never inlined, so that every caller gets the same bits.
__attribute__((noinline)) inline ExponentialFilter volterra_filter(double hurst) {
  const double power = checked_hurst(hurst) + 0.5;
  const double scale = std::sqrt(2 * hurst) / power;
  const Mixture mixture = fgn_mixture(power / 2);
  ExponentialFilter filter{mixture.decay};
  double total = 0;
  for (std::size_t i = 0; i < ExponentialFilter::modes; ++i) {
    filter.weight[i] = 2 * scale * mixture.share[i];
    total += filter.weight[i] / filter.decay[i];
  }
  filter.gain = power < 1 ? -total : scale;  // a kernel that fades must end at 0 exactly
  return filter;
}

/// With more, no correlation would come closer than its 7e-4.
inline constexpr std::size_t leftover_lags = 16;

/// The covariance of a step's later leftovers with its first, over the first's standard deviation.
inline std::array<double, leftover_lags> leftover_weights(double hurst) {
  const double alpha = hurst - 0.5;
  const double power = hurst + 0.5;
  std::array<double, leftover_lags> weights{std::abs(alpha) / power};
  for (std::size_t lag = 1; lag < leftover_lags && alpha != 0; ++lag) {
    // The binomial series of (lag + u)^alpha in 1 - u, and each term's covariance with u^alpha.
    const auto end = static_cast<double>(lag + 1);
    double term = std::pow(end, alpha);
    double moment = 1 / power;
    for (int order = 1; order <= 56; ++order) {
      term *= (order - 1 - alpha) / (order * end);
      moment *= order / (power + order);
      weights[lag] += 2 * hurst * term * (moment - 1 / (power * (order + 1))) / weights[0];
    }
  }
  return weights;
}

}
}
}

#endif
