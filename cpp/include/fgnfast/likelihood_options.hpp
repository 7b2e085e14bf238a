// What the exact likelihood fits and returns, and what a prediction assumes.
#ifndef FGNFAST_LIKELIHOOD_OPTIONS_HPP
#define FGNFAST_LIKELIHOOD_OPTIONS_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/estimate.hpp>
#include <fgnfast/intervals.hpp>
#include <fgnfast/kind.hpp>
#include <optional>
#include <vector>

namespace fgnfast {

/// The highest power of time in a trend.
inline constexpr std::size_t max_trend = 5;
/// The level, the powers of time and the regressors together.
inline constexpr std::size_t max_coefficients = 63;

/// Which single number stands for the likelihood over H. For a short series the mean has the least
/// squared error, and the median the least absolute error, if any H is as likely as another.
enum class PointEstimate : std::uint8_t { max, mean, median };

struct LikelihoodOptions {
  Kind kind = Kind::noise;
  /// NaN marks a gap, and every other value keeps its time. Otherwise it is an error.
  bool gaps = false;
  /// Of each point of a path or of prices, rising. Empty means 0, 1, 2, ...
  std::vector<double> times = {};
  /// Whether the values have white measurement error of unknown size.
  bool measurement_error = false;
  /// The mean of the noise, which for a path is its drift, is a polynomial of this degree in the
  /// time since the first point.
  std::size_t trend = 0;
  /// Each has a value for every point. For a path, its differences explain the path's.
  std::vector<std::vector<double>> regressors = {};
  /// How closely the maximum is located, in H.
  double tolerance = default_tolerance;
  /// Each value of the path is its mean over this share of the shortest step, from 0 to 1.
  double exposure = 0;
  /// The standard deviation of the measurement error, if that is known and above 0.
  double known_error = 0;
  PointEstimate point = PointEstimate::max;
};

/// `n` counts the values of noise that were used. With `times`, `standard_deviation` is that of
/// the change over one unit of time.
struct LikelihoodEstimate : Estimate {
  /// From the profile of the likelihood: they hold for short and rough series too.
  Intervals intervals;
  /// Of the measurement error, and the chance of as much evidence for it if there is none. For a
  /// known error, the chance of as much evidence against its size.
  double error_standard_deviation = 0;
  double error_pvalue = 1;
  /// The level, the powers of time, and the regressors.
  std::vector<double> coefficients;
  /// They allow for the dependence, and for H being estimated.
  std::vector<double> coefficient_standard_errors;

  /// From `intervals`, so it need not be symmetric.
  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): an aggregate has no virtuals
  [[nodiscard]] Interval confidence_interval(double level = 0.95) const {
    return intervals.within(normal_reach(level));
  }
};

/// What is not given is estimated by the exact likelihood.
struct PredictionOptions {
  Kind kind = Kind::noise;
  std::optional<double> hurst = std::nullopt;
  /// Of the noise: for a path its steps, and for prices their log returns.
  std::optional<double> mean = std::nullopt;
  std::optional<double> standard_deviation = std::nullopt;
};

}

#endif
