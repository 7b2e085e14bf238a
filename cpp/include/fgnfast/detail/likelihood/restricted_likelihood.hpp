// One value of the exact likelihood, with the mean integrated out and the variance fitted.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_RESTRICTED_LIKELIHOOD_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_RESTRICTED_LIKELIHOOD_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/observations.hpp>
#include <fgnfast/detail/likelihood/whitening.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Likelihood {
  double hurst;
  double error_share;
  /// -2 log likelihood, up to a constant.
  double deviance;
  /// Of a shortest increment, in the units of the series' orthonormal column.
  double variance;
  /// Of the original columns, each divided by its scale.
  std::array<double, max_coefficients> coefficients;
  std::array<double, max_coefficients> coefficient_variances;
};

/// Sums over innovations: the Gram matrix of the whitened columns, and the log determinant.
class WhitenedSums {
 public:
  using Row = ColumnValues;
  using Triangle = std::array<double, Observations::max_width*(Observations::max_width + 1) / 2>;

  WhitenedSums(std::size_t width, Triangle& gram) : width_(width), gram_(gram) {
    std::fill_n(gram_.data(), width * (width + 1) / 2, 0.0);
  }

  FGNFAST_INLINE void add(const Row& innovations, double per_variance) {
    if (width_ == 2) {  // the usual case, whose time loops would double
      gram_[0] += innovations[0] * per_variance * innovations[0];
      gram_[1] += innovations[0] * per_variance * innovations[1];
      gram_[2] += innovations[1] * per_variance * innovations[1];
    } else {
      double* cell = gram_.data();
      for (std::size_t a = 0; a < width_; ++a) {
        for (std::size_t b = 0; b <= a; ++b)
          *cell++ += innovations[a] * per_variance * innovations[b];
      }
    }
    log_determinant_.add(per_variance);
  }

  /// Generalised least squares, by Cholesky's factor of the Gram matrix.
  void solve(const Observations& data, Likelihood& result) {
    const std::size_t last = width_ - 1;
    double log_determinant = log_determinant_.value();
    for (std::size_t a = 0; a < width_; ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        for (std::size_t k = 0; k < b; ++k) at(a, b) -= at(a, k) * at(b, k);
        at(a, b) = a == b ? std::sqrt(at(a, a)) : at(a, b) / at(b, b);
      }
      if (a < last) log_determinant += 2 * std::log(at(a, a));
    }
    const auto freedom = static_cast<double>(data.timing().count - last);
    result.variance = at(last, last) * at(last, last) / freedom;
    result.deviance = freedom * std::log(result.variance) + log_determinant;
    // Rounding can make the covariance indefinite, at a bound of H and hundreds of millions of
    // points.
    if (!std::isfinite(result.deviance)) result.deviance = 1e30;
    const double norm = data.part(last, last);
    for (std::size_t c = 0; c < last; ++c) {
      // Row c of the inverse of the columns' own triangle, and that again through the factor.
      Row row;
      Row whitened;
      result.coefficients[c] = result.coefficient_variances[c] = 0;
      for (std::size_t a = c; a < last; ++a) {
        row[a] = whitened[a] = a == c ? 1 : 0;
        for (std::size_t b = c; b < a; ++b) row[a] -= row[b] * data.part(b, a);
        whitened[a] = row[a] /= data.part(a, a);
        for (std::size_t b = c; b < a; ++b) whitened[a] -= whitened[b] * at(a, b);
        whitened[a] /= at(a, a);
        result.coefficients[c] += row[a] * data.part(a, last) + norm * whitened[a] * at(last, a);
        result.coefficient_variances[c] +=
            norm * norm * result.variance * whitened[a] * whitened[a];
      }
    }
  }

 private:
  double& at(std::size_t a, std::size_t b) { return gram_[a * (a + 1) / 2 + b]; }

  std::size_t width_;
  Triangle& gram_;
  LogDeterminant log_determinant_;
};

/// Too large for a small stack.
struct LikelihoodArrays {
  WhiteningArrays whitening;
  WhitenedSums::Triangle gram;
};

inline void evaluate_likelihood(const Observations& data, double hurst, Measurement seen,
                                LikelihoodArrays& arrays, Team team, Likelihood& result) {
  const bool is_costly = data.timing().lengths != nullptr && data.timing().count > 10000;
  const Modes modes(hurst, data.timing().span, seen, is_costly ? 0.75 : 0.6);
  WhitenedSums sums(data.width(), arrays.gram);
  whiten(data, modes, sums, arrays.whitening, team);
  result.hurst = hurst;
  result.error_share = seen.error_share;
  sums.solve(data, result);
}

}
}
}

#endif
