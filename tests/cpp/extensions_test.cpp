#include <fgnfast/fgnfast.hpp>

#include "check.hpp"

// The numbers in this file are those of the Python reference.

TEST(the_stream_gives_the_same_values_singly_and_in_bulk) {
  fgnfast::Stream singly(0.8, 7);
  fgnfast::Stream in_bulk = singly;
  std::vector<double> values(1000);
  in_bulk.read(values.data(), 333);
  fgnfast::Stream restored(0.8, 7);
  restored.restore(in_bulk.state());
  restored.read(values.data() + 333, 667);
  for (const double value : values) CHECK(singly.next() == value);
  CHECK(check::near(values.back(), -0.6043822960332091, 1e-11));
  static_assert(sizeof(fgnfast::Stream) < 4096);
}

TEST(farima_is_synthesised_and_fitted) {
  const auto x = fgnfast::farima(1000, {0.3, {0.5}, {0.2}}, 7);
  CHECK(check::near(x.back(), -2.6663800354850955, 1e-11));
  const auto fit = fgnfast::farima_whittle(fgnfast::farima(1000, {0.2, {-0.5}}, 1), {1, 0});
  CHECK(check::near(fit.hurst, 0.7134533, 1e-6) &&
        check::near(fit.process.ar[0], -0.50926575, 1e-6));
  CHECK(fgnfast::farima_whittle(x, {2, 2}).ma_standard_errors.size() == 2);
  CHECK(check::refuses("not stationary", [] { fgnfast::farima(10, {0.3, {1.0}}, 0); }));
}

TEST(other_estimators_and_diagnostics) {
  const auto x = fgnfast::fgn(333, 0.7, 1, {fgnfast::Method::exact});
  CHECK(check::near(fgnfast::mle(x).hurst, 0.73232865, 1e-6));
  CHECK(check::near(fgnfast::local_whittle(x).hurst, 0.76798879, 1e-6));
  CHECK(check::near(fgnfast::abry_veitch(x).hurst, 0.75960592, 1e-6));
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
