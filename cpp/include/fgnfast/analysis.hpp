// What analyze takes and finds.
#ifndef FGNFAST_ANALYSIS_HPP
#define FGNFAST_ANALYSIS_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/estimate.hpp>
#include <fgnfast/intervals.hpp>
#include <fgnfast/kind.hpp>
#include <optional>
#include <vector>

namespace fgnfast {

struct AnalysisOptions {
  /// By default it is worked out from the series.
  std::optional<Kind> kind = std::nullopt;
  /// NaN marks a gap, and every other value keeps its time. Otherwise it is an error.
  bool gaps = false;
};

enum class Finding {
  ambiguous_kind,     ///< `other_kind` fits about as well, or better than the kind that was given
  too_short,          ///< too few points to tell long memory from its look-alikes
  gaps,               ///< `missing` points were left out
  outliers,           ///< `outliers` were left out
  cycle,              ///< `cycles` were taken out
  trend,              ///< `rise`, `shifts` or `wander` were allowed for
  not_normal,         ///< the values were skewed or heavy-tailed
  volatility,         ///< their size comes in clusters, which widens the interval
  short_range,        ///< `ar` and `ma` were fitted
  measurement_error,  ///< `error_share` was fitted
  coarse_only,        ///< no model fits scales finer than `finest_scale`
};

/// Sizes in an Analysis are in standard deviations of the noise that is left after cleaning.
struct Cycle {
  double period;  // in points
  double amplitude;
};

struct LevelShift {
  std::size_t index;  // of the first point at the new level
  double size;
};

/// The cleaned periodogram, averaged in bands, and the parts of the spectrum that were fitted.
struct FittedSpectrum {
  std::vector<double> frequency;  // in radians a sample
  std::vector<double> power;
  std::vector<double> total;
  std::vector<double> fgn;
  std::vector<double> error;
  std::vector<double> wander;
};

/// `standard_error` is the width of the 95% interval over 3.92, and `standard_deviation` is that of
/// the fGn part. `at_bound` says that no candidate has its best H inside the bounds.
struct Analysis : Estimate {
  Kind kind = Kind::noise;
  /// They allow for every explanation that fits nearly as well as the best one.
  Intervals intervals;
  std::vector<Finding> findings;

  /// The reading that the series suggests by itself, and whether it does so clearly.
  Kind suggested_kind = Kind::noise;
  bool is_kind_clear = true;
  /// With Finding::ambiguous_kind.
  Kind other_kind = Kind::noise;

  std::size_t missing = 0;
  /// Indices into the series. In a path, a jump is given by the point at which it lands.
  std::vector<std::size_t> outliers;
  /// The strongest first. The harmonics of a cycle that is no sine have entries of their own.
  std::vector<Cycle> cycles;
  /// Of a straight line from the first value of noise to the last; 0 unless it is significant.
  double rise = 0;
  std::vector<LevelShift> shifts;
  /// The period beyond which a curved trend or small shifts outweigh the noise; 0 if there is none.
  double wander = 0;
  /// Of the noise as it came; the kurtosis is the excess over 3.
  double skewness = 0;
  double kurtosis = 0;
  /// Whether the values were replaced by the normal ones of the same rank.
  bool uses_ranks = false;
  /// By how much clustered volatility multiplies the variance of H.
  double volatility = 1;
  /// The filter that the fGn went through, as in FarimaProcess.
  std::vector<double> ar;
  std::vector<double> ma;
  /// Of the noise's variance.
  double error_share = 0;
  /// The shortest period that was fitted, in points.
  double finest_scale = 2;

  FittedSpectrum spectrum;
  /// The penalised deviance above its minimum, at each H of `profile_hurst`.
  std::vector<double> profile_hurst;
  std::vector<double> profile;

  /// From `intervals`, so it need not be symmetric.
  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): an aggregate has no virtuals
  [[nodiscard]] Interval confidence_interval(double level = 0.95) const {
    return intervals.within(normal_reach(level));
  }
  [[nodiscard]] bool has(Finding finding) const {
    return std::find(findings.begin(), findings.end(), finding) != findings.end();
  }
};

}

#endif
