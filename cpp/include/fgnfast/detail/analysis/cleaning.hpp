// Takes out of a series what is best dealt with in time: outliers, trend, cycles and skew.
#ifndef FGNFAST_DETAIL_ANALYSIS_CLEANING_HPP
#define FGNFAST_DETAIL_ANALYSIS_CLEANING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/cycles.hpp>
#include <fgnfast/detail/analysis/outliers.hpp>
#include <fgnfast/detail/analysis/trend.hpp>
#include <fgnfast/detail/analysis/whitening.hpp>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The periodogram of series with gaps, for one analysis.
class Transformer {
 public:
  Transformer(const PeriodogramPlan& plan, Scratch& scratch, Team team)
      : plan_(plan), scratch_(scratch), team_(team) {}

  [[nodiscard]] Team team() const { return team_; }

  /// From frequency 0 to Nyquist's, of value(t). It lasts until the next call.
  template <class Value>
  [[nodiscard]] const double* power(const Value& value) const {
    team_.checkpoint();
    auto* const filled = scratch_.series.reserve<double>(plan_.size());
    for (std::size_t t = 0; t < plan_.size(); ++t) filled[t] = value(t);
    return plan_.powers(filled, scratch_, team_);
  }

  [[nodiscard]] std::vector<double> power_of(const Gappy& centred) const {
    const double* const values = power([&](std::size_t t) { return or_zero(centred[t]); });
    return {values, values + plan_.size() / 2 + 1};
  }

 private:
  const PeriodogramPlan& plan_;
  Scratch& scratch_;
  Team team_;
};

struct Cleaned {
  Gappy values;
  std::vector<std::size_t> outliers = {};
  std::vector<Wave> waves = {};
  Trend trend = {};
  /// The periodogram of `values`.
  std::vector<double> power = {};
  Shape shape = {};
  /// That of `values` before any ranks were taken.
  Shape given_shape = {};
  Shape residual_shape = {};
  double unpredictable = 1;
  double volatility = 1;
  /// What was taken out, and what is left, are in these many of the series' units.
  double unit = 1;
  bool uses_ranks = false;

  /// The trend took the slowest waves with it: a line one, a curve two, and each shift another.
  [[nodiscard]] std::size_t spent_frequencies() const {
    return (trend.is_curved ? 2 : 1) + trend.shifts.size();
  }

  /// Residuals are all but independent, so the plain test holds for them.
  [[nodiscard]] bool is_normal() const {
    return residual_shape.distance_from_normal() < 18 + 60 / std::sqrt(residual_shape.count);
  }

  void measure() {
    const Whitened whitened = whiten(values);
    shape = shape_of(values);
    residual_shape = whitened.shape;
    unpredictable = whitened.unpredictable;
    volatility = volatility_factor(whitened.residuals);
  }
};

/// Adds the new lines of `series.power` to its waves. Each wave is then fitted again without the
/// others and the trend, which disturb its first fit.
inline bool remove_cycles(Cleaned& series, Team team) {
  constexpr std::size_t most = 32;
  const std::size_t before = series.waves.size();
  const std::vector<std::size_t> lines = find_lines(series.power.data(), series.values.size());
  for (const std::size_t line : lines) {
    const auto turns = static_cast<double>(line);
    const auto is_near = [&](const Wave& wave) { return std::abs(wave.turns - turns) < 0.6; };
    if (series.waves.size() == most ||
        std::any_of(series.waves.begin(), series.waves.end(), is_near))
      continue;
    team.checkpoint();
    series.waves.push_back({turns});
    remove_wave(series.values, series.waves.back(), 0.7);
  }
  return series.waves.size() > before;
}

inline void refit(Cleaned& series, Team team) {
  for (int round = 0; round < 2; ++round) {
    remove_trend(series.values, series.trend);
    for (Wave& wave : series.waves) {
      team.checkpoint();
      add_wave(series.values, wave, 1);
      remove_wave(series.values, wave, 0.1);
    }
  }
  remove_trend(series.values, series.trend);
}

/// Each of the three can hide the others, so the search goes round until it finds nothing more.
inline void remove_structure(Cleaned& series, const Transformer& transformer) {
  constexpr int most_rounds = 4;
  remove_trend(series.values, series.trend);
  for (int round = 0; round <= most_rounds; ++round) {
    series.power = transformer.power_of(series.values);
    if (round == most_rounds) break;
    const std::size_t outliers = series.outliers.size();
    const bool has_cycles = remove_cycles(series, transformer.team());
    const bool has_shifts = find_shifts(series.values, series.trend.shifts);
    const bool has_curve = !has_shifts && !series.trend.is_curved && shows_curve(series.power);
    series.trend.is_curved = series.trend.is_curved || has_curve;
    const bool has_more = has_cycles || has_shifts || has_curve;
    if (has_more) refit(series, transformer.team());
    if (!series.uses_ranks) remove_extremes(series.values, series.outliers);
    if (series.outliers.size() > outliers) {
      refit(series, transformer.team());
    } else if (!has_more) {
      break;
    }
  }
  series.measure();
}

/// Ranks undo any rising function of Gaussian noise, and then make it more predictable. They blur
/// a linear process that is driven by heavy tails, and then make it less so. That decides.
/// `outliers` are those that are known already.
inline Cleaned clean(Gappy values, const std::vector<std::size_t>& outliers,
                     const Transformer& transformer) {
  Cleaned plain{values, outliers};
  for (const std::size_t index : outliers) plain.values[index] = gap;
  remove_structure(plain, transformer);
  plain.given_shape = plain.shape;
  if (plain.is_normal() || !(plain.shape.variance > 0)) return plain;

  Cleaned ranked{std::move(values)};
  ranked.outliers = remove_beyond_tail(ranked.values, plain.outliers);
  ranked.uses_ranks = true;
  ranked.unit = std::sqrt(shape_of(ranked.values).variance);
  to_normal_scores(ranked.values);
  remove_structure(ranked, transformer);
  const bool has_structure = !plain.waves.empty() || !plain.trend.shifts.empty() ||
                             std::abs(plain.trend.rise) > std::sqrt(plain.shape.variance);
  if (has_structure && !ranked.is_normal()) {  // the structure was added after the skewing
    Cleaned later = plain;
    const double deviation = std::sqrt(plain.shape.variance);
    later.uses_ranks = true;
    to_normal_scores(later.values);
    for (double& value : later.values) value *= deviation;
    remove_structure(later, transformer);
    if (later.residual_shape.distance_from_normal() < ranked.residual_shape.distance_from_normal())
      ranked = std::move(later);
  }
  const double by_chance = 12 / plain.shape.count;
  if (!(ranked.unpredictable < plain.unpredictable * (1 + by_chance))) return plain;
  ranked.given_shape = plain.shape;
  return ranked;
}

}
}
}

#endif
