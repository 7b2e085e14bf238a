// The Anderson-Darling statistic, and its distribution under dependence.
#ifndef FGNFAST_NORMALITY_HPP
#define FGNFAST_NORMALITY_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/validation/gridded_anderson_darling.hpp>
#include <fgnfast/detail/validation/simulated_normality.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/random.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A^2 against the normal distribution with the sample's own mean and standard deviation.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
double anderson_darling(const Range& x, const Execution& execution = {}) {
  SeriesView series(x);
  const std::size_t n = series.size();
  std::vector<double> z = detail::standardised(series.doubles(), detail::checked_points(n));
  const detail::Team team(execution);
  std::size_t comparisons = 0;
  if (!std::is_sorted(z.begin(), z.end())) {
    std::sort(z.begin(), z.end(), [&](double a, double b) {
      if (++comparisons % (std::size_t{1} << 20U) == 0) team.checkpoint();
      return a < b;
    });
  }
  // Each term is about -1 and they sum to about -n, so the 1 goes inside and rounding is carried.
  double sum = 0;
  double carry = 0;
  for (std::size_t i = 0; i < n; ++i) {
    if (i % 65536 == 0) team.checkpoint();
    const double log_tail = detail::log_normal_tail(std::abs(z[i]));
    const double log_bulk = std::log1p(-std::exp(log_tail));
    const double rank = static_cast<double>(2 * i + 1) / static_cast<double>(n);
    const double tail_weight = z[i] < 0 ? rank : 2 - rank;
    const double term = -1 - tail_weight * log_tail - (2 - tail_weight) * log_bulk - carry;
    const double total = sum + term;
    carry = (total - sum) - term;
    sum = total;
  }
  return sum;
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
double anderson_darling(Pointer&& x, std::size_t n, const Execution& execution = {}) {
  return anderson_darling(SeriesView(x, n), execution);
}

/// A^2 of up to 2^31 values, from a histogram: within a few percent, and with no sort.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
double gridded_anderson_darling(const Range& x) {
  SeriesView series(x);
  const std::size_t n = series.size();
  return detail::GriddedAndersonDarling()(
      detail::standardised(series.doubles(), detail::checked_points(n)).data(), n);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
double gridded_anderson_darling(Pointer&& x, std::size_t n) {
  return gridded_anderson_darling(SeriesView(x, n));
}

/// gridded_anderson_darling of `count` exact Gaussian paths of n values. `covariance` starts at
/// lag 0 and holds at least transform_length(n, Method::exact) / 2 + 1 values.
inline std::vector<double> simulate_anderson_darling(std::vector<double> covariance, std::size_t n,
                                                     std::size_t count, std::uint64_t seed,
                                                     const Execution& execution = {}) {
  const std::size_t lags = detail::embedding_lags(detail::checked_points(n));
  if (covariance.size() < lags || !(covariance[0] > covariance[1]) ||
      !std::all_of(covariance.begin(), covariance.end(),
                   [](double value) { return std::abs(value) < 1e30; })) {
    throw std::invalid_argument("covariance is too short for n, or is not an autocovariance");
  }
  covariance.resize(lags);
  return detail::simulated_distances(covariance, n, count, seed, detail::Team(execution));
}

}
}

#endif
