// Puts what the cleaning and the fit found into an Analysis.
#ifndef FGNFAST_DETAIL_ANALYSIS_DESCRIPTION_HPP
#define FGNFAST_DETAIL_ANALYSIS_DESCRIPTION_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/scaling.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The gain of the step from a series to its noise, at a frequency in turns a point.
inline double noise_gain(Kind kind, double turns) {
  return kind == Kind::noise ? 1 : 4 * std::pow(std::sin(pi * turns), 2);
}

inline void describe_scaling(const Scaling& scaling, Analysis& result) {
  result.exponent = scaling.exponent();
  result.exponent_intervals = scaling.intervals;
  result.own_interval = scaling.own_interval;
  result.ranges.assign(scaling.ranges.rbegin(), scaling.ranges.rend());
  result.periods = scaling.ranges[scaling.headline].periods;
  result.bend = scaling.bend;
  result.high_pass = scaling.high_pass;
  result.is_narrow = scaling.is_narrow;

  const double offset = result.kind == Kind::noise ? 0 : 1;
  result.hurst = std::clamp(result.exponent - offset, min_hurst, max_hurst);
  result.at_bound = result.hurst < 1.01 * min_hurst || result.hurst > max_hurst - 1e-6;
  result.profile_hurst.resize(2 * Intervals::rungs - 1);
  result.profile = result.profile_hurst;
  for (std::size_t k = 0, middle = Intervals::rungs - 1; k < Intervals::rungs; ++k) {
    const Interval rung = scaling.intervals.rung[k];
    result.profile_hurst[middle - k] = rung.low - offset;
    result.profile_hurst[middle + k] = rung.high - offset;
    result.profile[middle - k] = result.profile[middle + k] =
        std::pow(static_cast<double>(k) * Intervals::rung_step, 2);
    result.intervals.rung[k] = {std::clamp(rung.low - offset, 0.0, result.hurst),
                                std::clamp(rung.high - offset, result.hurst, 1.0)};
  }
  result.profile_intervals = result.intervals;
  const Interval interval = scaling.intervals.ninety_five();
  result.standard_error = (interval.high - interval.low) / (8 * Intervals::rung_step);
}

/// `deviation` is that of the noise.
inline void describe_cleaning(const Cleaned& series, double deviation, Analysis& result) {
  const auto n = static_cast<double>(series.values.size());
  result.outliers = series.outliers;
  for (const LevelShift& shift : series.trend.shifts) {
    if (result.kind == Kind::noise) {
      result.shifts.push_back({shift.index, shift.size / deviation});
    } else {
      result.outliers.push_back(shift.index);
    }
  }
  std::sort(result.outliers.begin(), result.outliers.end());
  std::sort(result.shifts.begin(), result.shifts.end(),
            [](const LevelShift& a, const LevelShift& b) { return a.index < b.index; });
  std::vector<Cycle> lines;
  for (const Wave& wave : series.waves) {
    const double size = std::hypot(wave.cosine, wave.sine);
    const double amplitude = size * std::sqrt(noise_gain(result.kind, wave.turns / n)) / deviation;
    if (std::max(amplitude, size / std::sqrt(series.shape.variance)) > threshold::least_amplitude)
      lines.push_back({n / wave.turns, amplitude});
  }
  std::sort(lines.begin(), lines.end(),
            [](const Cycle& a, const Cycle& b) { return a.amplitude > b.amplitude; });
  for (const Cycle& line : lines) {
    const auto owner = std::find_if(result.cycles.begin(), result.cycles.end(), [&](Cycle cycle) {
      return std::abs(line.period / cycle.period - 1) < threshold::sidebands(n / cycle.period);
    });
    if (owner != result.cycles.end()) {
      owner->amplitude = std::hypot(owner->amplitude, line.amplitude);
    } else {
      result.cycles.push_back(line);
    }
  }
  result.uses_ranks = series.uses_ranks;
}

/// Multiplies the polynomial 1 + taps[0] z + ... by another whose first term is not 1.
inline void multiply(std::vector<double>& taps, const std::vector<double>& factor) {
  std::vector<double> product(taps.size() + factor.size());
  taps.insert(taps.begin(), 1);
  for (std::size_t i = 0; i < taps.size(); ++i) {
    for (std::size_t k = 0; k < factor.size(); ++k)
      product[i + k] += taps[i] * factor[k] / factor[0];
  }
  taps.assign(product.begin() + 1, product.end());
}

/// The ARMA filter of the model's parts, and the periods of its peaks.
inline void describe_parts(const SpectrumModel& model, const WhitenedPower& data,
                           Analysis& result) {
  std::vector<double> peaks;
  for (std::size_t k = 0; k < model.count; ++k) {
    const double u = model.value[SpectrumModel::place(k)];
    const double size = std::exp(model.value[SpectrumModel::place(k) + 1]);
    const double root = std::exp(u / 2);
    if (model.parts[k] == Part::ar) multiply(result.ar, {1 + root, 1 - root});
    if (model.parts[k] == Part::ma) multiply(result.ma, {1 + root, 1 - root});
    if (model.parts[k] == Part::resonance) {
      multiply(result.ar,
               {1 + root * root + root / size, 2 - 2 * root * root, 1 + root * root - root / size});
      if (size * size > threshold::peak_height) peaks.push_back(2 * pi / knee_frequency(u));
    }
    if (model.parts[k] == Part::peak && 1 + size > threshold::peak_height)
      peaks.push_back(2 * pi / std::exp(u));
  }
  for (double& tap : result.ar) tap = -tap;
  const auto n = static_cast<double>(data.n);
  for (const double turns : data.peaks) peaks.push_back(n / turns);
  for (const double period : peaks) {
    if (period < 2 * result.low_pass) continue;  // the filter's lobes
    // What lies around a harmonic of a cycle or a peak belongs to it.
    const auto owns = [&](double longer) {
      const double ratio = longer / period;
      return std::abs(ratio / std::round(ratio) - 1) < threshold::sidebands(n / period);
    };
    if (std::none_of(result.oscillations.begin(), result.oscillations.end(), owns) &&
        std::none_of(result.cycles.begin(), result.cycles.end(),
                     [&](Cycle cycle) { return owns(cycle.period); }))
      result.oscillations.push_back(period);
  }
}

/// Of the noise, over all bands. Beyond those that were fitted, `total` follows the data.
inline void describe_spectrum(const SpectrumModel& model, const Bands& fitted, const Bands& all,
                              double variance, Analysis& result) {
  SpectrumTable table(all, fitted);
  SpectrumModel base = model;
  base.count = 0;
  table.evaluate(base);
  const PerBand alone(table.main(), table.main() + all.count);
  table.evaluate(model);
  FittedSpectrum& spectrum = result.spectrum;
  double error_sum = 0;
  double steady_sum = 0;
  for (std::size_t b = 0; b < all.count; ++b) {
    const double turns = all.turns[b] * all.n;
    const bool is_fitted =
        turns >= static_cast<double>(fitted.first) && turns <= static_cast<double>(fitted.last);
    const double scale = noise_gain(result.kind, all.turns[b]) / variance;
    const double total = table.total()[b] - all.floor[b];
    double error = 0;
    double wander = 0;
    for (std::size_t k = 0; k < model.count && is_fitted; ++k) {
      const double added = table.slope(SpectrumModel::place(k))[b] * table.total()[b] * scale;
      if (model.parts[k] == Part::white) error = added;
      if (is_wander(model, k)) wander += added;
    }
    spectrum.frequency.push_back(2 * pi * all.turns[b]);
    spectrum.power.push_back(all.power[b] * scale * (is_fitted ? total / table.total()[b] : 1));
    spectrum.total.push_back(is_fitted ? total * scale : spectrum.power.back());
    spectrum.fgn.push_back(alone[b] * scale);
    spectrum.error.push_back(error);
    spectrum.wander.push_back(wander);
    error_sum += all.weight[b] * error;
    steady_sum += all.weight[b] * (spectrum.total.back() - wander);
    if (wander > 0 && (result.wander == 0 || 2 * wander > spectrum.total.back()))
      result.wander = 1 / all.turns[b];
  }
  result.error_share = error_sum / steady_sum;
  result.finest_scale = fitted.last == all.last ? 2 : all.n / static_cast<double>(fitted.last);
}

/// The variance of the fGn that has the base's power in the middle of the headline's periods, over
/// that of the noise.
inline double fgn_share(const Analysis& result) {
  const std::vector<double>& frequency = result.spectrum.frequency;
  const auto middle =
      std::lower_bound(frequency.begin(), frequency.end() - 1,
                       2 * pi / std::sqrt(result.periods.low * result.periods.high));
  return result.spectrum.fgn[static_cast<std::size_t>(middle - frequency.begin())] /
         SpectralDensity(result.hurst).at_turns(Pack<double, 1>(*middle / (2 * pi))).first();
}

/// A line's rise varies by chance with the slowest waves of the noise. A path's drift is no trend.
inline void describe_trend(const Cleaned& series, double deviation, Analysis& result) {
  const FittedSpectrum& spectrum = result.spectrum;
  const auto n = static_cast<double>(series.values.size());
  const double steepest = std::max(0.0, 2 * result.exponent_intervals.rung[2].high - 1);
  const double slowest = (spectrum.total[0] - spectrum.wander[0]) *
                         std::pow(spectrum.frequency[0] * n / (2 * pi), steepest);
  const double rise = series.trend.rise() / deviation;
  const double error = std::sqrt(12 * std::max(slowest, spectrum.fgn[0]) / series.shape.count);
  if (result.kind == Kind::noise &&
      std::abs(rise) > std::max(threshold::least_rise, threshold::rise_errors * error))
    result.rise = rise;
  if (series.trend.is_curved() && result.exponent < 2)
    result.wander = std::max(result.wander, n / 2);
  if (result.wander > 2 * result.periods.low && result.wander < result.periods.high) {
    for (ScalingRange& range : result.ranges)
      range.periods.high =
          std::min(range.periods.high, std::max(result.wander, 2 * range.periods.low));
    result.periods.high = result.wander;
  }
}

/// What a record like this one needs beside its spectrum. `plain` was cleaned without ranks.
inline void describe_record(const ScaledSeries& scaled, const Cleaned& plain, const Cleaned& series,
                            double deviation, Analysis& result) {
  RecordShape& record = result.record;
  record.length = plain.values.size();
  record.unit = deviation * series.unit * scaled.unit;
  for (const Wave& wave : series.waves) {
    record.waves.insert(record.waves.end(), {wave.turns / static_cast<double>(record.length),
                                             wave.cosine / deviation, wave.sine / deviation});
  }
  Gappy values = scaled.values;
  for (const std::size_t t : series.outliers) values[t] = gap;
  const bool is_noise = result.kind == Kind::noise;
  const double level =
      is_noise ? shape_of(values).mean : *std::find_if(values.begin(), values.end(), is_present);
  record.level = level * scaled.unit + scaled.offset;
  if (!result.has(Finding::not_normal)) return;
  if (!is_noise || (result.has(Finding::trend) && !plain.moves.has_ties)) {
    plain.trend.subtract_from(values);
    if (!is_noise) values = differences(values);
    const double offset = (is_noise ? level : 0) - shape_of(values).mean;
    for (double& value : values) value += offset;
  }
  std::vector<double> sample = sample_of(values);
  std::sort(sample.begin(), sample.end());
  for (int k = -64; k <= 64 && !sample.empty(); ++k) {
    const double below = normal_tail(-k / 16.0) * static_cast<double>(sample.size());
    record.quantiles.push_back(sample[static_cast<std::size_t>(below)] * scaled.unit);
  }
}

inline void list_findings(const Scaling& scaling, bool is_normal, bool has_periods,
                          Analysis& result) {
  const SpectrumModel& model = scaling.rivals->believed;
  const auto count = static_cast<double>(result.n);
  const bool has_ranges = result.ranges.size() > 1;
  const bool has_knee = model.has(Part::knee) || model.has(Part::corner) ||
                        (model.has(Part::second_law) && result.wander == 0);
  const bool is_filtered = result.low_pass > 0 || result.high_pass > 0;
  const bool looks_other = std::abs(result.skewness) > threshold::least_skewness ||
                           std::abs(result.kurtosis) > threshold::least_kurtosis;
  const auto matters = [](const std::vector<double>& taps) {
    return std::any_of(taps.begin(), taps.end(),
                       [](double tap) { return std::abs(tap) > threshold::least_tap; });
  };
  const std::array<std::pair<Finding, bool>, 13> conditions{{
      {Finding::too_short, count < threshold::too_short},
      {Finding::gaps, result.missing > 0},
      {Finding::outliers, !result.outliers.empty()},
      {Finding::cycle, !result.cycles.empty()},
      {Finding::trend, result.rise != 0 || !result.shifts.empty() || result.wander > 0},
      {Finding::crossover, has_ranges || result.bend > 0},
      {Finding::oscillation, !result.oscillations.empty()},
      {Finding::filtered, is_filtered},
      {Finding::not_normal, !is_normal && looks_other},
      {Finding::volatility, result.volatility > threshold::least_volatility},
      {Finding::short_range, result.low_pass == 0 && (matters(result.ar) || matters(result.ma) ||
                                                      (has_knee && !has_ranges))},
      {Finding::measurement_error, result.error_share > 0 && result.low_pass == 0},
      {Finding::coarse_only, result.finest_scale > 2 && !has_periods && result.low_pass == 0},
  }};
  if (scaling.misfits) result.findings.insert(result.findings.begin(), Finding::misfit);
  for (const auto& [finding, holds] : conditions) {
    if (holds) result.findings.push_back(finding);
  }
}

}
}
}

#endif
