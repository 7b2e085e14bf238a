#include <complex>
#include <fgnfast/fgnfast.hpp>
#include <numeric>
#include <random>
#include <sstream>

#include "check.hpp"

TEST(periodograms_equal_a_direct_sum) {
  for (const std::size_t n : {3U, 16U, 35U, 101U, 256U, 663U, 1009U, 2018U}) {
    const auto x = fgnfast::fgn(n, 0.6, n, {fgnfast::Method::exact});
    const auto power = fgnfast::periodogram(x.data(), n);
    CHECK(power.size() == (n - 1) / 2);
    for (std::size_t j = 1; j <= power.size(); j += 1 + n / 300) {
      std::complex<double> sum = 0;
      for (std::size_t t = 0; t < n; ++t) {
        sum += x[t] * std::polar(1.0, 2 * std::acos(-1.0) * static_cast<double>(j * t % n) /
                                          static_cast<double>(n));
      }
      CHECK(check::near(power[j - 1], std::norm(sum) / static_cast<double>(n), 1e-11));
    }
  }
}

TEST(whittle_gives_the_values_of_the_python_reference) {
  const fgnfast::Estimate estimate = fgnfast::whittle(fgnfast::fgn(32768, 0.8, 7));
  CHECK(check::near(estimate.hurst, 0.81299684, 1e-6));
  CHECK(check::near(estimate.standard_error, 0.00368233, 1e-7));
  CHECK(check::near(estimate.standard_deviation, 1.0301974, 1e-5));
  CHECK(estimate.n == 32768);
  CHECK(!estimate.at_bound);
  const fgnfast::Estimate of_a_path = fgnfast::whittle(fgnfast::fbm(1000, 0.8, 7));
  CHECK(of_a_path.at_bound);
  CHECK(of_a_path.hurst == fgnfast::max_hurst);
}

TEST(batches_and_workers_change_no_estimate) {
  constexpr std::size_t n = 512;
  constexpr std::size_t rows = 300;
  auto x = fgnfast::fgn(n * rows, 0.7, 1);
  fgnfast::WhittleEstimator plan(n);
  std::vector<fgnfast::Estimate> estimates(rows);
  plan.estimate({x.data(), rows}, estimates.data(), plan.workspace(), {2});
  for (std::size_t row = 0; row < rows; ++row)
    CHECK(estimates[row].hurst == plan.estimate(&x[row * n]).hurst);
  CHECK(fgnfast::whittle(x, {}, {2}).hurst == fgnfast::whittle(x).hurst);
  x[200 * n + 5] = std::nan("");
  std::size_t faulty = 0;
  try {
    plan.estimate({x.data(), rows}, estimates.data(), plan.workspace(), {2});
  } catch (const fgnfast::InvalidSeries& error) {
    faulty = error.row();
  }
  CHECK(faulty == 200);
}

TEST(estimation_refuses_bad_series) {
  CHECK(check::refuses("at least 16", [] { fgnfast::whittle({1, 2, 3}); }));
  CHECK(check::refuses("constant", [] { fgnfast::whittle(std::vector<double>(50, 0.1)); }));
  CHECK(check::refuses("infinite value at index 0",
                       [] { fgnfast::whittle(std::vector<double>(50, HUGE_VAL)); }));
}

TEST(the_other_estimators_give_the_values_of_the_python_reference) {
  const auto x = fgnfast::fgn(333, 0.7, 1, {fgnfast::Method::exact});
  CHECK(check::near(fgnfast::mle(x).hurst, 0.73232865, 1e-6));
  CHECK(check::near(fgnfast::local_whittle(x).hurst, 0.76798879, 1e-6));
  CHECK(check::near(fgnfast::abry_veitch(x).hurst, 0.75960592, 1e-6));
  const auto fit = fgnfast::farima_whittle(fgnfast::farima(1000, {0.2, {-0.5}}, 1), {1, 0});
  CHECK(check::near(fit.hurst, 0.7134533, 1e-6));
  CHECK(check::near(fit.process.ar[0], -0.50926575, 1e-6));
  CHECK(fgnfast::farima_whittle(x, {2, 2}).ma_standard_errors.size() == 2U);
}

TEST(panels_reproduce_a_direct_sum) {
  std::mt19937_64 engine(2);
  std::exponential_distribution<double> exponential;
  for (const std::size_t count : {1U, 32U, 33U, 49U, 511U, 100001U}) {
    const fgnfast::detail::Panels panels(count);
    std::vector<double> ordinates(count);
    double direct = 0;
    for (std::size_t j = 1; j <= count; ++j) {
      ordinates[j - 1] = exponential(engine);
      direct += ordinates[j - 1] * std::pow(static_cast<double>(j), -0.9);
    }
    fgnfast::detail::Panels::Weights weights;
    panels.project(ordinates.data(), weights);
    double projected = 0;
    for (std::size_t i = 0; i < panels.nodes().size(); ++i)
      projected += weights[i] * std::pow(panels.nodes()[i], -0.9);
    CHECK(check::near(projected / direct, 1, 1e-9));
  }
}

TEST(brent_finds_smooth_and_kinked_minima) {
  const auto smooth = fgnfast::brent_minimize([](double x) { return std::exp(x) - 2 * x; }, 0, 3);
  CHECK(check::near(smooth.argument, std::log(2), 1e-7));
  CHECK(!smooth.at_bound);
  CHECK(smooth.evaluations < 15);  // golden sections alone would need 36
  for (int step = 1; step < 100; ++step) {
    const double place = step / 100.0;
    const auto kinked =
        fgnfast::brent_minimize([&](double x) { return std::abs(x - place); }, 0, 1, 1e-10);
    CHECK(check::near(kinked.argument, place, 1e-10));
    const auto misled = fgnfast::brent_minimize([&](double x) { return std::cosh(x - place); }, 0,
                                                1, 1e-6, fgnfast::Guess{2 - 3 * place, 0.01});
    CHECK(check::near(misled.argument, place, 1e-6));
  }
}

TEST(brent_reports_bounds_and_refuses_nonsense) {
  const auto falling = fgnfast::brent_minimize([](double x) { return -x; }, 0, 1);
  CHECK(falling.at_bound);
  CHECK(falling.argument == 1);
  CHECK(!fgnfast::brent_minimize([](double x) { return (x - 1e-5) * (x - 1e-5); }, 0, 1).at_bound);
  CHECK(check::refuses(
      "NaN", [] { fgnfast::brent_minimize([](double x) { return std::sqrt(-x); }, 0, 1); }));
  CHECK(
      check::refuses("bounds", [] { fgnfast::brent_minimize([](double x) { return x; }, 1, 0); }));
}

TEST(the_likelihood_of_white_noise_with_gaps_is_least_squares) {
  // At H = 1/2 a prediction is the mean of the observed values, and no recursion is needed to say
  // so.
  std::vector<double> x = fgnfast::fgn(100, 0.5, 1);
  x[0] = x[50] = x[51] = std::nan("");
  double mean = 0;
  for (const double value : x) mean += std::isnan(value) ? 0 : value / 97;
  const fgnfast::Prediction prediction(x.data(), x.size(), 2,
                                       {fgnfast::Kind::noise, 0.5, std::nullopt, 1.0});
  CHECK(check::near(prediction.mean()[50], mean, 1e-12));
  CHECK(check::near(prediction.standard_deviation()[101], std::sqrt(1 + 1.0 / 97), 1e-12));
  std::vector<double> paths(2 * prediction.size());
  prediction.sample_at(1, 0, {paths.data(), 2}, {2});
  CHECK(paths[7] == x[7]);
  CHECK(paths[50] != paths[prediction.size() + 50]);
  CHECK(check::refuses("NaN at index 0", [&] { fgnfast::maximum_likelihood(x); }));
  CHECK(fgnfast::maximum_likelihood(x, {fgnfast::Kind::noise, true}).n == 97U);
}

TEST(a_path_at_uneven_times_with_a_trend_and_error) {
  const std::vector<double> whole = fgnfast::fbm(600, 0.7, 1, 600);
  fgnfast::LikelihoodOptions options{fgnfast::Kind::path, false, {}, false, 1};
  std::vector<double> kept;
  std::vector<double> gappy = whole;
  for (std::size_t t = 0; t < whole.size(); ++t) {
    if (t % 7 == 3 || t % 11 == 5) {
      gappy[t] = std::nan("");
    } else {
      kept.push_back(whole[t]);
      options.times.push_back(static_cast<double>(t));
    }
  }
  const auto timed = fgnfast::maximum_likelihood(kept, options);
  CHECK(check::near(
      timed.hurst,
      fgnfast::maximum_likelihood(gappy, {fgnfast::Kind::path, true, {}, false, 1}).hurst, 1e-6));
  CHECK(check::near(timed.hurst, 0.7, 4 * timed.standard_error));
  CHECK(timed.coefficient_standard_errors.size() == 2U);
  kept.resize(60);
  const auto noisy = fgnfast::maximum_likelihood(kept, {fgnfast::Kind::path, false, {}, true});
  CHECK(noisy.intervals.ninety_five().low <= noisy.hurst);
}

TEST(analyze_finds_what_was_added) {
  std::vector<double> x = fgnfast::fgn(1500, 0.7, 1, {fgnfast::Method::exact});
  const double plain = fgnfast::whittle(x).hurst;
  for (std::size_t t = 0; t < x.size(); ++t)
    x[t] += 2 * std::sin(static_cast<double>(t) / 2) + (t < 600 ? 0 : 9);
  x[100] = 50;
  x[200] = std::nan("");
  const fgnfast::Analysis found = fgnfast::analyze(x, {std::nullopt, true});
  CHECK(found.kind == fgnfast::Kind::noise);
  CHECK(found.outliers == std::vector<std::size_t>{100});
  CHECK(check::near(found.cycles.at(0).period, 4 * std::acos(-1.0), 0.01));
  CHECK(found.shifts.at(0).index == 600U);
  CHECK(found.has(fgnfast::Finding::gaps));
  CHECK(check::near(found.hurst, plain, 0.01));
  std::vector<double> prices = fgnfast::fbm(500, 0.5, 1, 9);
  for (double& value : prices) value = std::exp(value);
  CHECK(fgnfast::analyze(prices).kind == fgnfast::Kind::price);
}

TEST(analyze_gives_each_range_and_prints) {
  std::vector<double> x = fgnfast::fgn(8192, 0.5, 1, {fgnfast::Method::exact});
  for (std::size_t t = 1; t < x.size(); ++t) x[t] += 0.95 * x[t - 1];
  const fgnfast::Analysis found = fgnfast::analyze(x);
  CHECK(found.ranges.size() == 2U);
  CHECK(check::near(found.ranges.at(0).exponent, 1.5, 0.08));
  CHECK(found.exponent_interval(0.999).low < 0.5);
  CHECK(0.5 < found.exponent_interval(0.999).high);
  CHECK(check::near(fgnfast::analyze(x, {std::nullopt, false, {4, 16}}).exponent, 1.5, 0.1));
  std::ostringstream text;
  text << found;
  CHECK(text.str().find("kind = noise  n = 8192\nrange: exponent = 1.") != std::string::npos);
  CHECK(text.str().find("findings: crossover short_range") != std::string::npos);
}

TEST(analyze_survives_short_and_odd_series) {
  std::mt19937_64 engine(3);
  for (const std::size_t n : {17U, 18U, 33U, 97U, 104U}) {
    std::vector<double> rows(4 * n);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto draw = static_cast<double>(engine() % 1000);
      const std::array<double, 4> kinds{draw > 900 ? 1.0 : 0.0, std::exp(draw / 20),
                                        draw < 500 ? std::nan("") : draw,
                                        static_cast<double>(i % 3)};
      rows[i] = kinds[i / n];
    }
    fgnfast::Analyzer plan(n, {std::nullopt, true});
    std::vector<fgnfast::Analysis> found(4);
    plan.estimate_usable({rows.data(), 4}, found.data(), plan.workspace(), {2});
    for (const fgnfast::Analysis& each : found)
      CHECK(std::isnan(each.hurst) == std::isnan(each.standard_error));
  }
}

TEST(rolling_equals_the_estimate_of_each_window) {
  auto x = fgnfast::fgn(300, 0.7, 1, {fgnfast::Method::exact});
  x[250] = std::nan("");
  for (const std::size_t window : {16U, 67U, 100U, 134U}) {
    fgnfast::WhittleEstimator plan(window);
    const auto found = fgnfast::rolling(plan, x.data(), x.size(), 3, {2});
    CHECK(found.size() == (300 - window) / 3 + 1);
    for (std::size_t k = 0; k < found.size(); ++k) {
      const bool holds_nan = 3 * k <= 250 && 3 * k + window > 250;
      CHECK(std::isnan(found[k].hurst) == holds_nan);
      if (!holds_nan) CHECK(found[k].hurst == plan.estimate(&x[3 * k]).hurst);
    }
  }
}

TEST(rolling_over_prices_refuses_only_the_windows_that_grow_at_one_rate) {
  const auto returns = fgnfast::fgn(200, 0.7, 1);
  std::vector<double> prices{100};
  for (std::size_t t = 0; t < returns.size(); ++t)
    prices.push_back(prices.back() * (t >= 80 && t < 130 ? 1.003 : std::exp(returns[t] / 100)));
  fgnfast::WhittleOptions options;
  options.kind = fgnfast::Kind::price;
  fgnfast::WhittleEstimator plan(41, options);
  const auto found = fgnfast::rolling(plan, prices);
  for (std::size_t k = 0; k < found.size(); ++k) {
    const bool is_line = k >= 80 && k <= 90;
    CHECK(std::isnan(found[k].hurst) == is_line);
    if (!is_line) CHECK(found[k].hurst == plan.estimate(&prices[k]).hurst);
  }
}

TEST(an_unusable_window_has_fields_of_the_usual_sizes) {
  auto x = fgnfast::fgn(65, 0.7, 1);
  x[0] = std::nan("");
  fgnfast::DfaEstimator dfa(64);
  const auto slopes = fgnfast::rolling(dfa, x);
  CHECK(slopes[0].scales == slopes[1].scales);
  CHECK(std::isnan(slopes[0].alpha.at(0)));
  CHECK(slopes[0].fluctuation.size() == slopes[1].fluctuation.size());
  fgnfast::LikelihoodEstimator likelihood(64);
  CHECK(std::isnan(fgnfast::rolling(likelihood, x)[0].coefficients.at(0)));
  fgnfast::FarimaEstimator farima(64, {1, 0});
  CHECK(std::isnan(fgnfast::rolling(farima, x)[0].process.ar.at(0)));
}

TEST(dfa_of_a_ramp_is_what_a_line_leaves_of_a_parabola) {
  std::vector<double> x(203);
  std::iota(x.begin(), x.end(), 0.0);
  const fgnfast::Fluctuation found = fgnfast::dfa(x, {{3, 10, 49, 203}, 1, true, {2, 0}});
  for (std::size_t i = 0; i < found.fluctuation.size(); ++i) {
    const double squared = std::pow(found.scales[i % 4], 2);
    CHECK(check::near(found.fluctuation[i], std::sqrt((squared - 1) * (squared - 4) / 720), 1e-8));
  }
  CHECK(found.at_bound);
  const auto noise = fgnfast::dfa(fgnfast::fgn(5000, 0.3, 1, {fgnfast::Method::exact}), {{}, 3});
  CHECK(check::near(noise.hurst, 0.3, 4 * noise.standard_error));
}
