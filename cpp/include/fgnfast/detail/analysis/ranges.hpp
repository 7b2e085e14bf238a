// The ranges of periods that a fitted spectrum shows, each with its own exponent.
#ifndef FGNFAST_DETAIL_ANALYSIS_RANGES_HPP
#define FGNFAST_DETAIL_ANALYSIS_RANGES_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/analysis.hpp>
#include <fgnfast/detail/analysis/spectrum_fit.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A second law that is steeper than the base shows only at the longest periods.
inline bool is_wander(const SpectrumModel& model, std::size_t k) {
  return is_added(model.parts[k]) && model.parts[k] != Part::white &&
         model.value[SpectrumModel::place(k) + 1] > model.alpha();
}

/// The period at which part k takes over, or 0 if it makes no range of its own.
inline double crossover_of(const SpectrumModel& model, std::size_t k, SpectrumFitter& fitter) {
  const std::size_t i = SpectrumModel::place(k);
  if (model.parts[k] == Part::peak || is_wander(model, k)) return 0;
  if (model.parts[k] == Part::corner) return 2 * pi / std::exp(model.value[i]);
  if (!is_added(model.parts[k])) return 2 * pi / knee_frequency(model.value[i]);
  fitter.table.evaluate(model);
  const double* const share = fitter.table.slope(i);
  const double* const end = share + fitter.bands.count;
  const double* const half = std::find_if(share, end, [](double each) { return each > 0.5; });
  // The sum of two laws that differ little bends over decades.
  const bool is_distinct =
      model.count > 1 || model.alpha() - model.value[i + 1] > 2 * threshold::range_contrast;
  return half == end || !is_distinct
             ? 0
             : 1 / fitter.bands.turns[static_cast<std::size_t>(half - share)];
}

/// From long periods to fine ones. The parts that assume a slope are freed of it, so that each
/// range's exponent is measured. Errors are multiplied by the root of `dispersion`.
inline std::vector<ScalingRange> ranges_of(const SpectrumModel& model, SpectrumFitter& fitter,
                                           double dispersion) {
  const Bands& bands = fitter.bands;
  const double finest = bands.n / static_cast<double>(bands.last);
  std::vector<std::pair<double, std::size_t>> crossovers;
  SpectrumModel freed = model;
  for (std::size_t k = 0; k < model.count; ++k) {
    const double period = crossover_of(model, k, fitter);
    if (period < threshold::range_span * finest) continue;
    crossovers.emplace_back(period, k);
    freed.is_freed[k] = true;
  }
  std::sort(crossovers.rbegin(), crossovers.rend());
  if (!crossovers.empty()) freed = fitter.fit(freed);

  NormalEquations::Row terms{0, 1};  // the parameters whose sum is a range's exponent
  double resonances = 0;
  const auto range_below = [&](double longest) {
    const double exponent =
        std::inner_product(terms.begin(), terms.end(), freed.value.begin(), 2 * resonances);
    const double reach =
        normal_reach(0.95) * fitter.standard_error(freed, terms) * std::sqrt(dispersion);
    return ScalingRange{{finest, longest}, exponent, {exponent - reach, exponent + reach}};
  };
  std::vector<ScalingRange> ranges{range_below(bands.n / static_cast<double>(bands.first))};
  for (const auto& [period, k] : crossovers) {
    if (is_added(freed.parts[k])) {
      terms = {};
      resonances = 0;
    }
    (freed.parts[k] == Part::resonance ? resonances : terms[SpectrumModel::place(k) + 1]) += 1;
    ScalingRange next = range_below(period);
    if (ranges.size() > 1 && ranges.back().periods.high < threshold::range_span * period) {
      next.periods.high = std::sqrt(period * ranges.back().periods.high);  // two bends are one
      ranges.pop_back();
    }
    const bool differs =
        std::abs(next.exponent - ranges.back().exponent) > threshold::range_contrast;
    ranges.back().periods.low = differs ? next.periods.high : finest;
    if (differs) ranges.push_back(next);
    if (is_added(freed.parts[k])) break;  // it hides what the base does beyond
  }
  return ranges;
}

/// The period beyond which a filter has left nothing, if this range lies there; and else 0.
inline double stop_band_of(const Bands& bands, const ScalingRange& range) {
  const double period = std::sqrt(range.periods.low * range.periods.high);
  const auto end = bands.power.begin() + static_cast<std::ptrdiff_t>(bands.count);
  const double top = *std::max_element(bands.power.begin(), end);
  std::size_t b = 0;
  while (b + 1 < bands.count && bands.turns[b] * period < 1) ++b;
  const bool is_stopped = bands.power[b] * threshold::stop_band < top ||
                          range.exponent < min_exponent - threshold::high_pass;
  if (!is_stopped || bands.power[0] * threshold::cliff > top) return 0;
  while (b + 1 < bands.count && bands.power[b] * threshold::cliff < top) ++b;
  return 1 / bands.turns[b];
}

}
}
}

#endif
