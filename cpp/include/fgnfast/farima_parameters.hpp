// FARIMA(p, d, q): long-range dependence with H = d + 1/2, and short-range dependence on top.
#ifndef FGNFAST_FARIMA_PARAMETERS_HPP
#define FGNFAST_FARIMA_PARAMETERS_HPP

#include <cstddef>
#include <fgnfast/estimate.hpp>
#include <vector>

namespace fgnfast {

/// x[t] = sum of ar[k] x[t-1-k] + y[t] + sum of ma[k] y[t-1-k], where (1 - B)^d y is white noise.
struct FarimaProcess {
  double d = 0;
  std::vector<double> ar = {};
  std::vector<double> ma = {};
};

/// The most AR coefficients, and the most MA coefficients, that can be fitted.
inline constexpr std::size_t max_farima_order = 10;

/// A fit needs min_points, and this many more for each AR or MA coefficient.
inline constexpr std::size_t points_per_coefficient = 8;

/// `at_bound` is also set if the AR or the MA part ends at a unit root.
struct FarimaEstimate : Estimate {
  FarimaProcess process;
  std::vector<double> ar_standard_errors;
  std::vector<double> ma_standard_errors;
};

}

#endif
