// Puts what the cleaning and the fit found into an Analysis.
#ifndef FGNFAST_DETAIL_ANALYSIS_DESCRIPTION_HPP
#define FGNFAST_DETAIL_ANALYSIS_DESCRIPTION_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/rivals.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void describe_cleaning(const Cleaned& noise, Analysis& result) {
  const double deviation = std::sqrt(noise.shape.variance);
  result.outliers = noise.outliers;
  std::sort(result.outliers.begin(), result.outliers.end());
  for (const Wave& wave : noise.waves)
    result.cycles.push_back({static_cast<double>(noise.values.size()) / wave.turns,
                             std::hypot(wave.cosine, wave.sine) / deviation});
  std::sort(result.cycles.begin(), result.cycles.end(),
            [](const Cycle& a, const Cycle& b) { return a.amplitude > b.amplitude; });
  for (const LevelShift& shift : noise.trend.shifts)
    result.shifts.push_back({shift.index, shift.size / deviation});
  result.skewness = noise.given_shape.skewness;
  result.kurtosis = noise.given_shape.kurtosis;
  result.uses_ranks = noise.uses_ranks;
  result.volatility = noise.volatility;
}

/// A line's rise varies by chance with the slowest waves of the noise.
inline bool is_rise_significant(const Cleaned& noise, const Bands& bands, const PerBand& spectrum) {
  double power = 0;
  for (std::size_t b = 0; b < bands.count(); ++b)
    power += spectrum[b] * bands.size(b) * 6 /
             std::pow(pi * bands.turns[b] * static_cast<double>(bands.length()), 2);
  return noise.trend.rise * noise.trend.rise > std::pow(3.3, 2) * 12 * power / noise.shape.count;
}

inline void describe_spectrum(const Cleaned& noise, const BandPower& data, Explanation& believed,
                              Analysis& result) {
  const Bands& bands = data.bands;
  const PartSizes sizes = believed.best_fit().sizes;
  const auto without = [&](Part part) {
    PartSizes fewer = sizes;
    fewer[part] = 0;
    return believed.spectrum(fewer);
  };
  const PerBand total = believed.spectrum(sizes);
  const PerBand steady = without(wander);
  const PerBand exact = without(white_error);
  const PerBand fgn = believed.spectrum({});
  double error = 0;
  double variance = 0;
  for (std::size_t b = 0; b < bands.count(); ++b) {
    const auto keep = [&](std::vector<double>& part, double value) {
      part.push_back(value / noise.shape.variance);
    };
    result.spectrum.frequency.push_back(2 * pi * bands.turns[b]);
    keep(result.spectrum.power, data.power[b]);
    keep(result.spectrum.total, total[b]);
    keep(result.spectrum.fgn, fgn[b]);
    keep(result.spectrum.error, total[b] - exact[b]);
    keep(result.spectrum.wander, total[b] - steady[b]);
    error += bands.size(b) * (total[b] - exact[b]);
    variance += bands.size(b) * steady[b];
    if (sizes[wander] > 0 && (b == 0 || total[b] > 2 * steady[b]))
      result.wander = 1 / bands.turns[b];
  }
  if (noise.trend.is_curved)
    result.wander = std::max(result.wander, static_cast<double>(bands.length()) / 2);
  result.error_share = error / variance;
  if (sizes[first_partial] != 0 || sizes[second_partial] != 0)
    result.ar = {sizes[first_partial] * (1 - sizes[second_partial])};
  if (sizes[second_partial] != 0) result.ar.push_back(sizes[second_partial]);
  if (sizes[moving_average] != 0) result.ma = {sizes[moving_average]};
  if (is_rise_significant(noise, bands, steady))
    result.rise = noise.trend.rise / std::sqrt(noise.shape.variance);
}

inline void describe_profile(Rivals& rivals, Analysis& result) {
  constexpr std::size_t points = 81;
  const Interval widest = result.intervals.rung.back();
  const double margin = (widest.high - widest.low) / 10;
  const double low = std::max(min_hurst, widest.low - margin);
  const double high = std::min(max_hurst, widest.high + margin);
  for (std::size_t i = 0; i < points; ++i) {
    result.profile_hurst.push_back(low + (high - low) * static_cast<double>(i) / (points - 1));
    result.profile.push_back(rivals.profile(result.profile_hurst.back()));
  }
}

inline void list_findings(const Cleaned& noise, Analysis& result) {
  const double count = noise.shape.count;
  const Interval interval = result.intervals.ninety_five();
  const std::array<std::pair<Finding, bool>, 10> conditions{{
      {Finding::too_short, count < 400 || interval.high - interval.low > 0.4},
      {Finding::gaps, result.missing > 0},
      {Finding::outliers, !result.outliers.empty()},
      {Finding::cycle, !result.cycles.empty()},
      {Finding::trend, result.rise != 0 || !result.shifts.empty() || result.wander > 0},
      {Finding::not_normal, noise.uses_ranks || !noise.is_normal()},
      {Finding::volatility, noise.volatility > std::max(1.1, 1 + 7 / std::sqrt(count))},
      {Finding::short_range, !result.ar.empty() || !result.ma.empty()},
      {Finding::measurement_error, result.error_share > 0},
      {Finding::coarse_only, result.finest_scale > 2},
  }};
  for (const auto& [finding, holds] : conditions) {
    if (holds) result.findings.push_back(finding);
  }
}

/// `unit` is what the series was divided by.
inline void describe(const Cleaned& noise, double unit, const BandPower& data, Rivals& rivals,
                     Analysis& result) {
  result.profile_intervals = result.intervals = rivals.intervals();
  Explanation& believed = rivals.believed();
  const Interval interval = result.intervals.ninety_five();
  result.hurst = result.intervals.rung[0].low;
  result.standard_error = (interval.high - interval.low) / (8 * Intervals::rung_step);
  result.standard_deviation =
      std::sqrt(believed.best_fit().scale / data.bands.visible_variance(result.hurst)) *
      noise.unit * unit;
  result.n = static_cast<std::size_t>(noise.shape.count);
  result.at_bound = result.hurst == min_hurst || result.hurst == max_hurst;
  describe_cleaning(noise, result);
  describe_spectrum(noise, data, believed, result);
  describe_profile(rivals, result);
  list_findings(noise, result);
}

}
}
}

#endif
