// The short-range part of FARIMA: x[t] = sum of ar[k] x[t-1-k] + e[t] + sum of ma[k] e[t-1-k].
#ifndef FGNFAST_DETAIL_ARMA_HPP
#define FGNFAST_DETAIL_ARMA_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/config.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Whether every mode of the recursion with coefficients sign * a[k] decays faster than radius^t.
/// Levinson's recursion backwards: all partial correlations must lie inside (-1, 1).
inline bool decays_within(std::vector<double> a, double radius, double sign = 1) {
  for (std::size_t k = 0; k < a.size(); ++k)
    a[k] *= sign / std::pow(radius, static_cast<double>(k + 1));
  while (!a.empty()) {
    const double partial = a.back();
    if (!(std::abs(partial) < 1)) return false;
    a.pop_back();
    const std::vector<double> longer = a;
    for (std::size_t k = 0; k < a.size(); ++k) {
      a[k] = (longer[k] + partial * longer[a.size() - 1 - k]) / (1 - partial * partial);
    }
  }
  return true;
}

/// In place, starting from rest.
inline void filter_arma(const std::vector<double>& ar, const std::vector<double>& ma, double* x,
                        std::size_t n) {
  for (std::size_t t = ma.empty() ? 0 : n; t-- > 0;) {
    for (std::size_t k = 0; k < std::min(t, ma.size()); ++k) x[t] += ma[k] * x[t - 1 - k];
  }
  for (std::size_t t = ar.empty() ? n : 0; t < n; ++t) {
    double sum = x[t];
    for (std::size_t k = std::min(t, ar.size()); k-- > 0;) sum += ar[k] * x[t - 1 - k];
    x[t] = sum;
  }
}

/// After how many steps the filter has forgotten its start, to rounding: the response is down to
/// 1e-9 by half way. This rule decides seeded output, so it must never change.
inline std::size_t settling_time(const std::vector<double>& ar, const std::vector<double>& ma) {
  if (ar.empty()) return ma.size();
  for (std::size_t length = 64; length <= (std::size_t{1} << 24U); length *= 2) {
    if (length < 4 * ar.size()) continue;
    std::vector<double> response(length);
    response[0] = 1;
    filter_arma(ar, {}, response.data(), length);
    double early = 0;
    double late = 0;
    for (std::size_t t = 0; t < length; ++t)
      (2 * t < length ? early : late) += std::abs(response[t]);
    if (late <= 1e-9 * early) return length + ma.size();
  }
  throw std::invalid_argument("ar is too close to a unit root: its memory exceeds 2^24 steps");
}

}
}
}

#endif
