// Tests of a pool's fit, on its residuals.
//
// If the model is right, a series' residuals point in a direction that is uniform on a sphere,
// whatever its length, gaps and scale. So each statistic here has a known mean and variance, even
// for three points. tests/studies/pooled.py measures the sizes of the tests.
#ifndef FGNFAST_DETAIL_POOLED_RESIDUAL_TESTS_HPP
#define FGNFAST_DETAIL_POOLED_RESIDUAL_TESTS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/distributions.hpp>
#include <fgnfast/detail/pooled/scale_spread.hpp>
#include <numeric>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Eight tests can raise an alarm, and together they do so for 1% of pools that fit.
inline constexpr double alarm_level = 0.01 / 8;

inline double chi_square_tail(double value, double freedom) {
  if (!(freedom > 0)) return not_a_number;
  if (freedom == 1) return 2 * normal_tail(std::sqrt(std::max(value, 0.0)));
  return normal_tail(chi_square_as_normal(value, freedom));
}

/// Cochran's test that several scores estimate one thing, each with the inverse of its variance.
class Agreement {
 public:
  void add(double score, double variance) {
    if (!(variance > 0)) return;
    const double z = score / std::sqrt(variance);
    powers_ = {powers_[0] + 1, powers_[1] + z, powers_[2] + z * z, powers_[3] + z * z * z,
               powers_[4] + z * z * z * z};
    score_ += score;
    variance_ += variance;
  }

  /// For normal scores.
  [[nodiscard]] double pvalue() const { return chi_square_tail(scatter(), powers_[0] - 1); }

  /// Many scores show their own shape, which sets how much the sum of their squares varies. The
  /// first 30 do not, and count as normal.
  [[nodiscard]] double pvalue_for_any_shape() const {
    const double count = powers_[0];
    const double mean = powers_[1] / count;
    const auto raw = [&](std::size_t power) { return powers_[power] / count; };
    const double second = raw(2) - mean * mean;
    const double third = raw(3) - mean * (3 * raw(2) - 2 * mean * mean);
    const double fourth = raw(4) - mean * (4 * raw(3) - mean * (6 * raw(2) - 3 * mean * mean));
    const double of_shape = (fourth - third * third / second) / (second * second) - 3;
    const double excess = count > 30 && second > 1e-9 ? of_shape * (count - 30) / count : 0;
    return chi_square_tail(scatter() / (1 + excess / 2), (count - 1) / (1 + excess / 2));
  }

 private:
  [[nodiscard]] double scatter() const { return powers_[2] - score_ * score_ / variance_; }

  /// The sums of the standard scores' powers, from 0.
  std::array<double, 5> powers_{};
  double score_ = 0;
  double variance_ = 0;
};

/// Products of residuals, summed over the lags 1, 2, 3 to 4, 5 to 8 and so on. They are
/// uncorrelated.
struct LagBands {
  static constexpr std::size_t count = 12;
  using Row = std::array<double, count>;

  Row sums{};
  Row variances{};

  static std::size_t last_lag(std::size_t band) { return std::size_t{1} << band; }
};

/// The chances of so poor a fit in each respect, or NaN where there is nothing to test.
struct PoolTests {
  double same_hurst = not_a_number;
  double same_scale = not_a_number;
  double same_axes = not_a_number;
  double no_drift = not_a_number;
  double shape = not_a_number;
};

class ResidualTests {
 public:
  explicit ResidualTests(PoolWhitener& whitener)
      : whitener_(whitener), setting_(whitener.setting()), bands_(whitener.members().size()) {}

  /// It leaves the whitener at `state`.
  PoolTests run(const PoolState& state) {
    constexpr double nudge = 0.01;
    std::vector<LagBands::Row> directions{
        total_at(state.hurst + (state.hurst < 0.5 ? nudge : -nudge), state.shares).sums};
    // An error that was fitted as 0 could not follow the residuals, which would have it negative.
    if (setting_.options.measurement_error && setting_.options.known_error == 0 &&
        mean_share(state) > 1e-4) {
      std::vector<double> shares = state.shares;
      for (double& share : shares) share += nudge * (1 - share);
      directions.push_back(total_at(state.hurst, shares).sums);
    }
    const LagBands total = total_at(state.hurst, state.shares);
    for (LagBands::Row& direction : directions) {
      for (std::size_t b = 0; b < LagBands::count; ++b) direction[b] -= total.sums[b];
    }
    PoolTests tests;
    tests.same_hurst = same_hurst(state);
    tests.shape = shape(total, directions);
    if (!setting_.options.own_scales) tests.same_scale = same_scale(state);
    tests.same_axes = same_axes();
    if (!setting_.is_noise() && !setting_.options.drift) tests.no_drift = no_drift();
    return tests;
  }

 private:
  static double mean_share(const PoolState& state) {
    return std::accumulate(state.shares.begin(), state.shares.end(), 0.0) /
           static_cast<double>(state.shares.size());
  }

  LagBands total_at(double hurst, const std::vector<double>& shares) {
    whitener_.run_and_keep(hurst, shares);
    LagBands total;
    for (std::size_t i = 0; i < bands_.size(); ++i) {
      bands_[i] = bands_of(i);
      for (std::size_t b = 0; b < LagBands::count; ++b) {
        total.sums[b] += bands_[i].sums[b];
        total.variances[b] += bands_[i].variances[b];
      }
    }
    return total;
  }

  LagBands bands_of(std::size_t i) {
    const Terms& terms = whitener_.terms()[i];
    LagBands bands;
    for (std::size_t a = 0; a < setting_.axes; ++a) {
      whitener_.residuals(i, a, residuals_);
      const std::size_t n = residuals_.size();
      before_.assign(n + 1, 0.0);
      std::partial_sum(residuals_.begin(), residuals_.end(), before_.begin() + 1);
      for (std::size_t b = 0, near = 1; b < LagBands::count && near < n; ++b) {
        const std::size_t far = std::min(LagBands::last_lag(b), n - 1);
        double sum = 0;
        for (std::size_t t = near; t < n; ++t)
          sum += residuals_[t] * (before_[t + 1 - near] - before_[t - std::min(t, far)]);
        const auto pairs = static_cast<double>((far + 1 - near) * (2 * n - near - far)) / 2;
        bands.sums[b] += sum / terms.best_variance();
        bands.variances[b] += pairs * terms.freedom / (terms.freedom + 2);
        near = far + 1;
      }
    }
    return bands;
  }

  /// A change of H moves the residuals' correlation at a lag by its inverse (Robinson 1994), but
  /// less at lags over which the process changes by less than the error. The weights decide only
  /// the test's power.
  [[nodiscard]] double same_hurst(const PoolState& state) const {
    const double share = mean_share(state);
    const double hidden =
        setting_.is_noise() ? 0 : std::min(std::pow(share / (1 - share), 0.5 / state.hurst), 4.0);
    Agreement agreement;
    for (const LagBands& own : bands_) {
      double score = 0;
      double variance = 0;
      for (std::size_t b = 0; b < LagBands::count; ++b) {
        const auto last = static_cast<double>(LagBands::last_lag(b));
        const double weight = 1 / (std::min(last, 0.75 * last + 0.5) + hidden);
        score += weight * own.sums[b];
        variance += weight * weight * own.variances[b];
      }
      agreement.add(score, variance);
    }
    return agreement.pvalue_for_any_shape();
  }

  /// Box and Pierce's test, less what the fitted parameters can explain.
  static double shape(const LagBands& total, const std::vector<LagBands::Row>& directions) {
    NormalEquations fitted{directions.size()};
    double squares = 0;
    double freedom = -static_cast<double>(directions.size());
    for (std::size_t b = 0; b < LagBands::count; ++b, ++freedom) {
      // A band's sum is near normal only if the series hold many stretches as long as its lags.
      const double variance = total.variances[b];
      if (variance < 5 * std::pow(LagBands::last_lag(b), 2)) break;
      squares += total.sums[b] * total.sums[b] / variance;
      for (std::size_t p = 0; p < fitted.size; ++p) {
        fitted.right[p] += directions[p][b] * total.sums[b] / variance;
        for (std::size_t q = 0; q <= p; ++q)
          fitted.matrix[p][q] += directions[p][b] * directions[q][b] / variance;
      }
    }
    const NormalEquations::Row solution = fitted.solve();
    for (std::size_t p = 0; p < fitted.size; ++p) squares -= solution[p] * fitted.right[p];
    return chi_square_tail(squares, freedom);
  }

  [[nodiscard]] double same_scale(const PoolState& state) const {
    Agreement agreement;
    for (std::size_t i = 0; i < bands_.size(); ++i) {
      const Terms& terms = whitener_.terms()[i];
      const double squares = terms.squares / (state.variances[i] + state.error_variance);
      agreement.add(chi_square_as_normal(squares, terms.freedom) * std::sqrt(terms.freedom),
                    terms.freedom);
    }
    return agreement.pvalue();
  }

  /// The axes' shares of a series' squares have Dirichlet's distribution.
  double same_axes() {
    const auto axes = static_cast<double>(setting_.axes);
    ColumnValues excess{};
    double variance = 0;
    for (std::size_t i = 0; i < bands_.size(); ++i) {
      const Terms& terms = whitener_.terms()[i];
      for (std::size_t a = 0; a < setting_.axes; ++a) {
        whitener_.residuals(i, a, residuals_);
        const double squares =
            std::inner_product(residuals_.begin(), residuals_.end(), residuals_.begin(), 0.0);
        excess[a] += squares / terms.best_variance() - terms.freedom / axes;
      }
      variance += terms.freedom * terms.freedom / (axes * (terms.freedom / 2 + 1));
    }
    return chi_square_tail(sum_of_squares(excess) / variance, axes - 1);
  }

  [[nodiscard]] double no_drift() const {
    ColumnValues sums{};
    double variance = 0;
    for (std::size_t i = 0; i < bands_.size(); ++i) {
      const Terms& terms = whitener_.terms()[i];
      for (std::size_t a = 0; a < setting_.axes; ++a)
        sums[a] += whitener_.product(i, a) / std::sqrt(terms.best_variance());
      variance += terms.level;
    }
    return chi_square_tail(sum_of_squares(sums) / variance, static_cast<double>(setting_.axes));
  }

  static double sum_of_squares(const ColumnValues& values) {
    return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  }

  PoolWhitener& whitener_;
  const Setting& setting_;
  std::vector<LagBands> bands_;
  std::vector<double> residuals_;
  /// The sum of the residuals before each.
  std::vector<double> before_;
};

}
}
}

#endif
