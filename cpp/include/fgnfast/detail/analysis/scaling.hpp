// Chooses the band of frequencies that gives the headline, and measures the exponent in it.
#ifndef FGNFAST_DETAIL_ANALYSIS_SCALING_HPP
#define FGNFAST_DETAIL_ANALYSIS_SCALING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/ranges.hpp>
#include <fgnfast/detail/analysis/rivals.hpp>
#include <memory>
#include <optional>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void join(Intervals& nested, const Intervals& other) {
  for (std::size_t k = 1; k < Intervals::rungs; ++k) {
    nested.rung[k] = {std::min(nested.rung[k].low, other.rung[k].low),
                      std::max(nested.rung[k].high, other.rung[k].high)};
  }
}

inline void scale_about(double centre, double factor, Intervals& nested) {
  for (Interval& rung : nested.rung)
    rung = {centre + factor * (rung.low - centre), centre + factor * (rung.high - centre)};
}

/// Whether the interval lies wholly on the other side of 1 than this kind.
inline bool contradicts(Interval exponent, Kind kind) {
  return kind == Kind::noise ? exponent.low >= 1 : exponent.high <= 1;
}

struct Scaling {
  std::unique_ptr<Rivals> rivals;
  Intervals intervals = {};
  Interval own_interval = {};
  /// From long periods to fine ones.
  std::vector<ScalingRange> ranges = {};
  std::size_t headline = 0;
  bool misfits = false;
  bool is_narrow = false;
  /// Periods beyond which the spectrum bends among too few frequencies, or was filtered away.
  double bend = 0;
  double high_pass = 0;

  [[nodiscard]] const Bands& bands() const { return rivals->fitter.bands; }
  [[nodiscard]] double exponent() const { return rivals->believed.alpha(); }
};

class ScalingSearch {
 public:
  ScalingSearch(const WhitenedPower& data, const Prior& prior, Team team)
      : data_(data), prior_(prior), team_(team) {}

  /// One power law through these Fourier frequencies. Its aliases are those of the whole spectrum,
  /// unless that bends.
  [[nodiscard]] Scaling mean_slope(std::size_t first, std::size_t last, std::size_t finest) const {
    const SpectrumModel whole = rivals(data_.first, finest, SpectrumModel::most_parts)->believed;
    const bool bends = std::any_of(whole.parts.data(), whole.parts.data() + whole.count,
                                   [](Part part) { return part < Part::white; });
    Prior prior = prior_;
    prior.base = bends ? Base::fractional : whole.base;
    return measured({std::make_unique<Rivals>(Bands(data_, first, last), 0, prior, team_)}, false);
  }

  /// The longest range that can be measured, and is of the kind that was given.
  [[nodiscard]] Scaling longest_range(std::size_t first, std::size_t last, double high_pass) const {
    if (high_pass > 0) return pass_band(high_pass, last);
    Scaling longest = fitting(first, last);
    const ScalingRange& range = longest.ranges[0];
    if (longest.ranges.size() > 1 && is_high_passed(range.exponent, longest.ranges[1].exponent))
      return pass_band(range.periods.low, last);
    const double stopped = stop_band_of(
        longest.bands().last == last ? longest.bands() : Bands(data_, first, last), range);
    if (stopped > 0) return pass_band(stopped, last);
    if (longest.ranges.size() == 1) return longest;
    const double knee = static_cast<double>(data_.n) / range.periods.low;
    const bool is_bend = knee < 0.99 * longest.bands().slowest_knee;
    const bool is_unwanted = prior_.kind && contradicts(longest.own_interval, *prior_.kind) &&
                             !contradicts(longest.ranges[1].interval, *prior_.kind);
    const double clear =
        std::min(threshold::clear_of_knee(false) * knee, static_cast<double>(last) / 2);
    if (!(is_bend || is_unwanted) || clear < 2 * knee) return longest;
    Scaling finer = fitting(static_cast<std::size_t>(clear), last);
    if (is_unwanted) {
      finer.ranges.insert(finer.ranges.begin(), range);
      finer.headline = 1;
    } else {
      finer.bend = range.periods.low;
      join(finer.intervals, longest.intervals);
    }
    return finer;
  }

 private:
  [[nodiscard]] std::unique_ptr<Rivals> rivals(std::size_t first, std::size_t last,
                                               std::size_t most_parts) const {
    return std::make_unique<Rivals>(Bands(data_, first, last), most_parts, prior_, team_);
  }

  /// What a filter has left below this period. A narrow band shows only the filter's own shape.
  [[nodiscard]] Scaling pass_band(double period, std::size_t last) const {
    const double clear = threshold::clear_of_knee(true) * static_cast<double>(data_.n) / period;
    Scaling result = fitting(std::min(static_cast<std::size_t>(clear), last / 2), last);
    // A steep filter's knee may have been put too far out.
    const double stopped = stop_band_of(Bands(data_, data_.first, last), result.ranges[0]);
    if (stopped > 0 && stopped < period) return pass_band(stopped, last);
    result.high_pass = period;
    if (clear * threshold::band_span > static_cast<double>(last)) {
      result.misfits = result.is_narrow = true;
      Intervals axis;
      axis.rung.fill({min_exponent, max_exponent});
      join(result.intervals, axis);
      result.ranges = {{{result.ranges.back().periods.low, result.ranges[0].periods.high},
                        result.exponent(),
                        result.intervals.ninety_five()}};
    }
    return result;
  }

  /// If even the best spectrum misfits, the highest frequencies are left out, half at a time.
  [[nodiscard]] Scaling fitting(std::size_t first, std::size_t last) const {
    const auto can_halve = [&] { return last / 2 >= 2 * first + threshold::fewest_frequencies; };
    std::unique_ptr<Rivals> best = rivals(first, last, SpectrumModel::most_parts);
    if (best->misfit.errors < threshold::misfit || !can_halve())
      return measured({std::move(best)}, true);
    std::vector<ScalingRange> fine =
        ranges_of(best->believed, best->fitter, best->misfit.dispersion);
    const auto halve = [&] { best = rivals(first, last /= 2, SpectrumModel::most_parts); };
    do halve();
    while (can_halve() && best->misfit.errors > threshold::misfit_goes_on);
    if (can_halve()) halve();  // what only just passes the test may still bend the estimate
    Scaling result = measured({std::move(best)}, true);
    // The rough fit of all frequencies still describes those that were left out.
    for (ScalingRange& range : fine) {
      const ScalingRange& longer = result.ranges.back();
      range.periods.high = std::min(range.periods.high, longer.periods.low);
      if (range.periods.high > threshold::range_span * range.periods.low &&
          std::abs(range.exponent - longer.exponent) > threshold::range_contrast)
        result.ranges.push_back(range);
    }
    return result;
  }

  [[nodiscard]] Scaling measured(Scaling result, bool is_of_long_periods) const {
    Rivals& best = *result.rivals;
    result.intervals = best.own_intervals();
    result.own_interval = result.intervals.ninety_five();
    best.widen_by_rivals(result.intervals);
    result.misfits = best.misfit.errors > threshold::misfit;
    if (result.misfits) widen_for_misfit(result);
    result.ranges =
        ranges_of(best.believed, best.fitter, result.misfits ? best.misfit.dispersion : 1);
    if (result.ranges.size() > 1) widen_for_crossover(result);
    if (is_of_long_periods && (best.believed.count > 0 || !prior_.is_normal || prior_.has_gaps))
      widen_to_long_periods(result);
    result.ranges[0].exponent = result.exponent();
    result.ranges[0].interval = result.intervals.ninety_five();
    return result;
  }

  /// A part that assumes its size lets the fine scales set the exponent. The few frequencies
  /// beyond it cannot vouch for that so closely.
  static void widen_for_crossover(Scaling& result) {
    result.rivals->widen_to_short_memory(result.intervals);
    const double error =
        threshold::least_error / std::sqrt(result.bands().n / result.ranges[0].periods.low);
    Intervals least;
    for (std::size_t k = 0; k < Intervals::rungs; ++k) {
      const double reach = error * static_cast<double>(k) * Intervals::rung_step;
      least.rung[k] = {result.exponent() - reach, result.exponent() + reach};
    }
    join(result.intervals, least);
  }

  /// The many fine scales set the exponent, through a shape that parts, gaps or bent values put in
  /// doubt. The long periods alone need no such shape.
  void widen_to_long_periods(Scaling& result) const {
    const Bands& bands = result.bands();
    const auto last = static_cast<std::size_t>(
        std::min(bands.n / result.ranges[0].periods.low / threshold::clear_of_knee(false),
                 threshold::long_band * static_cast<double>(bands.last)));
    if (last <= bands.first + threshold::fewest_frequencies) return;
    Intervals own = rivals(bands.first, last, 0)->own_intervals();
    scale_about(own.rung[0].low, threshold::long_band_reach, own);
    join(result.intervals, own);
  }

  /// By the scatter about the fit, and to the slopes of the band's two halves.
  void widen_for_misfit(Scaling& result) const {
    scale_about(result.exponent(), std::sqrt(result.rivals->misfit.dispersion), result.intervals);
    const Bands& bands = result.bands();
    const auto middle = static_cast<std::size_t>(
        std::max(bands.slowest_knee,
                 std::sqrt(static_cast<double>(bands.first) * static_cast<double>(bands.last))));
    if (middle + 8 > bands.last) return;
    join(result.intervals, rivals(bands.first, middle, 0)->own_intervals());
    join(result.intervals, rivals(middle, bands.last, 0)->own_intervals());
  }

  const WhitenedPower& data_;
  Prior prior_;
  Team team_;
};

}
}
}

#endif
