// What analyze takes and finds.
#ifndef FGNFAST_ANALYSIS_HPP
#define FGNFAST_ANALYSIS_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <fgnfast/estimate.hpp>
#include <fgnfast/intervals.hpp>
#include <fgnfast/kind.hpp>
#include <limits>
#include <optional>
#include <ostream>
#include <vector>

namespace fgnfast {

struct AnalysisOptions {
  /// By default it is worked out from the series.
  std::optional<Kind> kind = std::nullopt;
  /// NaN marks a gap, and every other value keeps its time. Otherwise it is an error.
  bool gaps = false;
  /// The shortest and longest period to measure, in points; NaN leaves an end open. With either,
  /// the exponent is the mean slope between them.
  Interval periods = {};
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
  crossover,          ///< the exponent changes with the period: see `ranges` and `bend`
  oscillation,        ///< the spectrum has broad peaks at the periods `oscillations`
  filtered,           ///< it falls away below the period `low_pass`, or above `high_pass`
  misfit,             ///< no model fits the headline's periods, so the interval was widened
};

/// Periods over which the spectrum follows one power law.
struct ScalingRange {
  Interval periods;  // in points
  double exponent;
  Interval interval;  // 95%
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

/// What a record like the one analysed needs beside its spectrum. For prices, it is of logarithms.
struct RecordShape {
  std::size_t length = 0;
  /// The mean of noise, or the first value of a path.
  double level = 0;
  /// The standard deviation of the noise, in the series' units.
  double unit = 1;
  /// Three numbers for each wave in the series: turns a point, and the amplitudes of its cosine and
  /// sine.
  std::vector<double> waves;
  /// Of noise that is not normal, with its cycles: at normal scores from -4 to 4, in sixteenths.
  std::vector<double> quantiles;
};

/// `hurst` and `kind` follow from `exponent`. `standard_error` is the width of the exponent's 95%
/// interval over 3.92, and `standard_deviation` is that of the fGn part. `at_bound` says that the
/// exponent lies beyond those that the kind can have.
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

  /// The spectrum falls as f^(1 - 2 exponent). It is H for noise, and H + 1 for a path.
  double exponent = std::numeric_limits<double>::quiet_NaN();
  Intervals exponent_intervals;
  /// The 95% interval that the best spectrum would have without its rivals.
  Interval own_interval;
  /// The range that `exponent` describes, in points.
  Interval periods;
  /// From fine to long.
  std::vector<ScalingRange> ranges;
  /// The period beyond which the spectrum bends again, among too few frequencies to be measured.
  /// It, `low_pass` and `high_pass` are 0 if there is none.
  double bend = 0;
  double low_pass = 0;
  double high_pass = 0;
  std::vector<double> oscillations;
  RecordShape record;
  /// The cause of Finding::coarse_only is that the series mostly stands still.
  bool is_rounded = false;
  /// The cause of Finding::misfit is that a filter has left too few periods.
  bool is_narrow = false;

  /// It may cross 1, where noise ends and paths begin.
  [[nodiscard]] Interval exponent_interval(double level = 0.95) const {
    return exponent_intervals.unbounded(normal_reach(level));
  }

  /// From `intervals`, so it need not be symmetric.
  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): an aggregate has no virtuals
  [[nodiscard]] Interval confidence_interval(double level = 0.95) const {
    return intervals.within(normal_reach(level));
  }
  [[nodiscard]] bool has(Finding finding) const {
    return std::find(findings.begin(), findings.end(), finding) != findings.end();
  }
};

/// The exponent, H and the kind, a line for each of several ranges, and the findings' names.
inline std::ostream& operator<<(std::ostream& out, const Analysis& analysis) {
  constexpr std::array<const char*, 3> kinds{"noise", "path", "price"};
  constexpr std::array<const char*, 15> names{
      "ambiguous_kind", "too_short",  "gaps",        "outliers",    "cycle",
      "trend",          "not_normal", "volatility",  "short_range", "measurement_error",
      "coarse_only",    "crossover",  "oscillation", "filtered",    "misfit"};
  std::array<char, 128> text{};
  const auto print = [&](const ScalingRange& range) {
    static_cast<void>(std::snprintf(text.data(), text.size(),
                                    "exponent = %.3f  (95%%: %.3f to %.3f)  periods %.0f to %.0f\n",
                                    range.exponent, range.interval.low, range.interval.high,
                                    range.periods.low, range.periods.high));
    out << text.data();
  };
  if (analysis.has(Finding::misfit)) out << "No model fits the spectrum.\n";
  print({analysis.periods, analysis.exponent, analysis.exponent_interval()});
  static_cast<void>(std::snprintf(text.data(), text.size(), "H = %.3f%s  kind = %s  n = %zu\n",
                                  analysis.hurst, analysis.at_bound ? " (at its bound)" : "",
                                  kinds[static_cast<std::size_t>(analysis.kind)], analysis.n));
  out << text.data();
  for (std::size_t k = 0; analysis.ranges.size() > 1 && k < analysis.ranges.size(); ++k) {
    out << "range: ";
    print(analysis.ranges[k]);
  }
  out << "findings:" << (analysis.findings.empty() ? " none" : "");
  for (const Finding finding : analysis.findings)
    out << ' ' << names[static_cast<std::size_t>(finding)];
  return out;
}

}

#endif
