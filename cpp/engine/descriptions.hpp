// The core's results as records. The names are those of the Python results' fields.
#ifndef FGNFAST_ENGINE_DESCRIPTIONS_HPP
#define FGNFAST_ENGINE_DESCRIPTIONS_HPP

#include <cmath>
#include <fgnfast/analysis.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <fgnfast/fluctuation.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <fgnfast/tests_of_fit.hpp>

#include "options.hpp"
#include "records.hpp"

namespace engine {

inline void add_test(Records& record, std::string_view statistic, std::string_view pvalue,
                     const fgnfast::FitTest& test) {
  record.share(statistic, test.statistic);
  record.share(pvalue, test.pvalue);
}

/// As many numbers as the field "_profile_intervals" has. Only this file knows their order.
inline constexpr std::size_t interval_numbers = 2 * fgnfast::Intervals::rungs;

inline Values to_numbers(const fgnfast::Intervals& intervals) {
  Values numbers;
  numbers.reserve(interval_numbers);
  for (const fgnfast::Interval& interval : intervals.rung)
    numbers.insert(numbers.end(), {interval.low, interval.high});
  return numbers;
}

inline fgnfast::Intervals to_intervals(const double* numbers) {
  fgnfast::Intervals intervals;
  for (std::size_t k = 0; k < intervals.rung.size(); ++k)
    intervals.rung[k] = {numbers[2 * k], numbers[2 * k + 1]};
  return intervals;
}

/// As much of an estimate as its intervals need. `profile` is from to_numbers, or null.
inline fgnfast::Estimate estimate_for_intervals(double hurst, double standard_error,
                                                const double* profile) {
  fgnfast::Estimate estimate{hurst, standard_error, 0, 0, false};
  if (profile != nullptr) estimate.profile_intervals = to_intervals(profile);
  return estimate;
}

inline void describe_estimate(const fgnfast::Estimate& found, Records& record) {
  record.add("hurst", found.hurst);
  record.add("stderr", found.standard_error);
  record.add("std", found.standard_deviation);
  record.share("n", found.n);
  record.add("at_bound", found.at_bound);
}

inline void describe_whittle(const fgnfast::Estimate& found, Records& record) {
  describe_estimate(found, record);
  record.add("fit_pvalue", found.fit_pvalue);
}

inline void describe_farima(const fgnfast::FarimaEstimate& found, Records& record) {
  describe_whittle(found, record);
  record.add("d", found.process.d);
  record.add("ar", found.process.ar);
  record.add("ma", found.process.ma);
  record.add("ar_stderr", found.ar_standard_errors);
  record.add("ma_stderr", found.ma_standard_errors);
}

inline void describe_fluctuation(const fgnfast::Fluctuation& found, Records& record) {
  describe_estimate(found, record);
  found.alpha.size() == 1 ? record.add("alpha", found.alpha[0]) : record.add("alpha", found.alpha);
  record.share("scales", found.scales);
  record.add("fluctuation", found.fluctuation);
}

/// For the estimators that take gaps, so that each series has an n of its own: "used".
inline void describe_profiled(const fgnfast::Estimate& found, Records& record) {
  describe_estimate(found, record);
  record.add("used", std::isnan(found.hurst) ? 0 : found.n);
  record.add("_profile_intervals",
             to_numbers(found.profile_intervals.value_or(fgnfast::Intervals{})));
}

inline void describe_likelihood(const fgnfast::LikelihoodEstimate& found, Records& record) {
  describe_profiled(found, record);
  record.add("error_std", found.error_standard_deviation);
  record.add("error_pvalue", found.error_pvalue);
  record.add("coefficients", found.coefficients);
  record.add("coefficient_stderr", found.coefficient_standard_errors);
}

inline void describe_analysis(const fgnfast::Analysis& found, Records& record) {
  describe_profiled(found, record);
  record.add_ragged("findings", found.findings);
  record.add("kind", found.kind);
  record.add("other_kind", found.other_kind);
  record.add("is_kind_clear", found.is_kind_clear);
  record.add("missing", found.missing);
  record.add_ragged("outliers", found.outliers);
  record.add_ragged("cycle_periods", found.cycles, &fgnfast::Cycle::period);
  record.add_ragged("cycle_amplitudes", found.cycles, &fgnfast::Cycle::amplitude);
  record.add("rise", found.rise);
  record.add_ragged("shift_indices", found.shifts, &fgnfast::LevelShift::index);
  record.add_ragged("shift_sizes", found.shifts, &fgnfast::LevelShift::size);
  record.add("wander", found.wander);
  record.add("skewness", found.skewness);
  record.add("kurtosis", found.kurtosis);
  record.add("uses_ranks", found.uses_ranks);
  record.add("volatility", found.volatility);
  record.add_ragged("ar", found.ar);
  record.add_ragged("ma", found.ma);
  record.add("error_share", found.error_share);
  record.add("finest_scale", found.finest_scale);
  record.add_ragged("spectrum_frequency", found.spectrum.frequency);
  record.add_ragged("spectrum_power", found.spectrum.power);
  record.add_ragged("spectrum_total", found.spectrum.total);
  record.add_ragged("spectrum_fgn", found.spectrum.fgn);
  record.add_ragged("spectrum_error", found.spectrum.error);
  record.add_ragged("spectrum_wander", found.spectrum.wander);
  record.add_ragged("profile_hurst", found.profile_hurst);
  record.add_ragged("profile", found.profile);
  record.add("exponent", found.exponent);
  record.add("_exponent_intervals", to_numbers(found.exponent_intervals));
  record.add_ragged("own_interval", Values{found.own_interval.low, found.own_interval.high});
  record.add_ragged("periods", Values{found.periods.low, found.periods.high});
  Values ranges;
  for (const auto& [periods, exponent, interval] : found.ranges)
    ranges.insert(ranges.end(), {periods.low, periods.high, exponent, interval.low, interval.high});
  record.add_ragged("ranges", ranges);
  record.add("bend", found.bend);
  record.add("low_pass", found.low_pass);
  record.add("high_pass", found.high_pass);
  record.add("is_rounded", found.is_rounded);
  record.add("is_narrow", found.is_narrow);
  record.add_ragged("oscillations", found.oscillations);
  record.add("record_length", found.record.length);
  record.add("record_level", found.record.level);
  record.add("record_unit", found.record.unit);
  record.add_ragged("record_waves", found.record.waves);
  record.add_ragged("record_quantiles", found.record.quantiles);
}

}

#endif
