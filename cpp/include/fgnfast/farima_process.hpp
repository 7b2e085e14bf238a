// FARIMA(p, d, q): long-range dependence with H = d + 1/2, and short-range dependence on top.
#ifndef FGNFAST_FARIMA_PROCESS_HPP
#define FGNFAST_FARIMA_PROCESS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/arma.hpp>
#include <fgnfast/detail/check.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// x[t] = sum of ar[k] x[t-1-k] + y[t] + sum of ma[k] y[t-1-k], where (1 - B)^d y is white noise.
struct FarimaProcess {
  double d = 0;
  std::vector<double> ar = {};
  std::vector<double> ma = {};
};

namespace detail {

inline FarimaProcess checked_process(FarimaProcess process) {
  if (!(std::abs(process.d) < 0.5)) reject("d must lie strictly between -0.5 and 0.5", process.d);
  if (std::max(process.ar.size(), process.ma.size()) > 1000) {
    throw std::invalid_argument("ar and ma may hold at most 1000 coefficients each");
  }
  for (const double value : process.ma) {
    if (!(std::abs(value) < 1e30)) reject("ma must be finite and of moderate size", value);
  }
  if (!decays_within(process.ar, 1)) {
    throw std::invalid_argument(
        "ar is not stationary: 1 - ar[0] z - ar[1] z^2 - ... has a root on or inside the unit "
        "circle");
  }
  return process;
}

/// Of y, for innovations of unit variance (Hosking 1981).
inline std::vector<double> fractional_autocovariance(double d, std::size_t lags) {
  std::vector<double> covariance(lags, std::tgamma(1 - 2 * d) / std::pow(std::tgamma(1 - d), 2));
  for (std::size_t k = 1; k < lags; ++k) {
    // r(k) = r(k-1) (k - 1 + d) / (k - d), as a small change so that rounding does not drift.
    covariance[k] =
        covariance[k - 1] - covariance[k - 1] * ((1 - 2 * d) / (static_cast<double>(k) - d));
  }
  return covariance;
}

}

/// At lags 0 to `lags` - 1, for innovations of unit variance.
inline std::vector<double> farima_autocovariance(const FarimaProcess& process, std::size_t lags) {
  // Filtering a process filters its autocovariance once in each direction of time.
  const std::size_t margin = detail::settling_time(detail::checked_process(process).ar, process.ma);
  const std::vector<double> plain =
      detail::fractional_autocovariance(process.d, detail::checked_length(lags) + margin);
  std::vector<double> both_sides(plain.rbegin(), plain.rend());
  both_sides.insert(both_sides.end(), plain.begin() + 1,
                    plain.begin() + static_cast<std::ptrdiff_t>(margin + 1));
  detail::filter_arma(process.ar, process.ma, both_sides.data(), both_sides.size());
  std::reverse(both_sides.begin(), both_sides.end());
  detail::filter_arma(process.ar, process.ma, both_sides.data(), both_sides.size());
  return {both_sides.data() + margin, both_sides.data() + margin + lags};
}

}
}

#endif
