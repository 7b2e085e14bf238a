// Whittle's objective for FARIMA, with its gradient and Fisher's information.
#ifndef FGNFAST_DETAIL_ESTIMATION_FARIMA_OBJECTIVE_HPP
#define FGNFAST_DETAIL_ESTIMATION_FARIMA_OBJECTIVE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The test of fit asks whether this many more AR coefficients would help.
inline constexpr std::size_t tested_coefficients = 2;
inline constexpr std::size_t max_farima_parameters = 2 * max_farima_order + tested_coefficients + 1;

/// Parameters are in the order ar, ma, d.
using FarimaVector = std::array<double, max_farima_parameters>;
using FarimaMatrix = std::array<FarimaVector, max_farima_parameters>;

/// Solves (matrix + ridge I) x = rhs in the first `size` parameters. The matrix is a covariance,
/// so elimination needs no pivoting.
inline FarimaVector solve(FarimaMatrix matrix, FarimaVector rhs, std::size_t size, double ridge) {
  for (std::size_t i = 0; i < size; ++i) matrix[i][i] += ridge;
  for (std::size_t i = 0; i < size; ++i) {
    matrix[i][i] = std::max(matrix[i][i], ridge);
    for (std::size_t row = 0; row < size; ++row) {
      if (row == i) continue;
      const double factor = matrix[row][i] / matrix[i][i];
      for (std::size_t column = i; column < size; ++column)
        matrix[row][column] -= factor * matrix[i][column];
      rhs[row] -= factor * rhs[i];
    }
  }
  for (std::size_t i = 0; i < size; ++i) rhs[i] /= matrix[i][i];
  return rhs;
}

/// log mean(I / f) + mean(log f), with f = (2 sin(w / 2))^-2d |1 + sum ma z^k|^2 / |1 - sum ar
/// z^k|^2. An AR peak may be sharp, so every frequency is visited: panels would smooth it over.
class FarimaObjective {
 public:
  struct Evaluation {
    double value;
    /// mean(I / f): the variance of the innovations.
    double variance;
    /// Minus the gradient.
    FarimaVector descent;
    /// The covariance, over frequency, of the derivatives of log f.
    FarimaMatrix information;
  };

  explicit FarimaObjective(std::size_t n)
      : count_((n - 1) / 2), tables_(3 * round_up(count_, Values::size)) {
    for (std::size_t j = 0; j < count_; j += Values::size) {
      const Values q =
          min(Values::counting_from(static_cast<double>(j + 1)) / static_cast<double>(n), 0.5);
      const auto z = polar(Values(1.0), q * 2.0);
      z.real.store(&tables_[3 * j]);
      z.imag.store(&tables_[3 * j + Values::size]);
      (log(q * sine_ratio(q) * 2.0) * -2.0).store(&tables_[3 * j + 2 * Values::size]);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return tables_.size() * sizeof(double); }

  [[nodiscard]] Evaluation operator()(const double* ordinates, const FarimaProcess& process) const {
    const std::size_t size = process.ar.size() + process.ma.size() + 1;
    Row sums;
    Row weighted;
    for (std::size_t a = 0; a < size; ++a) sums[a] = weighted[a] = 0.0;
    std::vector<Values> products(size * size, Values(0.0));  // too large for a small stack
    Values ratios(0.0);
    Values logs(0.0);
    for (std::size_t j = 0; j < count_; j += Values::size) {
      const Complex z{Values::load(&tables_[3 * j]), Values::load(&tables_[3 * j + Values::size])};
      const Values counted =
          max(min(static_cast<double>(count_) - Values::counting_from(static_cast<double>(j)), 1.0),
              0.0);
      Row score;
      score[size - 1] = Values::load(&tables_[3 * j + 2 * Values::size]);
      const Values shape = gain(process.ma, 1, z, score.data() + process.ar.size()) /
                           gain(process.ar, -1, z, score.data());
      const Values log_density = fma(score[size - 1], process.d, log(shape));
      const Values ratio = Values::load(ordinates + j, count_ - j) * exp(0.0 - log_density);
      ratios = ratios + ratio;
      logs = fma(log_density, counted, logs);
      for (std::size_t a = 0; a < size; ++a) {
        const Values own = score[a] * counted;
        sums[a] = sums[a] + own;
        weighted[a] = fma(own, ratio, weighted[a]);
        for (std::size_t b = 0; b <= a; ++b)
          products[a * size + b] = fma(own, score[b], products[a * size + b]);
      }
    }
    const auto m = static_cast<double>(count_);
    Evaluation result{std::log(ratios.sum() / m) + logs.sum() / m, ratios.sum() / m, {}, {}};
    for (std::size_t a = 0; a < size; ++a) {
      result.descent[a] = weighted[a].sum() / ratios.sum() - sums[a].sum() / m;
      for (std::size_t b = 0; b <= a; ++b) {
        result.information[a][b] = result.information[b][a] =
            (products[a * size + b].sum() - sums[a].sum() * sums[b].sum() / m) / m;
      }
    }
    return result;
  }

 private:
  using Values = Pack<double, 2>;
  using Complex = ComplexPack<double, 2>;
  using Row = std::array<Values, max_farima_parameters>;

  /// |P(z)|^2 for P = 1 + sign * sum of a[k] z^(k+1). Each score is 2 Re(z^(k+1) / P).
  static FGNFAST_INLINE Values gain(const std::vector<double>& a, double sign, const Complex& z,
                                    Values* scores) {
    std::array<Complex, max_farima_order + tested_coefficients + 1> powers;
    powers[0] = z;
    Complex sum{1.0, 0.0};
    for (std::size_t k = 0; k < a.size(); ++k) {
      const Complex& w = powers[k];
      sum = {fma(w.real, sign * a[k], sum.real), fma(w.imag, sign * a[k], sum.imag)};
      powers[k + 1] = {w.real * z.real - w.imag * z.imag, w.real * z.imag + w.imag * z.real};
    }
    const Values norm = fma(sum.real, sum.real, sum.imag * sum.imag);
    const Values scale = 2.0 / norm;
    for (std::size_t k = 0; k < a.size(); ++k)
      scores[k] = fma(powers[k].real, sum.real, powers[k].imag * sum.imag) * scale;
    return norm;
  }

  std::size_t count_;
  std::vector<double> tables_;  // by pack of frequencies: cos w, sin w, dlog f / dd
};

}
}
}

#endif
