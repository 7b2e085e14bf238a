// Small symmetric matrices, and their Cholesky factors.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_CHOLESKY_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_CHOLESKY_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Only the lower triangle is stored, a row at a time.
class Triangle {
 public:
  Triangle() = default;
  explicit Triangle(std::size_t size) : size_(size), cells_(place(size, 0)) {}

  static constexpr std::size_t place(std::size_t row, std::size_t column) {
    return row < column ? place(column, row) : row * (row + 1) / 2 + column;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  double& operator()(std::size_t row, std::size_t column) { return cells_[place(row, column)]; }
  double operator()(std::size_t row, std::size_t column) const {
    return cells_[place(row, column)];
  }

  /// Adds a row of zeros.
  void grow() { cells_.resize(place(++size_, 0)); }

  /// Adds scale * v v'.
  void add_outer(const std::vector<double>& v, double scale) {
    for (std::size_t i = 0, cell = 0; i < size_; ++i)
      for (std::size_t j = 0; j <= i; ++j) cells_[cell++] += scale * v[i] * v[j];
  }

  [[nodiscard]] std::vector<double> times(const std::vector<double>& v) const {
    std::vector<double> image(size_);
    for (std::size_t i = 0; i < size_; ++i)
      for (std::size_t j = 0; j < size_; ++j) image[i] += (*this)(i, j) * v[j];
    return image;
  }

  /// Becomes its Cholesky factor L. Returns size(), or else the first row that those before it
  /// explain, to all but `least` of its square.
  std::size_t factor(double least = 0) {
    for (std::size_t i = 0; i < size_; ++i) {
      double* const row = &cells_[place(i, 0)];
      for (std::size_t j = 0; j <= i; ++j) {
        const double* const earlier = &cells_[place(j, 0)];
        double rest = row[j];
        for (std::size_t k = 0; k < j; ++k) rest -= row[k] * earlier[k];
        if (j == i && !(rest > least * row[i] && rest > 0)) return i;
        row[j] = j == i ? std::sqrt(rest) : rest / earlier[j];
      }
    }
    return size_;
  }

  /// L^-1 v, with as many rows of L as v has.
  [[nodiscard]] std::vector<double> forward(std::vector<double> v) const {
    for (std::size_t i = 0; i < v.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) v[i] -= (*this)(i, j) * v[j];
      v[i] /= (*this)(i, i);
    }
    return v;
  }

  /// L'^-1 v, in the same way.
  [[nodiscard]] std::vector<double> backward(std::vector<double> v) const {
    for (std::size_t i = v.size(); i-- > 0;) {
      for (std::size_t j = i + 1; j < v.size(); ++j) v[i] -= (*this)(j, i) * v[j];
      v[i] /= (*this)(i, i);
    }
    return v;
  }

  /// The least-squares coefficients of a row on those before it.
  [[nodiscard]] std::vector<double> regression_of(std::size_t row) const {
    const double* const first = &cells_[place(row, 0)];
    return backward({first, first + row});
  }

 private:
  std::size_t size_ = 0;
  std::vector<double> cells_;
};

inline double inner(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

}
}
}

#endif
