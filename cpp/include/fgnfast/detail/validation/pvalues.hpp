// From the statistics of the tests of fit to their p-values.
#ifndef FGNFAST_DETAIL_VALIDATION_PVALUES_HPP
#define FGNFAST_DETAIL_VALIDATION_PVALUES_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/fit_test.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// For a statistic that is standard normal if the model is right.
inline FitTest two_sided_test(double z) { return {z, std::erfc(std::abs(z) / std::sqrt(2))}; }

/// Beran's z of `count` ordinates is a shifted Greenwood statistic. A lognormal with its exact
/// first three moments gives the p-value, where a normal would be too quick to reject short series.
inline double beran_pvalue(double z, std::size_t count) {
  const auto m = static_cast<double>(count);
  const double deviation = std::sqrt(4 * (m - 1) / ((m + 1) * (m + 1) * (m + 2) * (m + 3)));
  const double skew = 4 * (5 * m - 7) / ((m + 1) * (m + 4) * (m + 5) * deviation);
  const double standard = ((2 + 2 * z / std::sqrt(m)) / m - 2 / (m + 1)) / deviation;
  const double spread = 2 * std::sinh(std::asinh(skew / 2) / 3);  // the root of s^3 + 3 s = skew
  if (1 + spread * standard <= 0) return 1;
  const double sigma = std::sqrt(std::log1p(spread * spread));
  return std::erfc((std::log1p(spread * standard) / sigma + sigma / 2) / std::sqrt(2)) / 2;
}

/// Of A^2 for independent values, with an estimated mean and variance (D'Agostino and Stephens
/// 1986).
inline double independent_normality_pvalue(double statistic, std::size_t count) {
  const auto n = static_cast<double>(count);
  const double a = std::min(statistic * (1 + 0.75 / n + 2.25 / (n * n)),
                            150.0);  // their fit turns upwards there
  if (a < 0.2) return -std::expm1(-13.436 + 101.14 * a - 223.73 * a * a);
  if (a < 0.34) return -std::expm1(-8.318 + 42.796 * a - 59.938 * a * a);
  if (a < 0.6) return std::exp(0.9177 - 4.279 * a - 1.38 * a * a);
  return std::exp(1.2937 - 5.709 * a + 0.0186 * a * a);
}

/// H is rounded far inside its standard error, so that similar series can share their simulations.
inline double hurst_to_simulate(double hurst) {
  return std::clamp(std::round(hurst * 500) / 500, 0.002, 0.998);
}

}
}
}

#endif
