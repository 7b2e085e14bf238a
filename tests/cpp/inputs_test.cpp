#include <array>
#include <fgnfast/fgnfast.hpp>
#include <functional>
#include <memory>
#include <numeric>

#include "check.hpp"

namespace {

std::vector<double> running_sum(const std::vector<double>& noise) {
  std::vector<double> path(noise.size() + 1, 0.0);
  std::partial_sum(noise.begin(), noise.end(), path.begin() + 1);
  return path;
}

/// figure_of(series...) gives a number.
template <class Function>
void takes_every_input(const Function& figure_of) {
  const std::vector<float> floats = fgnfast::fgn<float>(200, 0.7, 1);
  const std::vector<double> doubles(floats.begin(), floats.end());
  std::array<double, 200> array{};
  std::copy(doubles.begin(), doubles.end(), array.begin());
  const double expected = figure_of(doubles);
  CHECK(figure_of(floats) == expected);
  CHECK(figure_of(array) == expected);
  CHECK(figure_of(doubles.data(), doubles.size()) == expected);
  CHECK(figure_of(floats.data(), floats.size()) == expected);
  CHECK(check::refuses("x is a null pointer",
                       [&] { figure_of(static_cast<const float*>(nullptr), floats.size()); }));
}

template <class Options, class Function>
void reads_every_kind(const Function& estimate, double from_noise = 1e-6) {
  const std::vector<double> noise = fgnfast::fgn(300, 0.3, 2, {fgnfast::Method::exact});
  const std::vector<double> path = running_sum(noise);
  std::vector<double> prices(path.size());
  std::transform(path.begin(), path.end(), prices.begin(),
                 [](double value) { return 50 * std::exp(value / 100); });
  const auto as = [&](fgnfast::Kind kind, const auto& x) {
    Options options;
    options.kind = kind;
    return fgnfast::Estimate(estimate(x, options));
  };
  const double of_path = as(fgnfast::Kind::path, path).hurst;
  CHECK(check::near(of_path, as(fgnfast::Kind::noise, noise).hurst, from_noise));
  CHECK(check::near(as(fgnfast::Kind::price, prices).hurst, of_path, 1e-6));
  CHECK(as(fgnfast::Kind::path, path).n == noise.size());
  CHECK(check::refuses("not positive at index 0", [&] { as(fgnfast::Kind::price, path); }));
  std::vector<double> line(300);
  for (std::size_t t = 0; t < line.size(); ++t) line[t] = 1e4 + 0.1 * static_cast<double>(t);
  CHECK(check::refuses("straight line", [&] { as(fgnfast::Kind::path, line); }));
  CHECK(check::refuses("straight line", [&] {
    as(fgnfast::Kind::path, std::vector<float>(line.begin(), line.end()));
  }));
}

}

#define FIGURE(name, member) [](const auto&... x) { return fgnfast::name(x...) member; }
#define WITH_OPTIONS(name) \
  [](const auto& x, const auto& options) { return fgnfast::name(x, options); }

TEST(every_function_takes_pointers_and_ranges_of_either_type) {
  takes_every_input(FIGURE(whittle, .hurst));
  takes_every_input(FIGURE(mle, .hurst));
  takes_every_input(FIGURE(maximum_likelihood, .hurst));
  takes_every_input(FIGURE(local_whittle, .hurst));
  takes_every_input(FIGURE(abry_veitch, .hurst));
  takes_every_input(FIGURE(farima_whittle, .hurst));
  takes_every_input(FIGURE(dfa, .hurst));
  takes_every_input(FIGURE(analyze, .hurst));
  takes_every_input(FIGURE(variance_time, .hurst));
  takes_every_input(FIGURE(rescaled_range, .hurst));
  takes_every_input(FIGURE(periodogram, [3]));
  takes_every_input(FIGURE(anderson_darling, +0));
  takes_every_input(FIGURE(beran_test, .pvalue));
  takes_every_input(FIGURE(stationarity_test, .pvalue));
  takes_every_input([](const auto&... x) { return fgnfast::Prediction(x..., 5).mean().back(); });
  fgnfast::WhittleEstimator plan(50);
  takes_every_input([&](const auto&... x) { return fgnfast::rolling(plan, x..., 3).back().hurst; });
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): it is what is tested
  const double array[56] = {1, 5, 2, 8, 3, 1, 4};
  CHECK(fgnfast::rolling(plan, array).size() == 7);
  CHECK(fgnfast::rolling(plan, array, 3).size() == 3);
}

TEST(every_estimator_reads_paths_and_prices) {
  reads_every_kind<fgnfast::WhittleOptions>(WITH_OPTIONS(whittle));
  reads_every_kind<fgnfast::MleOptions>(WITH_OPTIONS(mle));
  reads_every_kind<fgnfast::LikelihoodOptions>(WITH_OPTIONS(maximum_likelihood));
  reads_every_kind<fgnfast::LocalWhittleOptions>(WITH_OPTIONS(local_whittle));
  reads_every_kind<fgnfast::AbryVeitchOptions>(WITH_OPTIONS(abry_veitch));
  reads_every_kind<fgnfast::FarimaOptions>(WITH_OPTIONS(farima_whittle));
  reads_every_kind<fgnfast::DfaOptions>(WITH_OPTIONS(dfa));
  // It fits a path's own spectrum, not its steps', so the two agree to Whittle's standard error.
  reads_every_kind<fgnfast::AnalysisOptions>(WITH_OPTIONS(analyze), 0.035);
}

TEST(what_converted_to_a_vector_or_a_pointer_still_does) {
  const std::vector<double> x = fgnfast::fgn(100, 0.7, 1);
  const double expected = fgnfast::whittle(x).hurst;
  CHECK(fgnfast::whittle({x.begin(), x.end()}).hurst == expected);
  CHECK(fgnfast::whittle(std::cref(x)).hurst == expected);
  fgnfast::Estimate (*const function)(const double*, std::size_t, const fgnfast::WhittleOptions&,
                                      const fgnfast::Execution&) = fgnfast::whittle;
  CHECK(function(x.data(), x.size(), {}, {}).hurst == expected);
  CHECK(check::refuses("null pointer", [] { fgnfast::whittle(nullptr, 100); }));
  CHECK(check::refuses("x has 3 points", [] { fgnfast::mle({1.0, 2.0, 4.0}); }));
}

TEST(a_buffer_that_converts_to_a_pointer_is_not_copied) {
  struct Owner {
    std::unique_ptr<std::vector<double>> values;
    operator const double*() { return values->data(); }
  } owner{std::make_unique<std::vector<double>>(fgnfast::fgn(100, 0.7, 1))};
  const double expected = fgnfast::whittle(*owner.values).hurst;
  fgnfast::WhittleEstimator plan(100);
  CHECK(fgnfast::whittle(owner, 100).hurst == expected);
  CHECK(plan.estimate(owner).hurst == expected);
  CHECK(plan.estimate({owner.values->data()}).hurst == expected);
  CHECK(fgnfast::periodogram(owner, 100) == fgnfast::periodogram(*owner.values));
}

TEST(a_window_that_cannot_be_used_has_no_interval) {
  std::vector<double> x = fgnfast::fgn(41, 0.7, 1);
  x[0] = std::numeric_limits<double>::quiet_NaN();
  fgnfast::LikelihoodEstimator plan(40);
  const auto windows = fgnfast::rolling(plan, x);
  CHECK(std::isnan(windows[0].confidence_interval().high));
  CHECK(windows[1].confidence_interval().high > windows[1].hurst);
}

TEST(a_batch_of_float_paths_equals_its_rows_and_names_a_bad_one) {
  const std::vector<double> sums = running_sum(fgnfast::fgn(1000, 0.6, 3));
  std::vector<float> paths(sums.begin(), sums.end());
  fgnfast::WhittleOptions options;
  options.kind = fgnfast::Kind::path;
  fgnfast::WhittleEstimator plan(50, options);
  paths[260] = std::numeric_limits<float>::quiet_NaN();
  std::vector<fgnfast::Estimate> found(20);
  const fgnfast::Rows<const float> rows{paths.data(), found.size()};
  plan.estimate_usable(rows, found.data(), plan.workspace());
  for (std::size_t row = 0; row < found.size(); ++row) {
    CHECK(std::isnan(found[row].hurst) == (row == 5));
    if (row != 5) CHECK(found[row].hurst == plan.estimate(&paths[50 * row]).hurst);
  }
  CHECK(check::refuses("NaN at index 10",
                       [&] { plan.estimate(rows, found.data(), plan.workspace()); }));
  CHECK(check::refuses("the plan is for 50", [&] { plan.estimate(paths); }));
  CHECK(check::refuses("x has 16 points, but at least 17",
                       [&] { fgnfast::whittle(paths.data(), 16, options); }));
}

TEST(intervals_use_the_normal_quantiles) {
  CHECK(check::near(fgnfast::normal_reach(0.95), 1.959963984540054, 1e-14));
  CHECK(check::near(fgnfast::normal_reach(0.5), 0.6744897501960817, 1e-14));
  const fgnfast::Interval interval =
      fgnfast::Estimate{0.9, 0.1, 1, 100, false}.confidence_interval();
  CHECK(check::near(interval.low, 0.9 - 0.1959963984540054, 1e-14));
  CHECK(interval.high == 1.0);
  const auto profiled = fgnfast::maximum_likelihood(fgnfast::fgn(40, 0.8, 1));
  CHECK(
      check::near(profiled.confidence_interval().low, profiled.intervals.ninety_five().low, 1e-12));
  CHECK(check::refuses("level must", [] { fgnfast::normal_reach(95); }));
}

TEST(an_interval_survives_a_copy_into_an_estimate) {
  const std::vector<double> x = fgnfast::fgn(60, 0.85, 1, {fgnfast::Method::exact});
  const fgnfast::Analysis analysis = fgnfast::analyze(x);
  const fgnfast::LikelihoodEstimate full = fgnfast::maximum_likelihood(x);
  const std::vector<fgnfast::Estimate> copies{static_cast<const fgnfast::Estimate&>(analysis),
                                              static_cast<const fgnfast::Estimate&>(full)};
  for (const double level : {0.5, 0.95, 0.999}) {
    CHECK(copies[0].confidence_interval(level).low == analysis.confidence_interval(level).low);
    CHECK(copies[1].confidence_interval(level).high == full.confidence_interval(level).high);
    const fgnfast::Interval plain = fgnfast::mle(x).confidence_interval(level);
    CHECK(check::near(plain.low, full.confidence_interval(level).low, 1e-9));
    CHECK(check::near(plain.high, full.confidence_interval(level).high, 1e-9));
  }
  CHECK(std::abs(full.hurst - 1.96 * full.standard_error - full.confidence_interval().low) > 0.002);
}

TEST(analyze_refuses_a_line_of_any_kind) {
  std::vector<double> line(300);
  for (std::size_t t = 0; t < line.size(); ++t) line[t] = 1e4 + 0.1 * static_cast<double>(t);
  const std::vector<float> floats(line.begin(), line.end());
  CHECK(check::refuses("straight line", [&] { fgnfast::analyze(line); }));
  CHECK(check::refuses("straight line", [&] { fgnfast::analyze(floats); }));
  CHECK(check::refuses("straight line", [&] { fgnfast::analyze(floats, {fgnfast::Kind::noise}); }));
}

TEST(missing_ends_change_no_analysis) {
  std::vector<double> x = fgnfast::fgn(500, 0.7, 1, {fgnfast::Method::exact});
  x[100] = 40;
  std::vector<double> padded(900, std::numeric_limits<double>::quiet_NaN());
  std::copy(x.begin(), x.end(), padded.begin() + 300);
  const fgnfast::Analysis whole = fgnfast::analyze(x);
  const fgnfast::Analysis found = fgnfast::analyze(padded, {std::nullopt, true});
  CHECK(found.hurst == whole.hurst);
  CHECK(found.findings == whole.findings);
  CHECK(found.outliers == std::vector<std::size_t>{400});
}

TEST(messages_use_the_names_of_the_cpp_interface) {
  const std::vector<double> x = fgnfast::fgn(100, 0.7, 1);
  CHECK(check::refuses("tolerance must", [&] { fgnfast::mle(x, {0}); }));
  CHECK(check::refuses("first_octave < last_octave", [&] { fgnfast::abry_veitch(x, {3, 2}); }));
  CHECK(check::refuses("Method::paxson", [] {
    fgnfast::fgn(10, 0.7, 1, {fgnfast::Method::exact, fgnfast::Approximation::paxson});
  }));
}
