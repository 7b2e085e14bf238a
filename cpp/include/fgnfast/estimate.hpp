// What an estimator of H returns.
#ifndef FGNFAST_ESTIMATE_HPP
#define FGNFAST_ESTIMATE_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <fgnfast/intervals.hpp>
#include <limits>
#include <optional>
#include <tuple>

namespace fgnfast {

/// Estimators search between these.
inline constexpr double min_hurst = 0.001;
inline constexpr double max_hurst = 0.999;

/// The fewest points that an estimator takes.
inline constexpr std::size_t min_points = 16;
/// The fewest for abry_veitch, for variance_time and rescaled_range, and for periodogram.
inline constexpr std::size_t min_wavelet_points = 64;
inline constexpr std::size_t min_scaling_points = 32;

inline constexpr std::size_t min_periodogram_points = 3;
/// The limit of every length in the library: mle has none of its own.
inline constexpr std::size_t max_mle_points = std::size_t{1} << 40U;

/// How closely a search locates H unless it is told otherwise.
inline constexpr double default_tolerance = 1e-7;

struct Estimate {
  double hurst;
  double standard_error;
  /// Of the process. At high H it exceeds the sample's own, which misses the drift of the mean.
  double standard_deviation;
  std::size_t n;
  /// `hurst` is min_hurst or max_hurst, and no estimate: the model does not fit. analyze says
  /// why: the series may be a path or prices, or have a trend or a cycle.
  bool at_bound;
  /// From Whittle's estimators, and NaN from the others: the chance that the model's own series
  /// fit its spectrum as badly. If it is small, neither `hurst` nor its error can be trusted.
  double fit_pvalue = std::numeric_limits<double>::quiet_NaN();
  /// From the estimators that follow the likelihood: mle, maximum_likelihood and analyze.
  std::optional<Intervals> profile_intervals = std::nullopt;

  /// From `profile_intervals`, or else so many standard errors either side; within 0 and 1.
  [[nodiscard]] Interval within(double errors) const {
    if (profile_intervals) return profile_intervals->within(errors);
    const double reach = errors * standard_error;
    return {std::clamp(hurst - reach, 0.0, 1.0), std::clamp(hurst + reach, 0.0, 1.0)};
  }

  [[nodiscard]] Interval confidence_interval(double level = 0.95) const {
    return within(normal_reach(level));
  }

  /// Structured bindings give the first five members, however many follow.
  template <std::size_t Index>
  [[nodiscard]] auto& get() {
    return std::get<Index>(std::tie(hurst, standard_error, standard_deviation, n, at_bound));
  }
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const {
    return std::get<Index>(std::tie(hurst, standard_error, standard_deviation, n, at_bound));
  }
};

}

template <>
struct std::tuple_size<fgnfast::Estimate> : std::integral_constant<std::size_t, 5> {};

template <std::size_t Index>
struct std::tuple_element<Index, fgnfast::Estimate>
    : std::tuple_element<Index, std::tuple<double, double, double, std::size_t, bool>> {};

#endif
