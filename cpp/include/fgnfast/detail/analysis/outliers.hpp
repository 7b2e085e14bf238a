// Values that stand apart from all the others, and are better treated as gaps.
#ifndef FGNFAST_DETAIL_ANALYSIS_OUTLIERS_HPP
#define FGNFAST_DETAIL_ANALYSIS_OUTLIERS_HPP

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

/// Heavy tails are no outliers, so the limit grows quickly with the weight of the tails. Nor is
/// a usual move, of the size `grain`, in a series that mostly stands still.
inline double outlier_limit(const Bulk& bulk, std::size_t count, double grain) {
  if (!(bulk.inner > 0)) return HUGE_VAL;
  const double heaviness = std::max(1.0, bulk.outer / bulk.inner);
  const auto size = static_cast<double>(count);
  return std::max(rare_deviation(size, 0.6 * size) * bulk.inner * std::pow(heaviness, 4),
                  threshold::usual_moves * grain);
}

/// Makes gaps of fill values such as 1e20, however many there are, and returns their indices. They
/// must go before any sum is taken, in which they would swamp the digits of the others.
inline std::vector<std::size_t> remove_fills(Gappy& x) {
  std::vector<std::size_t> fills;
  for (double top = largest_below(x, HUGE_VAL); top >= threshold::least_fill;) {
    const double next = largest_below(x, top);
    if (!(next > 0 && top > threshold::fill_ratio * next)) break;
    for (std::size_t t = 0; t < x.size(); ++t) {
      if (std::abs(x[t]) != top) continue;
      x[t] = gap;
      fills.push_back(t);
    }
    top = next;
  }
  return fills;
}

/// Makes gaps of the values that are far from the rest, and notes their indices.
inline void remove_extremes(Gappy& x, double grain, std::vector<std::size_t>& outliers) {
  const Bulk bulk = bulk_of(x);
  const double limit = outlier_limit(bulk, x.size(), grain);
  for (std::size_t t = 0; t < x.size(); ++t) {
    if (!(std::abs(x[t] - bulk.centre) > limit)) continue;
    x[t] = gap;
    outliers.push_back(t);
  }
}

/// In a heavy tail, a suspect that lies near the values below it is only the tail's end. Makes gaps
/// of the others, and returns their indices.
inline std::vector<std::size_t> remove_beyond_tail(Gappy& x,
                                                   const std::vector<std::size_t>& suspects) {
  const double centre = bulk_of(x).centre;
  std::vector<std::pair<double, std::size_t>> values;
  values.reserve(suspects.size());
  for (const std::size_t t : suspects) values.emplace_back(std::exchange(x[t], gap), t);
  const auto distance = [centre](double value) {
    return is_present(value) ? std::abs(value - centre) : HUGE_VAL;
  };
  std::sort(values.begin(), values.end(),
            [&](const auto& a, const auto& b) { return distance(a.first) < distance(b.first); });
  double farthest = 0;
  for (const double value : x) farthest = std::max(farthest, or_zero(std::abs(value - centre)));
  std::vector<std::size_t> outliers;
  for (const auto& [value, t] : values) {
    if (distance(value) < 1.5 * farthest) {
      x[t] = value;
      farthest = std::max(farthest, distance(value));
    } else {
      outliers.push_back(t);
    }
  }
  return outliers;
}

/// Makes gaps of values far from their neighbours, which a trend or a wandering path would hide.
inline void remove_spikes(Gappy& x, double grain, std::vector<std::size_t>& outliers) {
  const std::size_t n = x.size();
  // The middle two of four neighbours. At a step a value stays between them.
  const auto middle_two = [&](std::size_t t) {
    const double a = x[t >= 2 ? t - 2 : t + 3];
    const double b = x[t >= 1 ? t - 1 : t + 4];
    const double c = x[t + 1 < n ? t + 1 : t - 4];
    const double d = x[t + 2 < n ? t + 2 : t - 3];
    if (std::isnan(a + b + c + d)) return std::array<double, 2>{gap, gap};
    return std::array<double, 2>{std::max(std::min(a, b), std::min(c, d)),
                                 std::min(std::max(a, b), std::max(c, d))};
  };
  Gappy excess(n);
  for (std::size_t t = 0; t < n; ++t) {
    const auto [one, other] = middle_two(t);
    excess[t] = x[t] - (one + other) / 2;
  }
  const double limit = outlier_limit(bulk_of(excess), n, grain);
  const std::size_t before = outliers.size();
  // At an end the neighbours all lie on one side, so a spike must exceed any drift among them.
  const auto leeway = [&](std::size_t t) {
    const auto [one, other] = middle_two(t);
    if (t >= 2 && t + 2 < n) return std::abs(one - other) / 2;
    const auto [low, high] = std::minmax_element(&x[t < 2 ? 2 : n - 6], &x[t < 2 ? 5 : n - 3] + 1);
    return 3 * (*high - *low);
  };
  for (std::size_t t = 0; t < n; ++t) {
    if (std::abs(excess[t]) > limit && std::abs(excess[t]) - leeway(t) > limit)
      outliers.push_back(t);
  }
  for (std::size_t k = before; k < outliers.size(); ++k) x[outliers[k]] = gap;
}

}
}
}

#endif
