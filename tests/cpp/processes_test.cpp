#include <fgnfast/fou.hpp>
#include <fgnfast/fractional_difference.hpp>
#include <fgnfast/from_autocovariance.hpp>
#include <fgnfast/power_law.hpp>
#include <fgnfast/riemann_liouville.hpp>

#include "check.hpp"

namespace {

/// Rows that lie apart hold the numbered paths, and nothing is written between them.
template <class Real, class Plan>
void check_spaced_rows(Plan plan) {
  const std::size_t n = plan.size();
  std::vector<Real> rows(19 * (n + 3), 77);
  plan.sample_at(0, fgnfast::Rows<Real>{rows.data(), 19, n + 3}, plan.workspace(), {2});
  for (std::size_t row = 0; row < 19; ++row) {
    std::vector<Real> alone(n + 3, 77);
    plan.sample(alone.data());
    CHECK(std::equal(alone.begin(), alone.end(), &rows[row * (n + 3)]));
  }
}

std::vector<double> geometric_lags(std::size_t n, double ratio, double turn) {
  std::vector<double> lags(n);
  for (std::size_t k = 0; k < n; ++k)
    lags[k] = std::pow(ratio, static_cast<double>(k)) * std::cos(turn * static_cast<double>(k));
  return lags;
}

}

TEST(every_process_fills_rows_that_lie_apart) {
  using namespace fgnfast;
  for (const std::size_t n : {1U, 2U, 31U, 130U, 2100U}) {
    check_spaced_rows<double>(PowerLawSynthesizer<>(n, 0.5, 1));
    check_spaced_rows<float>(PowerLawSynthesizer<float>(n, 3.5, 1));
    check_spaced_rows<double>(FouSynthesizer<>(n, 0.7, 2, 1));
    check_spaced_rows<float>(AutocovarianceSynthesizer<float>(geometric_lags(n, 0.98, 1), 1));
  }
}

TEST(differencing_a_power_law_gives_its_white_noise) {
  const std::vector<double> white = fgnfast::power_law(700, 0, 5);
  for (const double beta : {1.0, 1.6, 3.4}) {
    const auto found = fgnfast::fractional_difference(fgnfast::power_law(700, beta, 5), beta / 2);
    for (std::size_t t = 0; t < white.size(); ++t) CHECK(check::near(found[t], white[t], 1e-5));
  }
}

TEST(at_one_half_the_volterra_path_is_its_brownian_motion) {
  for (const std::size_t n : {1U, 130U, 513U, 1500U}) {
    const auto [path, brownian] = fgnfast::riemann_liouville(n, 0.5, 2, 4);
    CHECK(path.size() == n + 1);
    CHECK(path.back() != 0);
    for (std::size_t t = 0; t <= n; ++t) CHECK(check::near(path[t], brownian[t], 1e-13));
  }
}

TEST(a_given_brownian_motion_is_checked_and_drives_the_path) {
  auto pair = fgnfast::riemann_liouville(600, 0.1, 2);
  fgnfast::RiemannLiouvilleSynthesizer<> plan(600, 0.1, 2);
  std::vector<double> again(601);
  const auto drive = [&] {
    plan.sample_given(0, {again.data()}, {pair.brownian.data()}, plan.workspace());
  };
  drive();
  for (std::size_t t = 0; t <= 600; ++t) CHECK(check::near(again[t], pair.path[t], 1e-12));
  pair.brownian[9] = std::nan("");
  CHECK(check::refuses("finite", drive));
  pair.brownian[0] = 1;
  CHECK(check::refuses("start at 0", drive));
}

TEST(at_one_half_fou_is_an_autoregression_of_white_noise) {
  const double kept = std::exp(-3.0 * 2 / 64);
  const auto path = fgnfast::fou(64, 0.5, 3, 7, {2, 10, 4});
  const auto white = fgnfast::fgn(64, 0.5, 7, {fgnfast::Method::exact});
  const double shock = 4 * std::sqrt((1 - kept * kept) / (2 * 3));
  for (std::size_t t = 0; t < 64; ++t)
    CHECK(check::near(path[t + 1] - 10, kept * (path[t] - 10) + shock * white[t], 1e-12));
}

TEST(the_processes_refuse_bad_arguments) {
  using namespace fgnfast;
  CHECK(check::refuses("beta", [] { power_law(9, std::nan(""), 1); }));
  CHECK(check::refuses("n must", [] { power_law(0, 1, 1); }));
  CHECK(check::refuses("hurst", [] { riemann_liouville(9, 0, 1); }));
  CHECK(check::refuses("reversion", [] { fou(9, 0.7, -1, 1); }));
  CHECK(check::refuses("length", [] { fou(9, 0.7, 1, 1, {0}); }));
  CHECK(check::refuses("empty", [] { from_autocovariance({}, 1); }));
  CHECK(check::refuses("any process", [] { from_autocovariance({1, 0.9, 0}, 1); }));
  CHECK(check::refuses("NaN", [] { fractional_difference({1, std::nan("")}, 0.4); }));
}
