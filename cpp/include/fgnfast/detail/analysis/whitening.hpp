// A short autoregression that flattens a spectrum, and normal scores.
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

/// The taps 1, a[1], ... of the filter that leaves a series of mean 0 least predictable: Burg's
/// method on the stretches without gaps, to the order that Schwarz's criterion picks.
inline std::vector<double> whitening_filter(const Gappy& x) {
  using Values = Pack<double>;
  constexpr std::size_t most = 16;
  constexpr std::size_t piece = 2048;
  const std::size_t pieces = x.size() > most * piece ? most : 0;
  Gappy forward = pieces == 0 ? x : Gappy();
  for (std::size_t k = 0; k < pieces; ++k) {
    const double* const first = &x[k * (x.size() / pieces)];
    forward.insert(forward.end(), first, first + piece);
    forward.push_back(gap);
  }
  const std::size_t n = forward.size();
  forward.resize(n + most + Values::size, gap);
  Gappy backward = forward;
  std::vector<double> taps{1};
  std::vector<double> best = taps;
  double gained = 0;
  for (std::size_t order = 1; order <= most; ++order) {
    std::array<Values, 3> sums{0.0, 0.0, 0.0};
    for (std::size_t t = 0; t < n; t += Values::size) {
      const Values ahead = Values::load(&forward[t + order]);
      const Values behind = Values::load(&backward[t]);
      const Values product = ahead * behind;
      sums[0] = sums[0] + where_equal(product, product, 1.0, 0.0);
      sums[1] = sums[1] + where_equal(product, product, product, 0.0);
      sums[2] = sums[2] + where_equal(product, product, ahead * ahead + behind * behind, 0.0);
    }
    const double count = sums[0].sum();
    const double partial = 2 * sums[1].sum() / sums[2].sum();
    if (count < 12 * static_cast<double>(order) || !(std::abs(partial) < 1)) break;
    for (std::size_t t = 0; t < n; t += Values::size) {
      const Values ahead = Values::load(&forward[t + order]);
      const Values behind = Values::load(&backward[t]);
      fma(behind, -partial, ahead).store(&forward[t + order]);
      fma(ahead, -partial, behind).store(&backward[t]);
    }
    taps.push_back(0);
    const std::vector<double> shorter = taps;
    for (std::size_t k = 1; k <= order; ++k) taps[k] -= partial * shorter[order - k];
    gained -= count * std::log1p(-partial * partial) + std::log(count);
    if (gained > 0) best = taps;
    gained = std::min(gained, 0.0);
  }
  return best;
}

/// What the filter leaves: a gap wherever it touches one, or the start.
inline Gappy filtered(const Gappy& x, const std::vector<double>& taps) {
  using Values = Pack<double>;
  const std::size_t n = x.size();
  Gappy residuals(n, gap);
  for (std::size_t t = taps.size() - 1; t < n; t += Values::size) {
    Values sum(0.0);
    for (std::size_t k = 0; k < taps.size(); ++k)
      sum = fma(Values::load(&x[t - k], n - t), taps[k], sum);
    sum.store(&residuals[t], n - t);
  }
  return residuals;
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
