// The autocovariance of fGn with unit variance.
#ifndef FGNFAST_AUTOCOVARIANCE_HPP
#define FGNFAST_AUTOCOVARIANCE_HPP

#include <cstddef>
#include <fgnfast/detail/model/covariance.hpp>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// r(k), to about 1e-14 relative at any lag.
class Autocovariance {
 public:
  /// From this lag on, a value is cheaper to compute.
  static constexpr std::size_t long_lag = detail::Covariance::long_lag;

  /// Throws std::invalid_argument unless 0 < hurst < 1.
  explicit Autocovariance(double hurst) : covariance_(hurst) {}

  /// At a whole lag of either sign.
  [[nodiscard]] double operator()(double lag) const {
    double value = 0;
    evaluate(&lag, 1, &value);
    return value;
  }

  /// Writes the values at `count` lags. Throws std::invalid_argument for one that is not whole.
  void evaluate(const double* lags, std::size_t count, double* out) const {
    covariance_.evaluate(lags, count, out);
  }

 private:
  detail::Covariance covariance_;
};

inline double autocovariance(double lag, double hurst) { return Autocovariance(hurst)(lag); }

}
}

#endif
