// The autocovariance of fGn, on packs of lags.
#ifndef FGNFAST_DETAIL_MODEL_COVARIANCE_HPP
#define FGNFAST_DETAIL_MODEL_COVARIANCE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The textbook second difference of k^2H cancels all its digits at long lags. From lag 2 on this
/// uses its binomial series, k^2H times the sum over m >= 1 of C(2H, 2m) k^-2m, whose terms all
/// have one sign.
class Covariance {
 public:
  /// From this lag on, a few terms of the series are enough.
  static constexpr std::size_t long_lag = 32;

  explicit Covariance(double hurst)
      : exponent_(2 * checked_hurst(hurst) - 2), at_one_(std::expm1((2 * hurst - 1) * ln_2)) {
    double binomial = hurst * (2 * hurst - 1);
    for (std::size_t m = 0; m < series_.size(); ++m) {
      series_[m] = binomial;
      const auto order = static_cast<double>(2 * m + 2);
      binomial *= (2 * hurst - order) * (2 * hurst - order - 1) / ((order + 1) * (order + 2));
    }
    std::copy_n(series_.begin(), short_series_.size(), short_series_.begin());
  }

  void evaluate(const double* lags, std::size_t count, double* out) const {
    using Values = Pack<double>;
    for (std::size_t i = 0; i < count; ++i) {
      if (!(std::abs(lags[i]) <= 1e100) || lags[i] != std::floor(lags[i])) {
        reject("lag must be a whole number, at most 1e100", lags[i]);
      }
    }
    for (std::size_t first = 0; first < count; first += Values::size) {
      at_lags(abs(Values::load(lags + first, count - first))).store(out + first, count - first);
    }
  }

  template <std::size_t K>
  [[nodiscard]] Pack<double, K> at_lags(const Pack<double, K>& lag) const {
    const auto far = sum_series(series_, max(lag, 2.0));
    return where_equal(lag, 0.0, 1.0, where_equal(lag, 1.0, at_one_, far));
  }

  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Pack<double, K> at_long_lags(const Pack<double, K>& lag) const {
    return sum_series(short_series_, lag);
  }

  /// Of the consecutive lags from `first`, by the shorter series where it will do.
  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Pack<double, K> at_lags_from(const Pack<double, K>& lags,
                                                            std::size_t first) const {
    return first >= long_lag ? at_long_lags(lags) : at_lags(lags);
  }

 private:
  template <std::size_t N, std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Pack<double, K> sum_series(const std::array<double, N>& series,
                                                          const Pack<double, K>& lag) const {
    return exp(log(lag) * exponent_) * polynomial(series, 1.0 / (lag * lag));
  }

  double exponent_;
  double at_one_;
  std::array<double, 26> series_{};
  std::array<double, 5> short_series_{};
};

}
}
}

#endif
