// Whether a path is prices, and whether the kind is clear.
#ifndef FGNFAST_DETAIL_ANALYSIS_KIND_CHOICE_HPP
#define FGNFAST_DETAIL_ANALYSIS_KIND_CHOICE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/scaling.hpp>
#include <optional>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline std::optional<ScaledSeries> logarithms(const ScaledSeries& scaled) {
  const Gappy& x = scaled.values;
  if (std::any_of(x.begin(), x.end(), [](double value) { return value <= 0; })) return {};
  ScaledSeries logs{x, 1, std::log(scaled.unit), scaled.fills};
  for (double& value : logs.values) value = std::log(value);
  return logs;
}

/// The log likelihood of steps in proportion to the level, over that of steps of one size. Their
/// sizes are taken to be exponential, so that a few large ones do not decide.
inline double evidence_for_prices(const Gappy& x, const Gappy& logs) {
  std::array<double, 4> sums{};
  for (std::size_t t = 1; t < x.size(); ++t) {
    if (std::isnan(x[t] + x[t - 1])) continue;
    sums[0] += 1;
    sums[1] += std::abs(x[t] - x[t - 1]);
    sums[2] += std::abs(logs[t] - logs[t - 1]);
    sums[3] += (logs[t] + logs[t - 1]) / 2;
  }
  // Over a narrow range logarithms change nothing, and only lose digits.
  return sums[2] > 0 && shape_of(logs).variance > 1e-7
             ? sums[0] * std::log(sums[1] / sums[2]) - sums[3]
             : 0;
}

/// Saves a second analysis of what is plainly noise.
inline bool may_be_path(const Gappy& x) {
  return shape_of(x).variance > 0.7 * shape_of(differences(x)).variance;
}

/// Whole numbers, whose variance is not far above that of Poisson counts or of rounding.
inline bool are_small_counts(const ScaledSeries& scaled, const Cleaned& series) {
  const auto is_whole = [&](double value) {
    return !(std::floor(value * scaled.unit) < value * scaled.unit);
  };
  const double mean = std::max(series.trend.coefficients[0] * scaled.unit, 0.2);
  return std::all_of(scaled.values.begin(), scaled.values.end(), is_whole) &&
         series.shape.variance * scaled.unit * scaled.unit < threshold::count_dispersion * mean;
}

/// Whether the exponent bears out the kind, which is `given` or follows from it.
inline void judge_kind(const Scaling& scaling, std::optional<Kind> given, double for_prices,
                       Analysis& result) {
  const Kind summed = for_prices > threshold::likely_prices ? Kind::price : Kind::path;
  // The best spectrum has already paid for going against a kind that was given.
  const Interval longest = given ? scaling.own_interval : scaling.intervals.ninety_five();
  const bool is_path = given ? scaling.ranges[0].exponent > 1 : result.kind != Kind::noise;
  result.suggested_kind = !given ? result.kind : is_path ? summed : Kind::noise;
  result.is_kind_clear =
      (given && scaling.headline > 0) || contradicts(longest, is_path ? Kind::noise : Kind::path);
  result.other_kind = result.kind != result.suggested_kind ? result.suggested_kind
                      : is_path                            ? Kind::noise
                                                           : Kind::path;
  // Over a narrow range a path and prices have the same H, and it does not matter which it is.
  const bool is_same_sum =
      result.kind != Kind::noise && is_path && std::abs(for_prices) < threshold::clear_prices;
  const bool is_contradicted =
      result.kind != result.suggested_kind && result.is_kind_clear && !is_same_sum;
  if (given ? is_contradicted : !result.is_kind_clear)
    result.findings.push_back(Finding::ambiguous_kind);
}

}
}
}

#endif
