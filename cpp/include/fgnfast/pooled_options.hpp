// What pooled takes and returns.
#ifndef FGNFAST_POOLED_OPTIONS_HPP
#define FGNFAST_POOLED_OPTIONS_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/estimate.hpp>
#include <fgnfast/kind.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <vector>

namespace fgnfast {

inline constexpr std::size_t min_pooled_points = 3;
inline constexpr std::size_t max_pooled_axes = 63;

/// A track, a trial or a core.
struct PooledSeries {
  /// A point after another, each with a value for every axis. A point with a NaN is a gap.
  std::vector<double> values;
  std::size_t axes = 1;
  /// Of each point, rising. Empty means 0, 1, 2, ... Those of noise lie on a grid.
  std::vector<double> times = {};
};

struct PooledOptions {
  /// Noise has a mean for each series and axis.
  Kind kind = Kind::noise;
  /// These three are as in LikelihoodOptions. The error is the same in all series and axes.
  bool measurement_error = false;
  double known_error = 0;
  double exposure = 0;
  /// Whether each series has a scale of its own.
  bool own_scales = false;
  /// Whether all paths share a constant velocity.
  bool drift = false;
  PointEstimate point = PointEstimate::max;
};

/// A way in which the series do not fit the model. About 1% of pools that do fit get one.
enum class PooledFinding : std::uint8_t {
  mixed_hurst,
  /// Only if they were taken as shared.
  mixed_scales,
  unequal_axes,
  /// Only if none was fitted.
  drift,
  /// The mean squared displacement is no power law, and bends this way on logarithmic axes.
  bends_down,
  bends_up,
  /// Some values are far larger than the rest of their series: see PooledEstimate::jumps.
  jumps,
  /// The series are not independent: they move together at the same times.
  shared_signal,
};

/// The mean square of the change on one axis, less any drift, for each lag in the caller's time.
struct Displacements {
  std::vector<double> lag;
  std::vector<double> measured;
  std::vector<double> fitted;
  std::vector<std::size_t> pairs;
};

/// `n` counts the values of noise on all axes. For paths, `standard_deviation` is that of the
/// change on one axis in one unit of time. With own scales it is their root mean square.
struct PooledEstimate : Estimate {
  double error_standard_deviation = 0;
  /// On each axis, for one unit of time. Empty unless it was fitted.
  std::vector<double> drift = {};
  /// The chance that series of one H differ as much. NaN for a single series.
  double heterogeneity_pvalue = 1;
  /// If the series differ, jump or move together, the intervals have been widened to suit.
  std::vector<PooledFinding> findings = {};
  /// How many were used, and the places of those that were left out.
  std::size_t series = 0;
  std::vector<std::size_t> too_short = {};
  std::vector<std::size_t> immobile = {};
  /// The places of the series that have jumps. They were used.
  std::vector<std::size_t> jumps = {};
  Displacements displacements = {};

  /// The mean squared displacement of a path on one axis is 2 diffusivity t^msd_exponent.
  [[nodiscard]] double msd_exponent() const { return 2 * hurst; }
  [[nodiscard]] double diffusivity() const { return standard_deviation * standard_deviation / 2; }
};

}

#endif
