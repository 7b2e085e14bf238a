// What is computed from one series without a plan: its noise, its plots and the tests of fit.
#include <fgnfast/periodogram.hpp>
#include <fgnfast/scaling.hpp>
#include <fgnfast/tests_of_fit.hpp>

#include "descriptions.hpp"
#include "engine.hpp"

namespace engine {
namespace {

fgnfast::FitTestOptions model_of(const Options& options) {
  fgnfast::FitTestOptions model{options.get<fgnfast::Kind>("kind")};
  if (options.get<bool>("farima"))
    model.farima = {options.get<std::size_t>("ar_order"), options.get<std::size_t>("ma_order")};
  return model;
}

Values noise_of(const OneSeries& series, const Request& request, std::size_t minimum) {
  return fgnfast::detail::noise_of(series.x, request.n, request.options.get<fgnfast::Kind>("kind"),
                                   minimum, series.precision);
}

Values noise_to_test(const OneSeries& series, const Request& request, std::size_t parts) {
  return fgnfast::detail::noise_to_test({series.x, request.n}, model_of(request.options), parts,
                                        series.precision);
}

/// Long enough for the model to be fitted to each of so many "parts".
void noise(const OneSeries& series, const Request& request, Records& record) {
  const Values values = noise_to_test(series, request, request.options.get<std::size_t>("parts"));
  fgnfast::detail::Series::checked(values.data(), values.size());
  record.start().add("noise", values);
}

void periodogram(const OneSeries& series, const Request& request, Records& record) {
  const Values values = noise_of(series, request, fgnfast::min_periodogram_points);
  record.start().add("power", fgnfast::periodogram(values, request.execution));
  record.add("n", values.size());
}

void variance_time(const OneSeries& series, const Request& request, Records& record) {
  const fgnfast::VarianceTime plot = fgnfast::variance_time(
      noise_of(series, request, fgnfast::min_scaling_points), request.execution);
  record.start().add("sizes", plot.sizes);
  record.add("variances", plot.variances);
  record.add("fitted", plot.fitted);
  record.add("hurst", plot.hurst);
  record.add("slope_hurst", plot.slope_hurst);
}

void rescaled_range(const OneSeries& series, const Request& request, Records& record) {
  const fgnfast::RescaledRange plot = fgnfast::rescaled_range(
      noise_of(series, request, fgnfast::min_scaling_points), request.execution);
  record.start().add("sizes", plot.sizes);
  record.add("ratios", plot.ratios);
  record.add("hurst", plot.hurst);
}

void add_normality(const OneSeries& series, const Request& request, const Values& values,
                   const fgnfast::detail::FittedProcess* process, Records& record) {
  const double distance = fgnfast::anderson_darling(
      series.sorted == nullptr ? values.data() : series.sorted, values.size(), request.execution);
  add_test(
      record, "normality_statistic", "normality_pvalue",
      fgnfast::detail::normality_of(values, distance, process, *series.kept, request.execution));
}

void independent_normality(const OneSeries& series, const Request& request, Records& record) {
  add_normality(series, request, noise_to_test(series, request, 1), nullptr, record.start());
}

/// Whittle's estimate, and each test that the options name.
void fit_and_test(const OneSeries& series, const Request& request, Records& record) {
  const Options& wanted = request.options;
  const Values values = noise_to_test(series, request, 1);
  const fgnfast::detail::SpectralFit fit(values, model_of(wanted).farima, request.execution);
  describe_farima(fit.estimate, record.start());
  if (wanted.get<bool>("beran")) add_test(record, "beran_statistic", "beran_pvalue", fit.beran());
  if (wanted.get<bool>("coarse_scales")) {
    add_test(record, "coarse_scales_statistic", "coarse_scales_pvalue",
             fit.coarse_scales(request.execution));
  }
  if (wanted.get<bool>("normality")) add_normality(series, request, values, &fit.process, record);
  if (const auto claimed = wanted.get<std::optional<double>>("hurst"))
    add_test(record, "hurst_statistic", "hurst_pvalue",
             fgnfast::hurst_test(fit.estimate, *claimed));
  if (!wanted.get<bool>("spectrum")) return;
  record.add("power", fit.power);
  record.add("density", fit.density);
}

/// A record for each half.
void stationarity(const OneSeries& series, const Request& request, Records& records) {
  const fgnfast::detail::Halves halves = fgnfast::detail::compare_halves(
      noise_to_test(series, request, 2), model_of(request.options).farima, request.execution);
  for (const fgnfast::FarimaEstimate* half : {&halves.first, &halves.second}) {
    describe_farima(*half, records.start());
    records.add("used", half->n);
    add_test(records, "stationarity_statistic", "stationarity_pvalue", halves.test);
  }
}

}

extern "C" Statistic FGNFAST_JOIN(engine_statistic_, FGNFAST_ISA)(std::string_view name) {
  return named<Statistic>(name, {{"noise", noise},
                                 {"periodogram", periodogram},
                                 {"variance_time", variance_time},
                                 {"rescaled_range", rescaled_range},
                                 {"independent_normality", independent_normality},
                                 {"fit_and_test", fit_and_test},
                                 {"stationarity", stationarity}});
}

}
