// Tails of the distributions that tests and intervals need.
#ifndef FGNFAST_DETAIL_MODEL_DISTRIBUTIONS_HPP
#define FGNFAST_DETAIL_MODEL_DISTRIBUTIONS_HPP

#include <algorithm>
#include <cmath>
#include <fgnfast/detail/simd/vector_math.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline double normal_tail(double z) { return std::erfc(z / std::sqrt(2)) / 2; }

/// For z >= 0. Beyond 30 the tail underflows, and its asymptotic series takes over.
inline double log_normal_tail(double z) {
  if (z < 30) return std::log(normal_tail(z));
  const double u = 1 / (z * z);
  return -z * z / 2 - std::log(z * std::sqrt(2 * pi)) + std::log1p(u * (-1 + u * (3 - 15 * u)));
}

/// The z whose normal_tail is `tail`, to 1e-9: Abramowitz and Stegun's 26.2.23, and a Halley step.
inline double normal_quantile_above(double tail) {
  const double nearer = std::min(tail, 1 - tail);
  const double t = std::sqrt(-2 * std::log(nearer));
  const double rough = t - (2.515517 + t * (0.802853 + t * 0.010328)) /
                               (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  const double step =
      (normal_tail(rough) - nearer) * std::sqrt(2 * pi) * std::exp(rough * rough / 2);
  return std::copysign(rough + step / (1 - rough * step / 2), 0.5 - tail);
}

/// A chi-square value as the normal one that is as unlikely (Wilson and Hilferty 1931).
inline double chi_square_as_normal(double value, double freedom) {
  const double variance = 2 / (9 * freedom);
  return (std::cbrt(std::max(value, 0.0) / freedom) - 1 + variance) / std::sqrt(variance);
}

}
}
}

#endif
