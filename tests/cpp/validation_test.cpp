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
