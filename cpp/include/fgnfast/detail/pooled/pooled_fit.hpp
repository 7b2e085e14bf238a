// The maximum of a pool's summed likelihood, and its profile over H.
#ifndef FGNFAST_DETAIL_POOLED_POOLED_FIT_HPP
#define FGNFAST_DETAIL_POOLED_POOLED_FIT_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/error_search.hpp>
#include <fgnfast/detail/likelihood/point_estimate.hpp>
#include <fgnfast/detail/likelihood/polynomial_search.hpp>
#include <fgnfast/detail/pooled/scale_spread.hpp>
#include <numeric>
#include <optional>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class PooledFit {
 public:
  explicit PooledFit(PoolWhitener& whitener) : whitener_(whitener), setting_(whitener.setting()) {
    const PooledOptions& options = setting_.options;
    double squares = 0;
    for (const Member& member : whitener.members()) {
      values_ += member.axes * member.count();
      squares += member.mean_square() * static_cast<double>(member.axes * member.count());
    }
    error_ = ErrorSearch(options.measurement_error, options.known_error / setting_.scale,
                         options.kind, squares / static_cast<double>(values_));
    const auto profile = [this](double hurst) { return deviance_at(hurst); };
    scan_hurst(profile, default_tolerance, curve_);
    if (options.own_scales && error_.has_error()) {
      // A shared scale gives a fair start, since the mean covariance is the same.
      const double start = curve_.best().x;
      const double reach = std::max(2 * standard_error_of(curve_.intervals()), 1e-3);
      spread_.emplace(whitener, at(start).error_variance, !error_.is_fitted());
      curve_ = {};
      search_by_polynomials(profile, {start, reach}, reach / 50, curve_);
    }
    refine_intervals(profile, 1, curve_);
  }

  [[nodiscard]] double best_hurst() const { return curve_.best().x; }

  PoolState at(double hurst) {
    if (spread_) return spread_->at(hurst);
    const double share = best_share(hurst);
    const double shared = fit_with(hurst, share).variance;
    PoolState state{hurst, share * shared};
    for (const Terms& terms : whitener_.terms()) {
      const double variance = has_free_scales() ? terms.best_variance() : shared;
      state.deviances.push_back(terms.deviance(variance));
      state.variances.push_back((1 - share) * variance);
    }
    state.moving_deviances = state.deviances;
    state.shares.assign(state.variances.size(), share);
    return state;
  }

  /// For series that differ by more than the model allows: takes the variance of H from the scatter
  /// of their slopes of the deviance (Huber 1967), if that is larger. `dependence` multiplies it.
  void widen(double dependence) {
    const double error = standard_error_of(curve_.intervals());
    const double low = std::max(best_hurst() - error, min_hurst);
    const double high = std::min(best_hurst() + error, max_hurst);
    std::vector<double> rises = at(high).deviances;
    const std::vector<double> lower = at(low).deviances;
    if (rises.size() < 2 || !(low < high)) return;
    std::transform(rises.begin(), rises.end(), lower.begin(), rises.begin(), std::minus<>());
    const auto count = static_cast<double>(rises.size());
    const double mean = std::accumulate(rises.begin(), rises.end(), 0.0) / count;
    double scatter = 0;
    for (const double rise : rises)
      scatter += std::pow((rise - mean) * error / (high - low) / 2, 2);
    widening_ = std::max(scatter * count / (count - 1), 1.0) * dependence;
    refine_intervals([this](double hurst) { return deviance_at(hurst); }, widening_, curve_);
  }

  /// The H that the options ask for.
  double point() {
    if (setting_.options.point == PointEstimate::max) return best_hurst();
    const auto averaged = [this](double hurst) {
      const auto deviance = [&](double share) { return fit_with(hurst, share).deviance; };
      return spread_ ? spread_->fit(hurst) : error_.averaged(hurst, deviance);
    };
    return Density(averaged, curve_).point(setting_.options.point);
  }

  [[nodiscard]] Estimate estimate(const PoolState& state) const {
    const double variance =
        std::accumulate(state.variances.begin(), state.variances.end(), 0.0) /
        static_cast<double>(state.variances.size()) /
        exposed_variance(state.hurst, setting_.options.exposure, setting_.usual_length);
    const double deviation = std::sqrt(variance) * setting_.scale /
                             (setting_.is_noise() ? 1 : std::pow(setting_.frame, state.hurst));
    const Intervals intervals = curve_.intervals(widening_);
    return {state.hurst,
            standard_error_of(intervals),
            deviation,
            values_,
            best_hurst() == min_hurst || best_hurst() == max_hurst,
            not_a_number,
            intervals};
  }

 private:
  struct Shared {
    double deviance;
    double variance;
  };

  /// Without error a series' own scale integrates out exactly.
  [[nodiscard]] bool has_free_scales() const {
    return setting_.options.own_scales && !error_.has_error();
  }

  Shared fit_with(double hurst, double share) {
    whitener_.run(hurst, share);
    Terms total;
    double own_deviances = 0;
    for (const Terms& terms : whitener_.terms()) {
      total.freedom += terms.freedom;
      total.squares += terms.squares;
      total.log_determinant += terms.log_determinant;
      if (has_free_scales()) own_deviances += terms.deviance(terms.best_variance());
    }
    if (setting_.options.drift) total.freedom -= static_cast<double>(setting_.axes);
    const double variance =
        error_.known_variance() > 0 ? error_.known_variance() / share : total.best_variance();
    const double deviance = has_free_scales() ? own_deviances : total.deviance(variance);
    return {std::isfinite(deviance) ? deviance + whitener_.drift_deviance() : 1e300, variance};
  }

  double best_share(double hurst) {
    return error_.best_share(hurst, [&](double share) { return fit_with(hurst, share).deviance; });
  }

  double deviance_at(double hurst) {
    return spread_ ? spread_->fit(hurst) : fit_with(hurst, best_share(hurst)).deviance;
  }

  PoolWhitener& whitener_;
  const Setting& setting_;
  std::size_t values_ = 0;
  ErrorSearch error_;
  std::optional<ScaleSpread> spread_;
  ProfileCurve curve_;
  double widening_ = 1;
};

}
}
}

#endif
