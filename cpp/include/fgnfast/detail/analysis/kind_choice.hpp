// Whether a series is noise, a path or prices.
#ifndef FGNFAST_DETAIL_ANALYSIS_KIND_CHOICE_HPP
#define FGNFAST_DETAIL_ANALYSIS_KIND_CHOICE_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/rivals.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Whole numbers whose variance is within ten times that of Poisson counts.
inline bool are_small_counts(const double* x, std::size_t n, double variance) {
  double total = 0;
  double count = 0;
  for (std::size_t t = 0; t < n; ++t) {
    if (!is_present(x[t])) continue;
    if (x[t] < 0 || x[t] != std::floor(x[t])) return false;
    total += x[t];
    count += 1;
  }
  return variance < 10 * total / count && variance > total / count / 2;
}

/// The log likelihood of steps in proportion to the level, over that of steps of one size. Their
/// sizes are taken to be exponential, so that a few large ones do not decide.
inline double evidence_for_prices(const Gappy& x, const Gappy& logs) {
  std::array<double, 4> sums{};
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  for (std::size_t t = 1; t < x.size(); ++t) {
    if (std::isnan(x[t] + x[t - 1])) continue;
    lowest = std::min(lowest, logs[t]);
    highest = std::max(highest, logs[t]);
    sums[0] += 1;
    sums[1] += std::abs(x[t] - x[t - 1]);
    sums[2] += std::abs(logs[t] - logs[t - 1]);
    sums[3] += (logs[t] + logs[t - 1]) / 2;
  }
  // Over a narrow range logarithms change nothing, and only lose digits.
  return sums[2] > 0 && highest - lowest > 1e-3 ? sums[0] * std::log(sums[1] / sums[2]) - sums[3]
                                                : 0;
}

/// The deviance by which a cleaned series is better read as a path than as noise.
///
/// White noise with level shifts has the very spectrum of a walk with measurement error, and noise
/// is the limit of ever rougher paths. So a path must also wander: its variance must be well above
/// that of neighbouring points.
inline double evidence_for_path(const Cleaned& levels, const Bands& bands,
                                const Transformer& transformer) {
  constexpr double certain = 100;
  Cleaned steps{differences(levels.values)};
  const Shape shape = shape_of(steps.values);
  if (!(shape.variance > 0)) return shape.count > 0 ? certain : 0;
  const double wandering = 2 * levels.shape.variance / shape.variance;
  if (wandering < 1.7) return -certain;
  if (wandering > 200) return certain;

  // Near the border, a step from the end back to the start lets both readings see the same
  // periodogram. Far from it that step would swamp the others.
  if (wandering < 10) steps.values.front() = levels.values.front() - levels.values.back();
  const double drift = shape_of(steps.values).mean;
  for (double& value : steps.values) value -= drift;
  steps.power = transformer.power_of(steps.values);
  BandPower as_noise(bands, levels, false, transformer);
  BandPower as_path(bands, steps, true, transformer);
  as_path.weight = as_noise.weight;
  double jacobian = 0;
  for (std::size_t b = 0; b < bands.count(); ++b)
    jacobian += 2 * as_noise.weight[b] * std::log(bands.difference_gain[b]);
  // Near the border each reading imitates the other. An AR part explains wandering by itself.
  const double favour = 3 * std::log2(wandering / 2.5);
  Rivals paths(as_path, transformer.team());
  const double hardly_a_path = paths.believed().curve.best().x < 0.04 ? 20 : 0;
  return Rivals(as_noise, transformer.team()).least_within({0, 0.93}, 0) + jacobian +
         std::min(favour, 0.0) - paths.least_within({0.08, 1}, std::max(favour, 0.0)) -
         hardly_a_path;
}

}
}
}

#endif
