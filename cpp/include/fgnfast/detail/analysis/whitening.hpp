// What a short autoregression leaves of a series: its shape, and how its size clusters.
#ifndef FGNFAST_DETAIL_ANALYSIS_WHITENING_HPP
#define FGNFAST_DETAIL_ANALYSIS_WHITENING_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/gappy.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Whitened {
  Gappy residuals;
  Shape shape;
  /// The residuals' share of the series' variance.
  double unpredictable;
};

/// For x of mean 0, by Levinson's recursion on its first autocovariances.
inline Whitened whiten(const Gappy& x) {
  using Values = Pack<double>;
  constexpr std::size_t most = 8;
  const std::size_t n = x.size();
  const std::size_t order = std::min(most, n / 16);
  std::vector<double> filled(most + n + Values::size);
  double* const start = filled.data() + most;
  std::transform(x.begin(), x.end(), start, or_zero);
  std::array<double, most + 1> covariance{};
  for (std::size_t lag = 0; lag <= order; ++lag) {
    Values sum(0.0);
    for (std::size_t t = 0; t < n; t += Values::size)
      sum = fma(Values::load(start + t), Values::load(start + t - lag), sum);
    covariance[lag] = sum.sum();
  }
  std::array<double, most + 1> weights{};
  double left = covariance[0];
  for (std::size_t k = 1; k <= order && left > 0; ++k) {
    double partial = covariance[k];
    for (std::size_t i = 1; i < k; ++i) partial -= weights[i] * covariance[k - i];
    partial /= left;
    const auto shorter = weights;
    for (std::size_t i = 1; i < k; ++i) weights[i] -= partial * shorter[k - i];
    weights[k] = partial;
    left *= 1 - partial * partial;
  }
  Gappy residuals(n);
  for (std::size_t t = 0; t < n; t += Values::size) {
    Values residual = Values::load(&x[t], n - t);
    for (std::size_t lag = 1; lag <= order; ++lag)
      residual = fma(Values::load(start + t - lag), -weights[lag], residual);
    residual.store(&residuals[t], n - t);
  }
  // Just after a gap, or the start, a prediction misses by more.
  for (std::size_t t = 0; t < n; ++t) {
    if (t < 2 || std::isnan(x[t - 1] + x[t - 2])) residuals[t] = gap;
  }
  const Shape shape = shape_of(residuals);
  return {std::move(residuals), shape, left / covariance[0]};
}

/// The score of H is about the sum of e[t] z[t], where z[t] sums e[t - k] / k. This is its variance
/// over what independent residuals would give. A few exponentials stand in for 1 / k.
inline double volatility_factor(const Gappy& residuals) {
  constexpr std::size_t modes = 6;
  std::array<double, modes> rates{};
  std::array<double, modes> carried{};
  for (std::size_t m = 0; m < modes; ++m) {
    rates[m] = 2 * std::pow(0.25, static_cast<double>(m));
    carried[m] = std::exp(-rates[m]);
  }
  std::array<double, modes> state{};
  std::array<double, 4> sums{};
  for (const double residual : residuals) {
    const double e = or_zero(residual);
    double z = 0;
    for (std::size_t m = 0; m < modes; ++m) {
      z += rates[m] * state[m];
      state[m] = (state[m] + e) * carried[m];
    }
    if (!is_present(residual)) continue;
    sums[0] += 1;
    sums[1] += e * e;
    sums[2] += z * z;
    sums[3] += e * e * z * z;
  }
  return sums[3] > 0 ? std::max(1.0, sums[0] * sums[3] / (sums[1] * sums[2])) : 1;
}

/// Replaces each value by the normal one of the same rank. Equal values share their middle rank.
inline void to_normal_scores(Gappy& x) {
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(x.size());
  for (std::size_t t = 0; t < x.size(); ++t) {
    if (is_present(x[t])) order.emplace_back(x[t], t);
  }
  std::sort(order.begin(), order.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && order[end].first == order[first].first) ++end;
    const double score = -normal_quantile_above(static_cast<double>(first + end) /
                                                static_cast<double>(2 * order.size()));
    for (std::size_t k = first; k < end; ++k) x[order[k].second] = score;
  }
}

}
}
}

#endif
