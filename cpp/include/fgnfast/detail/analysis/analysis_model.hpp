// The steps of analyze: choose the kind, clean, fit rival spectra, and report.
#ifndef FGNFAST_DETAIL_ANALYSIS_ANALYSIS_MODEL_HPP
#define FGNFAST_DETAIL_ANALYSIS_ANALYSIS_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/description.hpp>
#include <fgnfast/detail/analysis/kind_choice.hpp>
#include <fgnfast/detail/likelihood/likelihood_fit.hpp>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class AnalysisModel final : public Model<Analysis> {
 public:
  AnalysisModel(std::size_t n, const AnalysisOptions& options, Team team)
      : options_(options), periodogram_(checked_points(n, min_points + 1), team), bands_(n) {}

  [[nodiscard]] std::size_t size() const override { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const override {
    return periodogram_.bytes() + 16 * sizeof(double) * bands_.padded();
  }
  [[nodiscard]] std::size_t relative_cost() const override { return 100; }
  void reserve(Scratch& scratch, Team team) const override {
    periodogram_.reserve(scratch, team);
    scratch.series.reserve<double>(size());
  }

  Analysis fit(const double* x, Scratch& scratch, Team team) const override {
    const Transformer transformer(periodogram_, scratch, team);
    Analysis result{};
    ScaledSeries values = read(x, result);
    std::optional<ScaledSeries> logs = logarithms(x);
    const double for_prices = logs ? evidence_for_prices(values.values, logs->values) : 0;
    const bool are_prices = for_prices > 0;
    Cleaned levels = clean_as(Kind::noise, logs && are_prices ? *logs : values, transformer);
    choose_kind(levels.shape.variance > 0 ? evidence_for_path(levels, bands_, transformer) : 0,
                for_prices, result);

    ScaledSeries& scaled = result.kind == Kind::price && logs ? *logs : values;
    const bool is_cleaned = result.kind == Kind::noise && !are_prices;
    const Cleaned noise =
        is_cleaned ? std::move(levels) : clean_as(result.kind, scaled, transformer);
    require_noise(noise, result.kind);
    BandPower data(bands_, noise, result.kind != Kind::noise, transformer);
    const double variance = noise.given_shape.variance * scaled.unit * scaled.unit;
    data.is_counted = result.kind == Kind::noise && are_small_counts(x, size(), variance);
    fit_spectrum(noise, scaled, data, team, result);
    return result;
  }

 private:
  /// Up to this length the exact likelihood is clearly better than Whittle's, and cheap.
  static constexpr std::size_t short_length = 1024;

  struct ScaledSeries {
    Gappy values;
    double unit = 1;
  };

  /// Checked, and scaled by a power of two to a size near 1.
  ScaledSeries read(const double* x, Analysis& result) const {
    double largest = 0;
    for (std::size_t t = 0; t < size(); ++t) {
      if (!(x[t] > 0 && x[t] < HUGE_VAL))
        check_usable(x[t], options_.kind.value_or(Kind::noise), options_.gaps, t);
      largest = std::max(largest, or_zero(std::abs(x[t])));
    }
    ScaledSeries scaled{{x, x + size()},
                        std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000))};
    for (double& value : scaled.values) value /= scaled.unit;
    const std::size_t present = count_present(scaled.values);
    result.missing = size() - present;
    if (present <= min_points) {
      throw std::invalid_argument("x has " + std::to_string(present) +
                                  " values outside its gaps, but at least " +
                                  std::to_string(min_points + 1) + " are needed");
    }
    const double first = *std::find_if(x, x + size(), is_present);
    if (std::none_of(x, x + size(),
                     [first](double value) { return is_present(value) && value != first; }))
      throw std::invalid_argument("x is constant, so it has no Hurst parameter");
    return scaled;
  }

  [[nodiscard]] std::optional<ScaledSeries> logarithms(const double* x) const {
    if (std::any_of(x, x + size(), [](double value) { return value <= 0; })) return std::nullopt;
    ScaledSeries logs{{x, x + size()}};
    const double largest =
        std::accumulate(x, x + size(), 0.0, [](double a, double b) { return std::fmax(a, b); });
    const double shift = std::clamp(std::ilogb(largest), -1000, 1000) * ln_2;
    for (double& value : logs.values) value = std::log(value) - shift;
    return logs;
  }

  static Cleaned clean_as(Kind kind, const ScaledSeries& scaled, const Transformer& transformer) {
    Gappy values = scaled.values;
    std::vector<std::size_t> outliers;
    remove_spikes(values, outliers);
    return clean(kind == Kind::noise ? scaled.values : differences(values), outliers, transformer);
  }

  void choose_kind(double for_path, double for_prices, Analysis& result) const {
    const double clear = 3 + 80 / std::sqrt(static_cast<double>(size()));
    const Kind summed = for_prices > 0 ? Kind::price : Kind::path;
    result.suggested_kind = for_path > 0 ? summed : Kind::noise;
    result.is_kind_clear = std::abs(for_path) > clear;
    result.kind = options_.kind.value_or(result.suggested_kind);
    result.other_kind = result.kind != result.suggested_kind ? result.suggested_kind
                        : for_path > 0                       ? Kind::noise
                                                             : summed;
    // Over a narrow range a path and prices have the same H, and it does not matter which it is.
    const bool is_same_sum =
        result.kind != Kind::noise && for_path > 0 && std::abs(for_prices) < 10;
    const bool is_contradicted =
        result.kind != result.suggested_kind && result.is_kind_clear && !is_same_sum;
    if (options_.kind ? is_contradicted : !result.is_kind_clear)
      result.findings.push_back(Finding::ambiguous_kind);
  }

  static void require_noise(const Cleaned& noise, Kind kind) {
    if (noise.shape.count < min_points) {
      throw std::invalid_argument("x has too few " +
                                  std::string(kind == Kind::noise ? "" : "neighbouring ") +
                                  "values outside its gaps to be analysed: use mle");
    }
    // The series was scaled to about 1, so this is the level of its rounding errors.
    const double rounding = noise.waves.empty() ? 1e-30
                                                : 1e-12 * std::pow(noise.waves[0].cosine, 2) +
                                                      1e-12 * std::pow(noise.waves[0].sine, 2);
    if (!(noise.shape.variance * noise.unit * noise.unit > rounding))
      throw std::invalid_argument(
          "x is a smooth curve or repeats exactly, so it has no Hurst parameter");
  }

  void fit_spectrum(const Cleaned& noise, const ScaledSeries& scaled, BandPower& data, Team team,
                    Analysis& result) const {
    constexpr std::size_t fewest_frequencies = 48;
    constexpr double misfit_to_halve = 2.8;
    constexpr double misfit_to_go_on = 1.7;
    std::optional<Rivals> rivals(std::in_place, data, team);
    const auto can_halve = [&] {
      return data.end() >= 2 * (fewest_frequencies + noise.trend.shifts.size());
    };
    const auto halve = [&] {
      data.halve();
      rivals.emplace(data, team);
    };
    if (can_halve() && rivals->misfit() > misfit_to_halve) {
      do halve();
      while (can_halve() && rivals->misfit() > misfit_to_go_on);
      // What only just passes the test may still bend the estimate.
      if (can_halve()) halve();
      result.finest_scale = static_cast<double>(size()) / static_cast<double>(data.end());
    } else if (result.missing > 0 || size() <= short_length) {
      use_exact_profile(noise, scaled, result.kind, *rivals, team);
    }
    describe(noise, scaled.unit, data, *rivals, result);
  }

  void use_exact_profile(const Cleaned& noise, const ScaledSeries& scaled, Kind kind,
                         Rivals& rivals, Team team) const {
    // A path that needed no cleaning also knows the sum of the steps across each gap.
    const bool is_whole_path = kind != Kind::noise && !noise.uses_ranks && noise.outliers.empty() &&
                               noise.waves.empty() && noise.trend.shifts.empty();
    const LikelihoodOptions options{
        is_whole_path ? Kind::path : Kind::noise, true, {}, false, 1, {}, 1e-5};
    if (noise.shape.count <= min_points || !noise.trend.shifts.empty()) return;
    std::vector<double> memory(Observations::memory_for(size(), options));
    const Observations data((is_whole_path ? scaled.values : noise.values).data(), size(), options,
                            memory.data());
    const Estimate start{rivals.plain().curve.best().x, 0.7 / std::sqrt(noise.shape.count), 0, 0,
                         false};
    Scratch scratch;
    LikelihoodFit exact(data, options, start, scratch, team);
    exact.refine_interval();
    rivals.use_exact(exact.curve(), noise.volatility);
  }

  AnalysisOptions options_;
  PeriodogramPlan periodogram_;
  Bands bands_;
};

}
}
}

#endif
