// Takes out of a series what is best dealt with in time: outliers, trend, cycles and skew. It works
// on the values themselves, whatever their exponent: a change to their steps would add a walk.
#ifndef FGNFAST_DETAIL_ANALYSIS_CLEANING_HPP
#define FGNFAST_DETAIL_ANALYSIS_CLEANING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/cycles.hpp>
#include <fgnfast/detail/analysis/moves.hpp>
#include <fgnfast/detail/analysis/trend.hpp>
#include <fgnfast/detail/analysis/whitening.hpp>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The periodogram of series with gaps, for one analysis.
struct Transformer {
  const PeriodogramPlan& plan;
  Scratch& scratch;
  Team team;

  /// From frequency 0 to Nyquist's.
  [[nodiscard]] std::vector<double> power_of(Gappy x) const {
    team.checkpoint();
    const double mean = shape_of(x).mean;
    for (double& value : x) value = or_zero(value - mean);
    const double* const power = plan.powers(x.data(), scratch, team);
    return {power, power + plan.size() / 2 + 1};
  }
};

struct Cleaned {
  Gappy values;
  std::vector<std::size_t> outliers = {};
  std::vector<Wave> waves = {};
  Trend trend = {};
  Shape shape = {};
  /// The whitening filter, and what it leaves.
  std::vector<double> taps = {};
  Shape residual_shape = {};
  /// What was taken out, and what is left, are in these many of the series' units.
  double unit = 1;
  bool uses_ranks = false;
  Moves moves = {};

  /// The trend took the slowest waves with it: a line one, a curve two, and each shift another. So
  /// did a slow cycle.
  [[nodiscard]] std::size_t spent_frequencies() const {
    std::size_t spent = trend.is_curved() ? 2 : 1;
    for (const Wave& wave : waves) {
      const auto turns = static_cast<std::size_t>(std::lround(wave.turns));
      if (turns < threshold::fewest_turns) spent = std::max(spent, turns);
    }
    return spent + trend.shifts.size();
  }
  /// Residuals are all but independent, so the plain test holds for them.
  [[nodiscard]] bool is_normal() const {
    return !(residual_shape.distance_from_normal() > threshold::not_normal(residual_shape.count));
  }
  [[nodiscard]] bool was_clean() const {
    return is_normal() && outliers.empty() && waves.empty() && spent_frequencies() == 1;
  }
  [[nodiscard]] double unpredictable() const { return residual_shape.variance / shape.variance; }
};

/// Each part is fitted again without the others, which disturb its first fit.
inline void refit(Cleaned& series, Team team) {
  for (int round = 0; round < 2; ++round) {
    const double carry = persistence(series.values);
    for (Wave& wave : series.waves) {
      team.checkpoint();
      add_wave(series.values, wave, 1);
      remove_wave(series.values, wave, 0.1, carry);
    }
    remove_trend(series.values, series.trend, persistence(series.values));
  }
}

inline bool remove_cycles(Cleaned& series, const std::vector<double>& power, double carry,
                          Team team) {
  constexpr std::size_t most = 32;
  const std::size_t before = series.waves.size();
  for (const std::size_t line : find_lines(power.data(), series.values.size())) {
    const auto turns = static_cast<double>(line);
    const auto is_near = [&](const Wave& wave) { return std::abs(wave.turns - turns) < 0.6; };
    if (series.waves.size() == most ||
        std::any_of(series.waves.begin(), series.waves.end(), is_near))
      continue;
    team.checkpoint();
    series.waves.push_back({turns});
    remove_wave(series.values, series.waves.back(), 0.7, carry);
  }
  return series.waves.size() > before;
}

/// A cycle of two or three turns has no neighbours to stand over, but it leaves nothing like it.
inline bool remove_slow_cycle(Cleaned& series, const std::vector<double>& power, double carry,
                              const Transformer& transformer) {
  if (power.size() < 48) return false;
  const std::size_t line = power[2] > power[3] ? 2 : 3;
  const auto largest = [](const std::vector<double>& each, std::size_t first) {
    return *std::max_element(&each[first], &each[first + 8]);
  };
  // This spares most series the trial. It asks less, as the line that was fitted first leaks.
  if (power[line] < power[1] || power[line] < threshold::slow_line / 5 * largest(power, 6))
    return false;
  Cleaned trial = series;
  trial.waves.push_back({static_cast<double>(line)});
  remove_wave(trial.values, trial.waves.back(), 0.7, carry);
  for (int round = 0; round < 2; ++round) refit(trial, transformer.team);
  if (trial.waves.back().turns < threshold::fewest_clear_turns ||
      power[line] <
          threshold::slow_line * largest(transformer.power_of(differences(trial.values, carry)), 1))
    return false;
  series = std::move(trial);
  return true;
}

inline bool is_like_path(const Gappy& x) {
  return (1 - persistence(x)) * static_cast<double>(x.size()) * threshold::path_memory < 1;
}

/// Takes out those of the new shifts that last: each has its contrast as its size.
inline bool remove_lasting(Cleaned& series, std::vector<LevelShift> found, double carry) {
  const std::size_t known = series.trend.shifts.size();
  const double burst = threshold::burst_length * static_cast<double>(series.values.size());
  const bool is_path = !found.empty() && is_like_path(series.values);
  while (!found.empty() && known + found.size() <= threshold::most_shifts) {
    Cleaned trial = series;
    std::vector<LevelShift>& shifts = trial.trend.shifts;
    for (const LevelShift& shift : found) shifts.push_back({shift.index, 0});
    remove_trend(trial.values, trial.trend, carry);
    std::vector<LevelShift> lasting;
    for (std::size_t k = 0; k < found.size(); ++k) {
      const auto undoes = [&](const LevelShift& other) {
        return !is_path && std::abs(other.size / found[k].size + 1) < 0.5 &&
               std::abs(static_cast<double>(other.index) - static_cast<double>(found[k].index)) <
                   burst;
      };
      if (shifts[known + k].size / found[k].size > 0.4 &&
          std::none_of(found.begin(), found.end(), undoes))
        lasting.push_back(found[k]);
    }
    if (std::exchange(found, lasting).size() > lasting.size()) continue;
    // Shocks that die away are no shifts: taking them for such leaves a staircase.
    if (!is_path && shape_of(trial.values).variance > shape_of(series.values).variance) break;
    series = std::move(trial);
    return true;
  }
  return false;
}

/// From the jumps of a path to small shifts, which only long windows show.
inline bool remove_shifts(Cleaned& series, const ShiftSearch& search, double carry) {
  const auto remove_at = [&](std::size_t window) {
    return remove_lasting(series, search.find(window, series.trend.shifts), carry);
  };
  if (carry > 0 && remove_at(1)) return true;
  const std::size_t longest = series.values.size() / 16;
  for (std::size_t window = std::min<std::size_t>(32, longest); window >= 6 && window <= longest;
       window *= 4) {
    if (remove_at(window)) return true;
  }
  return false;
}

/// The variance that the value before leaves unexplained.
inline double surprise(const Gappy& x) {
  const double steps = shape_of(differences(x)).variance;
  return steps * (1 - steps / (4 * shape_of(x).variance));
}

/// The series without the curve that fits best, if that takes its leakage with it.
inline std::optional<Cleaned> without_curve(const Cleaned& series, const ShiftSearch& search,
                                            const std::vector<double>& power, double carry,
                                            const Transformer& transformer) {
  if (series.trend.is_curved() || power.size() < 48) return {};
  std::vector<std::optional<double>> origins;
  const auto end = static_cast<double>(series.values.size() - 1);
  for (const bool at_start : {true, false}) {
    if (!search.is_unsettled(at_start)) continue;
    for (const double share : {0.25, 0.05, 0.01, 0.002, 0.0})
      origins.emplace_back(at_start ? -1 - share * end : 1 + (1 + share) * end);
  }
  if (!origins.empty() || power[1] + power[2] > power[3] + power[4] + power[5] + power[6])
    origins.emplace_back();
  std::optional<Cleaned> best;
  double least = 0;
  for (const std::optional<double> origin : origins) {
    transformer.team.checkpoint();
    Cleaned trial = series;
    Trend undone = std::exchange(trial.trend, {{}, 4, series.trend.shifts, origin});
    undone.shifts.clear();
    for (double& coefficient : undone.coefficients) coefficient = -coefficient;
    undone.subtract_from(trial.values);
    remove_trend(trial.values, trial.trend, carry);
    if (carry > 0 && persistence(trial.values) == 0) remove_trend(trial.values, trial.trend, 0);
    if (const double own = surprise(trial.values); !best || own < least) {
      least = own;
      best = std::move(trial);
    }
  }
  if (!best) return {};
  const std::vector<double> left = transformer.power_of(differences(best->values, carry));
  double ratio = 1;
  for (std::size_t j = 3; j <= 6; ++j) ratio *= power[j] / left[j];
  return ratio > std::pow(threshold::curve_leakage, 4) ? std::move(best) : std::nullopt;
}

/// A steep curve passes for shifts, and a shift for a curve: the better fit stays.
inline bool remove_curve_or_shifts(Cleaned& series, const std::vector<double>& power, double carry,
                                   bool tries_curve, const Transformer& transformer) {
  const ShiftSearch search(series.values, series.moves.grain);
  std::optional<Cleaned> curved =
      tries_curve ? without_curve(series, search, power, carry, transformer) : std::nullopt;
  const bool has_shifts = remove_shifts(series, search, carry);
  if (!curved) return has_shifts;
  if (!has_shifts || surprise(curved->values) < surprise(series.values))
    series = std::move(*curved);
  return true;
}

/// Each can hide the others, so the search goes round until it finds nothing more.
inline void remove_structure(Cleaned& series, const Transformer& transformer) {
  constexpr int most_rounds = 5;
  series.moves = moves_of(series.values);
  remove_trend(series.values, series.trend, 0);
  for (int round = 0; round < most_rounds; ++round) {
    const std::size_t outliers = series.outliers.size();
    remove_spikes(series.values, series.moves.grain, series.outliers);
    const double carry = persistence(series.values);
    if (carry > 0) remove_trend(series.values, series.trend, carry);
    const std::vector<double> power = transformer.power_of(differences(series.values, carry));
    const bool has_cycles = remove_cycles(series, power, carry, transformer.team) ||
                            remove_slow_cycle(series, power, carry, transformer);
    const bool has_trend = remove_curve_or_shifts(series, power, carry, !has_cycles, transformer);
    if (!series.uses_ranks && carry == 0)
      remove_extremes(series.values, series.moves.grain, series.outliers);
    if (!has_cycles && !has_trend && series.outliers.size() == outliers) break;
    refit(series, transformer.team);
  }
  series.shape = shape_of(series.values);
  series.taps = whitening_filter(series.values);
  series.residual_shape = shape_of(filtered(series.values, series.taps));
}

/// Ranks undo any rising function of Gaussian noise, and then make it more predictable. They blur
/// a path, or a linear process that is driven by heavy tails, and make it less so. That decides.
inline std::optional<Cleaned> ranked_if_better(const Cleaned& plain, const Gappy& values,
                                               const Transformer& transformer) {
  if (plain.is_normal() || !(plain.shape.variance > 0)) return {};
  const auto rank = [&](Cleaned& series, double deviation) {
    series.uses_ranks = true;
    to_normal_scores(series.values);
    for (double& value : series.values) value *= deviation;
    remove_structure(series, transformer);
  };
  Cleaned ranked{values};
  ranked.outliers = remove_beyond_tail(ranked.values, plain.outliers);
  ranked.unit = std::sqrt(shape_of(ranked.values).variance);
  rank(ranked, 1);
  const auto distance = [](const Cleaned& each) {
    return each.residual_shape.distance_from_normal();
  };
  const bool has_structure = !plain.waves.empty() || !plain.trend.shifts.empty() ||
                             std::abs(plain.trend.rise()) > std::sqrt(plain.shape.variance);
  if (has_structure && !plain.moves.has_ties &&
      !ranked.is_normal()) {  // the structure was added after the skewing
    Cleaned later = plain;
    rank(later, std::sqrt(plain.shape.variance));
    if (distance(later) < distance(ranked)) ranked = std::move(later);
  }
  const double by_chance = 12 / plain.shape.count;
  // The steps of a slow, skewed series grow with its level, though rounding may hide the gain.
  const bool is_slow_and_skewed = std::abs(plain.shape.skewness) > 1 &&
                                  persistence(plain.values) > 0 && !is_like_path(plain.values);
  const bool is_better =
      (is_slow_and_skewed || ranked.unpredictable() < plain.unpredictable() * (1 + by_chance)) &&
      distance(ranked) < distance(plain);
  return is_better ? std::optional(std::move(ranked)) : std::nullopt;
}

}
}
}

#endif
