// An input series, centred and scaled so that its units and offset do no harm.
#ifndef FGNFAST_DETAIL_FFT_SERIES_HPP
#define FGNFAST_DETAIL_FFT_SERIES_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/simd/pack.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The values (x[t] - x[0]) * 2^-exponent. Scaling by a power of two rounds nothing, and no
/// statistic here depends on the level, so any value of the series serves as its centre.
class Series {
 public:
  Series(const double* x, std::size_t n, int exponent = 0)
      : x_(x),
        n_(n),
        exponent_(exponent),
        scale_(std::ldexp(1.0, -exponent)),
        offset_(-x[0] * scale_) {}

  /// Scaled to a size near 1. Throws if a value is not finite or all are equal.
  static Series checked(const double* x, std::size_t n) {
    double largest = 0;
    bool varies = false;
    for (std::size_t t = 0; t < n; ++t) {
      if (!std::isfinite(x[t])) refuse_value(x[t], t);
      largest = std::max(largest, std::abs(x[t]));
      varies = varies || x[t] != x[0];
    }
    if (!varies) refuse_x("is constant, so it has no Hurst parameter");
    return {x, n, std::clamp(std::ilogb(largest), -1000, 1000)};
  }

  [[nodiscard]] std::size_t size() const { return n_; }
  [[nodiscard]] const double* data() const { return x_; }
  [[nodiscard]] int exponent() const { return exponent_; }
  [[nodiscard]] double operator[](std::size_t t) const { return x_[t] * scale_ + offset_; }

  /// The values from t on, and 0 past the end.
  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Pack<double, K> from(std::size_t t) const {
    if (t >= n_) return 0.0;
    return fma(Pack<double, K>::load(x_ + t, n_ - t, x_[0]), scale_, offset_);
  }

  template <std::size_t K>
  FGNFAST_INLINE void prefetch_from(std::size_t t) const {
    if (t + Pack<double, K>::size < n_) prefetch(x_ + t, Pack<double, K>::size + 1);
  }

 private:
  const double* x_;
  std::size_t n_;
  int exponent_;
  double scale_;
  double offset_;
};

}
}
}

#endif
