// Riemann's zeta function at evenly spaced arguments.
#ifndef FGNFAST_DETAIL_MODEL_ZETA_HPP
#define FGNFAST_DETAIL_MODEL_ZETA_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// H zeta(1 + 2H + 2k) for k = 0 ... Count - 1, to rounding, for 0 < H <= 1.
/// The factor H cancels the pole at H = 0. Euler-Maclaurin summation (DLMF 25.2.9).
template <std::size_t Count>
std::array<double, Count> scaled_zeta_ladder(double hurst) {
  constexpr std::size_t cut = 10;
  // B(2m) / (2m)!
  constexpr std::array<double, 8> bernoulli{1.0 / 12,          -1.0 / 720,
                                            1.0 / 30240,       -1.0 / 1209600,
                                            1.0 / 47900160,    -691.0 / 1307674368000,
                                            1.0 / 74724249600, -3617.0 / 10670622842880000.0};
  constexpr double edge = cut;
  std::array<double, cut> power{};  // (j + 1)^-s
  std::array<double, cut> step{};
  for (std::size_t j = 0; j < cut; ++j) {
    const auto base = static_cast<double>(j + 1);
    power[j] = std::pow(base, -2 * hurst) / base;
    step[j] = 1 / (base * base);
  }
  std::array<double, Count> ladder{};
  for (std::size_t k = 0; k < Count; ++k) {
    const double excess = 2 * (hurst + static_cast<double>(k));  // s - 1, with all its digits
    const double last = power[cut - 1];
    double sum = -last / 2;
    double derivative = (excess + 1) * last / edge;
    for (std::size_t m = 0; m < bernoulli.size() && last > 1e-19; ++m) {
      sum += bernoulli[m] * derivative;
      const double next = excess + static_cast<double>(2 * m + 2);
      derivative *= next * (next + 1) / (edge * edge);
    }
    for (std::size_t j = cut; j-- > 0;) {
      sum += power[j];
      power[j] *= step[j];
    }
    ladder[k] = hurst * sum + hurst / excess * edge * last;
  }
  return ladder;
}

}
}
}

#endif
