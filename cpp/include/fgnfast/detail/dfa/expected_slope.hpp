// What the classical slope of DFA is for fGn: its expectation and its spread, as functions of H.
#ifndef FGNFAST_DETAIL_DFA_EXPECTED_SLOPE_HPP
#define FGNFAST_DETAIL_DFA_EXPECTED_SLOPE_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/dfa/windows.hpp>
#include <fgnfast/detail/estimation/panels.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class ExpectedSlope {
 public:
  ExpectedSlope(std::size_t n, const std::vector<Windows>& scales, std::size_t degree)
      : weights_(scales.size()) {
    double mean = 0;
    double squares = 0;
    for (const Windows& scale : scales)
      mean += std::log(scale.size) / static_cast<double>(scales.size());
    for (const Windows& scale : scales) squares += std::pow(std::log(scale.size) - mean, 2);
    for (std::size_t i = 0; i < scales.size(); ++i) {
      weights_[i] = (std::log(scales[i].size) - mean) / squares;
      add_expectation(scales[i].size, degree, weights_[i]);
    }
    add_spread(n, scales, degree);
  }

  /// The slope is the sum of these times log F.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  [[nodiscard]] double mean(double hurst) const { return interpolate(means_, hurst); }
  [[nodiscard]] double deviation(double hurst) const {
    return std::sqrt(interpolate(variances_, hurst));
  }

 private:
  using Values = Pack<double>;
  static constexpr std::size_t points = 12;
  using Table = std::array<double, points>;

  /// Chebyshev's points in H.
  static const Table& hursts() {
    static const Table values = [] {
      Table table{};
      for (std::size_t k = 0; k < points; ++k)
        table[k] = (1 + std::cos(pi * (static_cast<double>(k) + 0.5) / points)) / 2;
      return table;
    }();
    return values;
  }

  static double interpolate(const Table& values, double hurst) {
    const Table& at = hursts();
    static const Table barycentric = [&at] {
      Table table{};
      for (std::size_t k = 0; k < points; ++k)
        table[k] = (k % 2 == 0 ? 1 : -1) * std::sqrt(at[k] * (1 - at[k]));
      return table;
    }();
    double sum = 0;
    double total = 0;
    for (std::size_t k = 0; k < points; ++k) {
      if (hurst == at[k]) return values[k];
      const double weight = barycentric[k] / (hurst - at[k]);
      sum += weight * values[k];
      total += weight;
    }
    return sum / total;
  }

  /// The sum over the polynomials b, and over t, of b(t) b(t + lag) / |b|^2.
  static Values lagged_products(const Values& lag, double size, std::size_t degree) {
    const WindowPolynomials basis(size);
    const Values pairs = size - lag;
    const Values squared = pairs * pairs;
    const Values half = lag * lag * 0.25;
    // The means of v^2, v^4 and v^6 over the pairs' midpoints.
    const Values v2 = (squared - 1.0) / 12.0;
    const Values v4 = v2 * (squared * 3.0 - 7.0) / 20.0;
    const Values v6 = v2 * ((squared * 3.0 - 18.0) * squared + 31.0) / 112.0;
    Values sum = fma(v2 - half, basis.per_norm[1], basis.per_norm[0]);
    if (degree >= 2) {
      const Values constant = half - basis.c2;
      sum = fma(v4 + v2 * (constant * 2.0 - half * 4.0) + constant * constant, basis.per_norm[2],
                sum);
    }
    if (degree >= 3) {
      const Values constant = (half - basis.c3) * (half - basis.c3);
      const Values linear = (half - basis.c3) * 2.0 - half * 4.0;
      sum = fma(v6 + v4 * (linear - half) + v2 * (constant - half * linear) - half * constant,
                basis.per_norm[3], sum);
    }
    return sum * pairs;
  }

  /// The expected F^2 is the sum over lags of lagged_products times lag^2H, over the size. The same
  /// sum of lag^2 is 0, and taking it off keeps the digits near H = 1.
  void add_expectation(std::size_t size, std::size_t degree, double weight) {
    const Panels panels(size - 1);
    const auto length = static_cast<double>(size);
    Table sums{};
    for (std::size_t i = 0; i < panels.nodes().size(); i += Values::size) {
      const Values lag = Values::load(&panels.nodes()[i]);
      const Values share =
          lagged_products(lag, length, degree) * lag * lag * Values::load(&panels.counts()[i]);
      const Values log_ratio = log(length / lag);
      for (std::size_t k = 0; k < points; ++k)
        sums[k] += (share * (exp(log_ratio * (2 - 2 * hursts()[k])) - 1.0)).sum();
    }
    for (std::size_t k = 0; k < points; ++k)
      means_[k] += weight * std::log(sums[k] * std::pow(length, 2 * hursts()[k] - 3)) / 2;
  }

  /// The share of a wave that detrending leaves in a long window, which holds 2x radians of it.
  static Values passed(const Values& x, std::size_t degree) {
    const Values safe = max(x, 0.3);
    const auto wave = polar(1.0 / safe, safe * (1 / pi));
    Values before = wave.real;
    Values bessel = wave.imag;  // the spherical ones, upwards from order 0
    Values rest(1.0);
    for (std::size_t p = 0; p <= degree; ++p) {
      const auto factor = static_cast<double>(2 * p + 1);
      rest = rest - bessel * bessel * factor;
      before = std::exchange(bessel, bessel * factor / safe - before);
    }
    return where_less(x, 0.3, 0.0, rest);
  }

  /// Averaged over every placing of the windows, each F^2 is a weighted sum of the periodogram,
  /// which gives their covariances. The one placing that is used adds a variance of its own, whose
  /// share is empirical. The logarithm of a noisy F^2 is too low by half its variance.
  void add_spread(std::size_t n, const std::vector<Windows>& scales, std::size_t degree) {
    constexpr double log_step = 0.1;
    const std::size_t nodes =
        round_up(static_cast<std::size_t>(std::log(6.0 * static_cast<double>(scales.back().size)) /
                                          log_step),
                 Values::size);
    const auto turns = [](std::size_t i) {
      return exp(Values::counting_from(static_cast<double>(i) + 0.5) * -log_step) * 0.5;
    };
    std::vector<double> passes(scales.size() * nodes);
    for (std::size_t s = 0; s < scales.size(); ++s) {
      for (std::size_t i = 0; i < nodes; i += Values::size)
        passed(turns(i) * (pi * static_cast<double>(scales[s].size)), degree)
            .store(&passes[s * nodes + i]);
    }
    std::vector<double> power(nodes);
    std::vector<double> per_ordinate(nodes);  // of the frequencies that each node stands for
    for (std::size_t k = 0; k < points; ++k) {
      const SpectralDensity density(hursts()[k]);
      for (std::size_t i = 0; i < nodes; i += Values::size) {
        const Values q = turns(i);
        (density.at_turns(q) / (q * sine_ratio(q) * sine_ratio(q))).store(&power[i]);
        (1 / (log_step * static_cast<double>(n)) / q).store(&per_ordinate[i]);
      }
      std::vector<double> joint(nodes);
      for (std::size_t s = 0; s < scales.size(); ++s) {
        const double* const pass = &passes[s * nodes];
        Values total(0.0);
        for (std::size_t i = 0; i < nodes; i += Values::size)
          total = fma(Values::load(pass + i), Values::load(&power[i]), total);
        const double per_total = 1 / total.sum();
        Values squares(0.0);
        for (std::size_t i = 0; i < nodes; i += Values::size) {
          const Values share = Values::load(pass + i) * Values::load(&power[i]) * per_total;
          squares = fma(share * share, Values::load(&per_ordinate[i]), squares);
          fma(share, weights_[s] / 2, Values::load(&joint[i])).store(&joint[i]);
        }
        const double placing = scales[s].step == scales[s].size ? 1.0 : 0.3;
        variances_[k] += placing * squares.sum() * weights_[s] * weights_[s] / 4;
        means_[k] -= (1 + placing) * squares.sum() * weights_[s] / 4;
      }
      for (std::size_t i = 0; i < nodes; ++i)
        variances_[k] += joint[i] * joint[i] * per_ordinate[i];
    }
  }

  std::vector<double> weights_;
  Table means_{};
  Table variances_{};
};

}
}
}

#endif
