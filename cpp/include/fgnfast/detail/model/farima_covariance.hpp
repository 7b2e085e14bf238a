// The autocovariance of FARIMA.
#ifndef FGNFAST_DETAIL_MODEL_FARIMA_COVARIANCE_HPP
#define FGNFAST_DETAIL_MODEL_FARIMA_COVARIANCE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/arma.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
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

/// For innovations of unit variance. `margin` is the process's settling_time.
inline std::vector<double> farima_covariance(const FarimaProcess& process, std::size_t lags,
                                             std::size_t margin, Team team) {
  // Filtering a process filters its autocovariance once in each direction of time.
  const std::vector<double> plain =
      fractional_autocovariance(process.d, checked_length(lags) + margin);
  std::vector<double> both_sides;
  both_sides.reserve(plain.size() + margin);
  both_sides.assign(plain.rbegin(), plain.rend());
  both_sides.insert(both_sides.end(), plain.data() + 1, plain.data() + margin + 1);
  filter_arma(process.ar, process.ma, both_sides.data(), both_sides.size(), team);
  std::reverse(both_sides.begin(), both_sides.end());
  filter_arma(process.ar, process.ma, both_sides.data(), both_sides.size(), team);
  return {both_sides.data() + margin, both_sides.data() + margin + lags};
}

inline std::vector<double> farima_covariance(const FarimaProcess& process, std::size_t lags,
                                             Team team) {
  return farima_covariance(process, lags,
                           settling_time(checked_process(process).ar, process.ma, team), team);
}

}
}
}

#endif
