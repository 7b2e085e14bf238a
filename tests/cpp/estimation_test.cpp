#include <complex>
#include <fgnfast/fgnfast.hpp>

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
  CHECK(estimate.n == 32768 && !estimate.at_bound);
  const fgnfast::Estimate of_a_path = fgnfast::whittle(fgnfast::fbm(1000, 0.8, 7));
  CHECK(of_a_path.at_bound && of_a_path.hurst == fgnfast::max_hurst);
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
