// Polynomials in the lag operator B, as the coefficients of 1, B, B^2 and so on.
#ifndef FGNFAST_DETAIL_MODEL_LAG_POLYNOMIAL_HPP
#define FGNFAST_DETAIL_MODEL_LAG_POLYNOMIAL_HPP

#include <complex>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using LagPolynomial = std::vector<double>;

inline LagPolynomial product(const LagPolynomial& a, const LagPolynomial& b) {
  LagPolynomial both(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; a[i] != 0 && j < b.size(); ++j) both[i + j] += a[i] * b[j];
  return both;
}

template <class Number>
Number value_at(const LagPolynomial& polynomial, Number z) {
  Number sum = 0;
  for (std::size_t i = polynomial.size(); i-- > 0;) sum = sum * z + polynomial[i];
  return sum;
}

/// Partial correlations become the coefficients of a stationary autoregression, in place.
inline void step_up(double* values, std::size_t order) {
  for (std::size_t k = 1; k < order; ++k) {
    for (std::size_t i = 0, j = k - 1; i <= j && j < k; ++i, --j) {
      const double early = values[i];
      const double late = values[j];
      values[i] = early - values[k] * late;
      values[j] = late - values[k] * early;
    }
  }
}

/// The covariances c at lags 0 to p for which ar(B) c is `right` at those lags, by Levinson's
/// recursion down and up again.
inline std::vector<double> solve_yule_walker(const LagPolynomial& ar, std::vector<double> right) {
  std::vector<LagPolynomial> of_order(ar.size(), ar);
  for (std::size_t p = ar.size() - 1; p > 0; --p) {
    const double last = of_order[p][p];
    const std::vector<double> higher = right;
    for (std::size_t k = 0; k < p; ++k) {
      of_order[p - 1][k] = (of_order[p][k] - last * of_order[p][p - k]) / (1 - last * last);
      right[k] = (higher[k] - last * higher[p - k]) / (1 - last * last);
    }
  }
  for (std::size_t k = 1; k < ar.size(); ++k)
    for (std::size_t j = 1; j <= k; ++j) right[k] -= of_order[k][j] * right[k - j];
  return right;
}

}
}
}

#endif
