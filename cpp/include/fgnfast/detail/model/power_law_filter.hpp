// The filter (1 - B)^-d, for d from -1 to 1/2. Every constant here decides seeded output.
#ifndef FGNFAST_DETAIL_MODEL_POWER_LAW_FILTER_HPP
#define FGNFAST_DETAIL_MODEL_POWER_LAW_FILTER_HPP

#include <algorithm>
#include <cmath>
#include <fgnfast/detail/model/mixture.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Its output has r(k) = sin(pi d) / pi * integral of e^(-(k+d)y) (1 - e^-y)^(-2d) dy.
// Never inlined, so that every caller gets the same bits.
__attribute__((noinline)) inline ExponentialFilter power_law_filter(double order, Past past) {
  // At -1 the integral is 0 times infinity, and close to 0 zeros and poles are one to rounding.
  constexpr double hair = 1e-14;
  const double d = std::abs(order) < hair ? 0 : std::max(order, hair - 1);
  const auto shape = [d](double rate, double decay) {
    return rate * std::exp(-(1 + d) * rate) * std::pow(decay, -2 * d);
  };
  double fast_tail = 0;
  double fast_rate = Mixture::rate(0);
  while ((1 + d) * fast_rate < 60) {
    fast_tail += shape(fast_rate, 1);
    fast_rate *= std::exp(Mixture::step);
  }
  const Mixture mixture(std::sin(pi * std::max(d, -1 - d)) / pi, -2 * d, shape, fast_tail, past);
  return mixture.filter(std::tgamma(2 - 2 * d) / (std::tgamma(1 - d) * std::tgamma(2 - d)));
}

}
}
}

#endif
