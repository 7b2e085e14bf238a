// Tails of the distributions that tests and intervals need.
#ifndef FGNFAST_DETAIL_MODEL_DISTRIBUTIONS_HPP
#define FGNFAST_DETAIL_MODEL_DISTRIBUTIONS_HPP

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

}
}
}

#endif
