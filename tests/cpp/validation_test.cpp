#include <fgnfast/fgnfast.hpp>

#include "check.hpp"

TEST(statistics_give_the_values_of_the_python_reference) {
  const auto x = fgnfast::fgn(333, 0.7, 1, {fgnfast::Method::exact});
  CHECK(check::near(fgnfast::anderson_darling(x.data(), x.size()), 0.48866163, 1e-6));
  CHECK(check::near(fgnfast::variance_time(x.data(), x.size()).hurst, 0.67503006, 1e-6));
  CHECK(check::near(fgnfast::rescaled_range(x.data(), x.size()).hurst, 0.67380587, 1e-6));
  std::vector<double> covariance(400);
  for (std::size_t k = 0; k < covariance.size(); ++k)
    covariance[k] = fgnfast::autocovariance(static_cast<double>(k), 0.7);
  const auto simulated = fgnfast::simulate_anderson_darling(covariance, x.size(), 300, 1, {2});
  CHECK(check::near(simulated[0], fgnfast::anderson_darling(x.data(), x.size()), 0.03));
  const std::vector<double> power{1, 2, 3};
  const std::vector<double> flat(3, 5.0);
  CHECK(check::near(fgnfast::beran_statistic(power.data(), flat.data(), 3),
                    (7.0 / 6 - 2) * std::sqrt(3) / 2, 1e-14));
}

TEST(the_gridded_statistic_follows_the_true_one) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto x = fgnfast::fgn(4096, 0.9, seed, {fgnfast::Method::exact});
    CHECK(
        check::near(fgnfast::gridded_anderson_darling(x) / fgnfast::anderson_darling(x), 1, 0.03));
  }
}

// A Gaussian's squared pair is exponential, as an ordinate is. The slack is four binomial errors.
TEST(berans_pvalue_allows_for_skew) {
  constexpr std::size_t trials = 4000;
  for (const std::size_t m : {15U, 100U, 500U}) {
    fgnfast::Synthesizer<> white(2 * m, 0.5, m, {fgnfast::Method::exact});
    std::vector<double> z(2 * m);
    std::vector<double> power(m);
    const std::vector<double> flat(m, 1.0);
    std::vector<double> pvalues;
    while (pvalues.size() < trials) {
      white.sample(z.data());
      for (std::size_t j = 0; j < m; ++j) power[j] = z[j] * z[j] + z[m + j] * z[m + j];
      pvalues.push_back(
          fgnfast::detail::beran_pvalue(fgnfast::beran_statistic(power.data(), flat.data(), m), m));
    }
    for (const double level : {0.05, 0.01}) {
      const auto below = std::count_if(pvalues.begin(), pvalues.end(),
                                       [level](double pvalue) { return pvalue < level; });
      CHECK(std::abs(static_cast<double>(below) / trials - level) <
            4 * std::sqrt(level * (1 - level) / trials));
    }
  }
}

// The expected values are from release 0.1, whose tests of fit were written in NumPy.
TEST(tests_of_fit_give_the_released_pvalues) {
  const auto x = fgnfast::fgn(333, 0.7, 1, {fgnfast::Method::exact});
  CHECK(check::near(fgnfast::beran_test(x).pvalue, 0.338124, 1e-4));
  CHECK(check::near(fgnfast::coarse_scales_test(x).pvalue, 0.784441, 1e-4));
  CHECK(check::near(fgnfast::normality_test(x).pvalue, 0.229, 2e-3));
  CHECK(check::near(fgnfast::stationarity_test(x).pvalue, 0.743334, 1e-4));
  const fgnfast::FitTestOptions farima{fgnfast::Kind::noise, fgnfast::FarimaOrder{1, 0}};
  CHECK(check::near(fgnfast::beran_test(x, farima).pvalue, 0.333955, 1e-4));
  CHECK(check::near(fgnfast::coarse_scales_test(x, farima).pvalue, 0.915849, 1e-4));
  CHECK(check::near(fgnfast::normality_test(x, farima).pvalue, 0.231, 2e-3));
  CHECK(check::near(fgnfast::stationarity_test(x, farima).pvalue, 0.00541033, 1e-4));
  CHECK(check::near(fgnfast::normality_test(x, {fgnfast::Kind::noise, {}, false}).pvalue, 0.221117,
                    1e-6));
  CHECK(check::near(fgnfast::hurst_test({0.7, 0.05, 1, 100, false}, 0.6).pvalue, 0.0455002638963584,
                    1e-12));
}

TEST(tests_of_fit_reject_what_is_not_fgn) {
  const std::vector<double> filtered = fgnfast::farima(4096, {0.1, {0.6}}, 1);
  CHECK(fgnfast::coarse_scales_test(filtered).pvalue < 1e-6);
  CHECK(fgnfast::coarse_scales_test(filtered, {fgnfast::Kind::noise, fgnfast::FarimaOrder{1, 0}})
            .pvalue > 1e-3);
  std::vector<double> x = fgnfast::fgn(400, 0.7, 1);
  for (double& value : x) value = std::exp(value);
  CHECK(fgnfast::normality_test(x).pvalue == 0.001);
  std::fill(x.begin() + 200, x.end(), 1.0);
  CHECK(check::refuses("the second half of x is constant", [&] { fgnfast::stationarity_test(x); }));
  CHECK(check::refuses("at least 32", [&] { fgnfast::stationarity_test(x.data(), 31); }));
}

TEST(the_test_of_constancy_finds_a_change_and_no_other) {
  const auto make = [](double hurst, std::uint64_t seed) {
    return fgnfast::fgn(360, hurst, seed, {fgnfast::Method::exact});
  };
  std::vector<double> x = make(0.3, 1);
  fgnfast::WhittleEstimator plan(120);
  const fgnfast::ConstancyTest steady = fgnfast::constancy_test(plan, x, 60);
  CHECK(steady.pvalue > 0.01);
  CHECK(steady.band.low < 0.3);
  CHECK(steady.band.high > 0.3);
  CHECK(steady.findings.empty());
  CHECK(steady.frozen == 0);
  std::copy_n(make(0.9, 2).begin(), 120, x.begin() + 120);
  CHECK(fgnfast::constancy_test(plan, x.data(), x.size(), 60, {2}).pvalue < 0.01);
  x = make(0.3, 1);
  x[20] = 40;
  std::fill_n(x.begin() + 200, 100, 0.0);
  const fgnfast::ConstancyTest faulty = fgnfast::constancy_test(plan, x, 60);
  CHECK(faulty.frozen == 100);
  CHECK(faulty.left_out == std::vector<std::size_t>{3});
  CHECK(std::count(faulty.findings.begin(), faulty.findings.end(), fgnfast::Finding::outliers) ==
        1);
  CHECK(check::refuses("two windows", [&] { fgnfast::constancy_test(plan, x, 300); }));
}
