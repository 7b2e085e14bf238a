// The search over H and the size of the measurement error, for one series or for many.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_ERROR_SEARCH_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_ERROR_SEARCH_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/point_estimate.hpp>
#include <fgnfast/detail/likelihood/polynomial_search.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/kind.hpp>
#include <optional>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void check_measurement(double exposure, double known_error) {
  if (!(exposure >= 0 && exposure <= 1)) reject("exposure must lie from 0 to 1", exposure);
  if (!(known_error >= 0) || std::isinf(known_error))
    reject("known_error must be finite and not negative", known_error);
}

/// A step of a path has the errors of both its ends.
inline double errors_a_value(Kind kind) { return kind == Kind::noise ? 1 : 2; }

/// What the deviance rises by if the variance is `held`, and not the one that fits `best`.
inline double cost_of_variance(double freedom, double best, double held) {
  return freedom * (best / held - 1 - std::log(best) + std::log(held));
}

/// Adds the lowest point of the valley that holds the best point of a coarse curve.
template <class Deviance>
void descend(const Deviance& deviance, double tolerance, ProfileCurve& curve) {
  const Interval around = curve.bracket();
  search_by_polynomials(deviance, {curve.vertex(), (around.high - around.low) / 10}, tolerance,
                        curve, {curve[0].x, curve[curve.size() - 1].x});
}

/// Finds the error's share of the variance of a value of noise.
class ErrorSearch {
 public:
  ErrorSearch() = default;
  /// A known error goes before a fitted one. `mean_square` is that of the values of noise, in the
  /// same units.
  ErrorSearch(bool is_fitted, double known_error, Kind kind, double mean_square)
      : is_fitted_(is_fitted && known_error == 0) {
    if (known_error == 0) return;
    known_variance_ = std::clamp(errors_a_value(kind) * known_error * known_error,
                                 1e-100 * mean_square, 1e100 * mean_square);
    ratio_ = std::max(mean_square / known_variance_, 1.0);
  }

  [[nodiscard]] bool is_fitted() const { return is_fitted_; }
  /// Of the error in a value of noise, or 0.
  [[nodiscard]] double known_variance() const { return known_variance_; }
  [[nodiscard]] bool has_error() const { return is_fitted_ || known_variance_ > 0; }

  /// The process's part matters on a logarithmic scale: a little of it shows at long times.
  template <class Deviance>
  double best_share(double hurst, const Deviance& deviance) {
    if (!has_error()) return 0;
    const auto at = [&](double log_part) { return deviance(share_at(log_part)); };
    constexpr double tolerance = 1e-5;
    const Interval bounds{least_log_part, is_fitted_ ? 0.0 : 8.0};
    ProfileCurve parts;
    if (const std::optional<Guess> guess = guess_at(hurst)) {
      if (found_.has(hurst)) return share_at(guess->argument);
      search_by_polynomials(at, *guess, tolerance, parts, bounds);
    } else {
      for (const double log_part :
           {least_log_part, -9.0, -5.0, -2.5, -1.2, -0.5, 0.0, 1.0, 3.0, 8.0})
        if (log_part <= bounds.high) parts.add(log_part, at(log_part));
      descend(at, tolerance, parts);
    }
    found_.add(hurst, parts.best().x);
    return share_at(parts.best().x);
  }

  /// The deviance with a fitted error averaged out: its standard deviation may be any share of that
  /// of the values, each as likely as another. The best error alone would favour the H at which
  /// error and process are most alike.
  template <class Deviance>
  double averaged(double hurst, const Deviance& deviance) {
    const double best = best_share(hurst, deviance);
    if (!is_fitted_) return deviance(best);
    // The variable v is a quarter of that share while it is small, and reaches the least part at 1.
    const auto at = [&](double v) {
      const double share = share_at(least_log_part * v * v);
      return deviance(share) - 2 * std::log(-least_log_part * v * (1 - share) / std::sqrt(share));
    };
    const double peak = std::sqrt(std::log1p(-best) / least_log_part);
    ProfileCurve curve;
    for (const double offset : {-1.0, -0.02, 0.0, 0.02, 1.0}) {
      const double v = std::clamp(peak + offset, min_hurst, max_hurst);
      if (!curve.has(v)) curve.add(v, at(v));
    }
    curve.refine_ends(at, Density::depth, 1);
    return Density(at, curve).deviance();
  }

 private:
  static constexpr double least_log_part = -16;

  [[nodiscard]] double share_at(double log_part) const {
    return is_fitted_ ? std::abs(std::expm1(log_part)) : 1 / (1 + ratio_ * std::exp(log_part));
  }

  /// Between two H whose best parts are alike, the best part lies in their valley.
  [[nodiscard]] std::optional<Guess> guess_at(double hurst) const {
    for (std::size_t i = 0; i < found_.size(); ++i) {
      const Probe above = found_[i];
      if (above.x == hurst) return Guess{above.y, 0};
      if (above.x < hurst) continue;
      if (i == 0 || std::abs(above.y - found_[i - 1].y) > 1) break;
      const Probe below = found_[i - 1];
      const double slope = (above.y - below.y) / (above.x - below.x);
      return Guess{below.y + slope * (hurst - below.x), std::abs(above.y - below.y) / 10 + 1e-3};
    }
    return std::nullopt;
  }

  bool is_fitted_ = false;
  double known_variance_ = 0;
  double ratio_ = 1;
  /// The best logarithm of the part, for each H so far.
  ProfileCurve found_;
};

/// With error the profile may be flat or have two valleys, so all H are scanned.
template <class Profile>
void scan_hurst(const Profile& profile, double tolerance, ProfileCurve& curve) {
  for (const double hurst : hurst_grid) curve.add(hurst, profile(hurst));
  descend(profile, std::max(tolerance, 1e-6), curve);
}

/// Adds the points that curve.intervals(widening) needs.
template <class Profile>
void refine_intervals(const Profile& profile, double widening, ProfileCurve& curve) {
  for (const double height : {ProfileCurve::ninety_five, 1.0, 9.0})
    curve.refine_ends(profile, widening * height, 0.1);
}

/// The one that would make the 95% interval as wide.
inline double standard_error_of(const Intervals& intervals) {
  return (intervals.ninety_five().high - intervals.ninety_five().low) / (8 * Intervals::rung_step);
}

}
}
}

#endif
