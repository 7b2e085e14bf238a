// What the parts and the base of a spectrum count for, and where the fit of a new part starts.
#ifndef FGNFAST_DETAIL_ANALYSIS_PARTS_HPP
#define FGNFAST_DETAIL_ANALYSIS_PARTS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/spectrum_fit.hpp>
#include <utility>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// What a model's parts count for, in parameters.
inline double size_of_parts(const SpectrumModel& model, bool is_counted) {
  double size = 0;
  for (std::size_t k = 0; k < model.count; ++k) {
    const auto own = static_cast<double>(parameters_of(model.parts[k]));
    if (model.parts[k] != Part::white) {
      size += own > 1 ? own + threshold::free_place : own;
    } else {
      size += is_counted ? threshold::white_noise_in_counts
                         : threshold::white_noise(model.base == Base::fbm ? 0 : model.alpha());
    }
  }
  return size;
}

/// Whether a range with this exponent is what a filter leaves of the finer range beside it.
inline bool is_high_passed(double exponent, double finer) {
  return exponent < std::min(0.0, finer - threshold::high_pass);
}

inline double hurst_of_aliases(const SpectrumModel& model) {
  return model.fine_exponent() - sums_of(model.base);
}

inline bool is_mostly_aliases(const SpectrumModel& model) {
  return has_aliases(model.base) && hurst_of_aliases(model) < threshold::mostly_aliases;
}

inline double size_of_base(const SpectrumModel& model, bool is_to_believe) {
  const double exponent = model.fine_exponent();
  if (model.base != Base::fgn && model.base != Base::fbm)
    return model.count == 0 && exponent > threshold::rough_noise ? threshold::other_base
                                                                 : threshold::rare_base;
  if (is_mostly_aliases(model)) {
    const double share = (threshold::mostly_aliases - hurst_of_aliases(model)) /
                         (threshold::mostly_aliases - threshold::only_aliases);
    return threshold::rare_base * (model.count == 0 && is_to_believe ? std::min(share, 1.0) : 1);
  }
  if (model.base == Base::fbm || exponent < threshold::nearly_pink) return 0;
  return model.count == 0 ? threshold::other_base : threshold::pink_with_parts;
}

/// The frequency at which three bands lie most clearly above the model.
inline double highest_excess(const SpectrumModel& model, SpectrumFitter& fitter) {
  const Bands& bands = fitter.bands;
  fitter.table.evaluate(model);
  std::pair<double, double> best{-HUGE_VAL, 0.25};
  for (std::size_t b = 1; b + 1 < bands.count; ++b) {
    double sum = 0;
    for (std::size_t k = b - 1; k <= b + 1; ++k)
      sum += std::sqrt(bands.weight[k]) * std::log(bands.power[k] / fitter.table.total()[k]);
    if (bands.turns[b] * bands.n > bands.slowest_knee) best = std::max(best, {sum, bands.turns[b]});
  }
  return 2 * pi * best.second;
}

/// A start for a fit, with one more part near this frequency.
inline SpectrumModel with_part(SpectrumModel parent, Part part, double frequency,
                               SpectrumFitter& fitter) {
  const Bands& bands = fitter.bands;
  if (part == Part::wander) return parent.with(part, -3, parent.alpha() < 1.2 ? 1.5 : 2.5);
  if (part == Part::peak)
    return parent.with(part, std::log(highest_excess(parent, fitter)), 0.5, 1.5);
  if (part == Part::corner) return parent.with(part, std::log(frequency), 0);
  if (is_added(part)) {
    // It takes over at this frequency, from a base that is steeper for it.
    const double beyond = std::log(frequency / bands.frequency(bands.slowest_knee));
    const double own = part == Part::white ? 0.5 : std::clamp(parent.alpha() - 0.3, -0.5, 2.0);
    parent.value[SpectrumModel::exponent] =
        std::min(parent.alpha() + 0.2, limits_of(parent, SpectrumModel::exponent, bands).high);
    return parent.with(part, -2 * std::abs(parent.alpha() - own) * beyond, own);
  }
  const double place = knee_place(frequency);
  if (part == Part::knee) return parent.with(part, std::max(place, 1.0), 0);
  return parent.with(part, place, part == Part::ar ? 1 : part == Part::ma ? -1 : 0);
}

}
}
}

#endif
