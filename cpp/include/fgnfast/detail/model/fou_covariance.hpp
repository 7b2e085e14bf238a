// The fractional Ornstein-Uhlenbeck process dX = -a X dt + dB at whole times, through its shocks
// Z[k] = X[k + 1] - e^-a X[k].
//
// A shock is the integral of e^(-a (1 - u)) dB over its step, and much like fGn. The covariance of
// dB is a mixture of e^(-y lag), so those here are integrals over y whose terms have one sign. The
// process's own covariance would lose the digits of its steps when reversion is slow.
#ifndef FGNFAST_DETAIL_MODEL_FOU_COVARIANCE_HPP
#define FGNFAST_DETAIL_MODEL_FOU_COVARIANCE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class FouCovariance {
 public:
  FouCovariance(double hurst, double reversion)
      : hurst_(hurst),
        a_(reversion),
        variance_(std::tgamma(2 * hurst + 1) / 2 * std::pow(a_, -2 * hurst)),
        shock_variance_(a_ > longest_memory ? variance_ : summed_shock_variance()) {}

  [[nodiscard]] double variance() const { return variance_; }
  /// The unit of the two that follow.
  [[nodiscard]] double shock_variance() const { return shock_variance_; }

  /// Of Z[0] and each Z[k].
  [[nodiscard]] std::vector<double> of_shocks(std::size_t lags, Team team) const {
    std::vector<double> values(lags, 1.0);
    integrate([&](double y) { return mean_left(a_ + y); }, values.data() + 1, lags - 1, team);
    return values;
  }

  /// Of X[0] and each Z[k].
  [[nodiscard]] std::vector<double> with_start(std::size_t lags, Team team) const {
    std::vector<double> values(lags);
    integrate([&](double y) { return 1 / (a_ + y); }, values.data(), lags, team);
    return values;
  }

 private:
  /// e to minus this is below rounding.
  static constexpr double longest_memory = 45;

  struct Mode {
    double rate = 0;
    double share = 0;
  };

  /// The mean of e^(-rate u) for u from 0 to 1.
  static double mean_left(double rate) { return rate == 0 ? 1 : -std::expm1(-rate) / rate; }

  /// H * integral of u^(2H-1) (e^(-au) + e^(-a (2 - u))) du from 0 to 1, as two positive series.
  [[nodiscard]] double summed_shock_variance() const {
    double early = std::exp(-a_) / (2 * hurst_);
    double late = std::exp(-2 * a_);
    double sum = 0;
    for (int k = 0; k < 3 * longest_memory; ++k) {
      sum += early + late / (2 * hurst_ + k);
      early *= a_ / (2 * hurst_ + k + 1);
      late *= a_ / (k + 1);
    }
    return hurst_ * sum;
  }

  /// The trapezoid rule in log y, with a step at which it is exact to rounding. Rates that no lag
  /// can tell apart become one mode at each end, and beyond all scales they are geometric series.
  template <class Earlier>
  [[nodiscard]] std::vector<Mode> modes(const Earlier& earlier, double lags) const {
    constexpr double step = 0.25;
    const double scale = step * hurst_ * (2 * hurst_ - 1) / std::tgamma(2 - 2 * hurst_);
    const auto first = static_cast<int>(std::log(1e-17 * std::min(a_, 1 / lags)) / step);
    const auto last = static_cast<int>(std::log(1e17 * std::max(a_, 1.0)) / step);
    std::vector<Mode> modes{{}, {1e3, 0}};
    double slow_loss = 0;
    for (int i = first; i <= last; ++i) {
      const double y = std::exp(step * i);
      const double later = std::exp(-std::min(a_, y)) * mean_left(std::abs(a_ - y));
      double share = scale * (std::pow(y, 2 - 2 * hurst_) * earlier(y) / shock_variance_) * later;
      if (i == first || i == last)
        share /= -std::expm1(-step * (i == first ? 2 - 2 * hurst_ : 2 * hurst_));
      if (y * lags < 1e-8) {
        modes[0].share += share;
        slow_loss += share * y;
      } else if (y > longest_memory) {
        modes[1].share += share;
      } else {
        modes.push_back({y, share});
      }
    }
    modes[0].rate = modes[0].share == 0 ? 0 : slow_loss / modes[0].share;
    return modes;
  }

  /// earlier(y) is what a mode takes from the first of the two values, which ends k steps before
  /// the shock begins.
  template <class Earlier>
  void integrate(const Earlier& earlier, double* out, std::size_t lags, Team team) const {
    constexpr std::size_t block = 512;
    std::fill_n(out, lags, 0.0);
    for (const Mode mode : modes(earlier, static_cast<double>(lags))) {
      team.checkpoint();
      const double reach = std::min(static_cast<double>(lags),
                                    std::ceil(longest_memory / std::max(mode.rate, 1e-100)));
      const auto end = static_cast<std::size_t>(reach);
      std::array<double, block> left;
      for (std::size_t k = 0; k < std::min(block, end); k += Pack<double>::size) {
        const auto times = Pack<double>::counting_from(static_cast<double>(k));
        exp(max(times * -mode.rate, -700.0)).store(&left[k]);
      }
      for (std::size_t first = 0; first < end; first += block) {
        const double share = mode.share * std::exp(-mode.rate * static_cast<double>(first));
        for (std::size_t k = 0; k < std::min(block, end - first); ++k)
          out[first + k] += share * left[k];
      }
    }
  }

  double hurst_;
  double a_;
  double variance_;
  double shock_variance_;
};

}
}
}

#endif
