#include <complex>
#include <fgnfast/fgnfast.hpp>
#include <random>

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
