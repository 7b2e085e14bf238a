// Beran's test of fit: is the periodogram, divided by the model's spectrum, flat?
#ifndef FGNFAST_BERAN_HPP
#define FGNFAST_BERAN_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/pack.hpp>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// z = (mean(y^2) / mean(y)^2 - 2) sqrt(count) / 2, with y = power / density. It is about standard
/// normal if the model fits, and large if it does not.
inline double beran_statistic(const double* power, const double* density, std::size_t count) {
  using Values = detail::Pack<double>;
  Values sum(0.0);
  Values squares(0.0);
  for (std::size_t j = 0; j < count; j += Values::size) {
    const Values y = Values::load(power + j, count - j) / Values::load(density + j, count - j, 1);
    sum = sum + y;
    squares = fma(y, y, squares);
  }
  const auto m = static_cast<double>(count);
  const double z = (m * squares.sum() / (sum.sum() * sum.sum()) - 2) * std::sqrt(m) / 2;
  if (!std::isfinite(z))
    throw std::invalid_argument("power / density must be finite, of moderate size and not all 0");
  return z;
}

}
}

#endif
