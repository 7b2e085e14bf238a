// The search over H and the size of the measurement error, for one series or for many.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_ERROR_SEARCH_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_ERROR_SEARCH_HPP

#include <algorithm>
#include <cmath>
#include <fgnfast/detail/estimation/profile_curve.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/kind.hpp>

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

/// Finds the error's share of the variance of a value of noise.
struct ErrorSearch {
  bool is_fitted = false;
  /// Of the error in a value of noise, if it is known.
  double known_variance = 0;
  /// Of the values of noise.
  double mean_square = 1;

  /// A known error, in the units of the values, goes before a fitted one.
  static ErrorSearch of(bool is_fitted, double known_error, Kind kind, double mean_square) {
    if (known_error == 0) return {is_fitted, 0, mean_square};
    const double variance = errors_a_value(kind) * known_error * known_error;
    return {false, std::clamp(variance, 1e-100 * mean_square, 1e100 * mean_square), mean_square};
  }

  [[nodiscard]] bool has_error() const { return is_fitted || known_variance > 0; }

  /// The process's part matters on a logarithmic scale: a little of it shows at long times.
  template <class Deviance>
  [[nodiscard]] double best_share(const Deviance& deviance) const {
    if (!has_error()) return 0;
    const double ratio = is_fitted ? 0 : std::max(mean_square / known_variance, 1.0);
    const auto share_at = [&](double log_part) {
      return is_fitted ? -std::expm1(log_part) : 1 / (1 + ratio * std::exp(log_part));
    };
    const auto at = [&](double log_part) { return deviance(share_at(log_part)); };
    ProfileCurve parts;
    for (const double log_part : {-16.0, -9.0, -5.0, -2.5, -1.2, -0.5, 0.0, 1.0, 3.0, 8.0})
      if (log_part <= 0 || !is_fitted) parts.add(log_part, at(log_part));
    parts.refine_minimum(at, 1e-5);
    return share_at(parts.best().x);
  }
};

/// With error the profile may be flat or have two valleys, so all H are scanned.
template <class Profile>
void scan_hurst(const Profile& profile, double tolerance, ProfileCurve& curve) {
  for (const double hurst : hurst_grid) curve.add(hurst, profile(hurst));
  curve.refine_minimum(profile, std::max(tolerance, 1e-6));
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
