// The steps of analyze: read, clean, measure the exponent, and report. The kind follows from the
// exponent.
#ifndef FGNFAST_DETAIL_ANALYSIS_ANALYSIS_MODEL_HPP
#define FGNFAST_DETAIL_ANALYSIS_ANALYSIS_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/description.hpp>
#include <fgnfast/detail/analysis/kind_choice.hpp>
#include <fgnfast/detail/analysis/pass_band.hpp>
#include <fgnfast/detail/estimation/differencing.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class AnalysisModel final : public EstimatorCore<Analysis> {
 public:
  AnalysisModel(std::size_t n, const AnalysisOptions& options, Team team)
      : options_(options), periodogram_(checked_points(n, min_points + 1), team) {
    if (has_periods()) static_cast<void>(asked_band(2));
  }

  [[nodiscard]] std::size_t size() const override { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const override { return periodogram_.bytes(); }
  [[nodiscard]] std::size_t relative_cost() const override { return 100; }
  void reserve(Scratch& scratch, Team team) const override { periodogram_.reserve(scratch, team); }

  Analysis fit(const double* x, Scratch& scratch, Team team) const override {
    const Transformer transformer{periodogram_, scratch, team};
    const ScaledSeries values = read(x);
    const std::optional<ScaledSeries> logs = logarithms(values);
    const double for_prices = logs ? evidence_for_prices(values.values, logs->values) : 0;
    const std::optional<Kind> given = options_.kind;
    if (given == Kind::price && !logs)
      refuse_x("spans so many powers of ten that its logarithm underflows");
    if (logs && (given ? given == Kind::price
                       : for_prices > threshold::likely_prices &&
                             may_be_prices(*logs, for_prices, transformer))) {
      Analysis result = analysis_of(*logs, Kind::price, for_prices, transformer, has_periods());
      if (result.kind == Kind::price) return result;
    }
    return analysis_of(values, Kind::path, for_prices, transformer, has_periods());
  }

 private:
  /// Checked, and scaled by a power of two to a size near 1.
  ScaledSeries read(const double* x) const {
    for (std::size_t t = 0; t < size(); ++t) {
      if (!(x[t] > 0 && x[t] < HUGE_VAL))
        check_usable(x[t], options_.kind.value_or(Kind::noise), options_.gaps, t);
    }
    ScaledSeries scaled{{x, x + size()}};
    scaled.fills = remove_fills(scaled.values);
    const double largest = largest_below(scaled.values, HUGE_VAL);
    scaled.unit = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
    for (double& value : scaled.values) value /= scaled.unit;
    const std::size_t present = count_present(scaled.values);
    if (present <= min_points) {
      refuse_x("has " + std::to_string(present) + " values outside its gaps, but at least " +
               std::to_string(min_points + 1) + " are needed");
    }
    const double first = *std::find_if(x, x + size(), is_present);
    if (std::none_of(x, x + size(),
                     [first](double value) { return is_present(value) && value != first; }))
      refuse_x("is constant, so it has no Hurst parameter");
    if (options_.kind.value_or(Kind::noise) != Kind::noise && present < size() &&
        count_present(differences(scaled.values)) < min_points) {
      refuse_x("has too few neighbouring values outside its gaps to be analysed: use mle");
    }
    return scaled;
  }

  [[nodiscard]] bool has_periods() const {
    return !std::isnan(options_.periods.low) || !std::isnan(options_.periods.high);
  }

  /// Whatever periods are asked for, prices must be a path at the longest.
  [[nodiscard]] bool may_be_prices(const ScaledSeries& logs, double for_prices,
                                   const Transformer& transformer) const {
    return may_be_path(logs.values) &&
           (!has_periods() ||
            analysis_of(logs, Kind::price, for_prices, transformer, false).kind == Kind::price);
  }

  /// The first and last Fourier frequency of the periods that were asked for.
  [[nodiscard]] std::pair<std::size_t, std::size_t> asked_band(std::size_t lowest) const {
    const auto [shortest, longest] = options_.periods;
    if (shortest <= 0 || longest <= 0 || shortest >= longest)
      throw std::invalid_argument("periods must be positive, with the shortest first");
    const auto n = static_cast<double>(size());
    const double first = std::fmax(std::ceil(n / longest), static_cast<double>(lowest));
    const double last = std::fmin(n / shortest, static_cast<double>(periodogram_.count()));
    if (last - first + 1 < threshold::fewest_asked) {
      refuse_x("has fewer than " + as_text(threshold::fewest_asked) +
               " frequencies within these periods: widen them. It shows periods of 2 to " +
               as_text(n / static_cast<double>(lowest), 4) + " points");
    }
    return {static_cast<std::size_t>(first), static_cast<std::size_t>(last)};
  }

  /// Rounding hides the frequencies above these.
  static std::size_t resolved_frequencies(const Cleaned& series) {
    const bool is_rounded = series.moves.onward > 0 && persistence(series.values) > 0;
    return is_rounded ? std::max(threshold::frequencies_per_move * series.moves.onward,
                                 threshold::fewest_frequencies)
                      : series.values.size();
  }

  static void require_noise(const Cleaned& series) {
    // The series was scaled to about 1, so this is the level of its rounding errors.
    double rounding = 1e-30;
    for (const Wave& wave : series.waves)
      rounding += 1e-12 * (wave.cosine * wave.cosine + wave.sine * wave.sine);
    if (!(series.shape.variance * series.unit * series.unit > rounding) ||
        series.residual_shape.variance == 0 || series.shape.count < min_points)
      refuse_x(
          "is a smooth curve or repeats exactly, or changes at only a few points, so it has no "
          "Hurst parameter");
  }

  /// `summed` is the kind that the series has if it is a path.
  [[nodiscard]] Analysis analysis_of(const ScaledSeries& scaled, Kind summed, double for_prices,
                                     const Transformer& transformer, bool is_asked) const {
    Cleaned plain{scaled.values, scaled.fills};
    remove_structure(plain, transformer);
    const std::optional<Cleaned> ranked = ranked_if_better(plain, scaled.values, transformer);
    const Cleaned& series = ranked ? *ranked : plain;
    require_noise(series);
    WhitenedPower data(series, transformer);
    const std::size_t last = periodogram_.count();
    const auto [low_pass, high_pass] = pass_band_of(Bands(data, data.first, last));
    const auto passed = static_cast<std::size_t>(
        threshold::past_cliff * static_cast<double>(size()) / std::max(low_pass, 1.0));
    data.leave_out_lines(series, std::min(passed, data.power.size() - 1));
    const Prior prior{
        options_.kind,     series.shape.count / 2, are_small_counts(scaled, plain),
        plain.was_clean(), plain.is_normal(),      count_present(scaled.values) < size()};
    const ScalingSearch search(data, prior, transformer.team);
    const Bands all(data, data.first, last);
    const std::size_t resolved = resolved_frequencies(plain);
    const std::size_t finest = std::min({passed, resolved, last});
    const auto band = is_asked ? asked_band(data.first) : std::pair(data.first, finest);
    const Scaling scaling = is_asked ? search.mean_slope(band.first, band.second, finest)
                                     : search.longest_range(band.first, band.second, high_pass);

    Analysis result{};
    result.kind = options_.kind.value_or(scaling.exponent() > 1 ? summed : Kind::noise);
    result.missing = size() - count_present(scaled.values) - scaled.fills.size();
    judge_kind(scaling, options_.kind, for_prices, result);
    const auto shape_of_noise = [&](const Cleaned& each) {
      return result.kind == Kind::noise ? each.shape : shape_of(differences(each.values));
    };
    const Shape noise = shape_of_noise(series);
    const Shape given = ranked ? shape_of_noise(plain) : noise;
    result.n = static_cast<std::size_t>(noise.count);
    result.skewness = given.skewness;
    result.kurtosis = given.kurtosis;
    result.low_pass = low_pass;
    result.is_rounded = resolved < last;
    result.volatility = data.volatility(scaling.bands().last / 2);
    describe_scaling(scaling, result);
    describe_spectrum(scaling.rivals->believed, scaling.bands(), all, noise.variance, result);
    describe_cleaning(series, std::sqrt(noise.variance), result);
    describe_parts(scaling.rivals->believed, data, result);
    describe_trend(series, std::sqrt(noise.variance), result);
    result.standard_deviation =
        std::sqrt(fgn_share(result) * noise.variance) * series.unit * scaled.unit;
    list_findings(scaling, plain.is_normal(), is_asked, result);
    describe_record(scaled, plain, series, std::sqrt(noise.variance), result);
    return result;
  }

  AnalysisOptions options_;
  PeriodogramPlan periodogram_;
};

}
}
}

#endif
