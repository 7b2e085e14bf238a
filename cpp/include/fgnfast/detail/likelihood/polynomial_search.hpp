// The minimum of a smooth deviance that is costly to evaluate.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_POLYNOMIAL_SEARCH_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_POLYNOMIAL_SEARCH_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/profile_curve.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct LocalMinimum {
  double argument;
  double curvature;
};

/// Of the polynomial through the points of the curve that are nearest to its best one.
inline LocalMinimum polynomial_minimum(const ProfileCurve& curve) {
  constexpr std::size_t most = 6;
  const Probe best = curve.best();
  std::array<double, most> x{};
  std::array<double, most> divided{};
  const std::size_t count = std::min(most, curve.size());
  for (std::size_t i = 1, left = curve.best_index(), right = left; i < count; ++i) {
    const bool goes_left = right + 1 == curve.size() ||
                           (left > 0 && best.x - curve[left - 1].x < curve[right + 1].x - best.x);
    const Probe point = curve[goes_left ? --left : ++right];
    x[i] = point.x - best.x;
    divided[i] = point.y - best.y;
  }
  for (std::size_t order = 1; order < count; ++order) {
    for (std::size_t i = count - 1; i >= order; --i)
      divided[i] = (divided[i] - divided[i - 1]) / (x[i] - x[i - order]);
  }
  double at = 0;
  double curvature = 0;
  for (int newton = 0; newton < 5; ++newton) {
    double value = 0;
    double slope = 0;
    curvature = 0;
    for (std::size_t i = count; i-- > 0;) {
      curvature = curvature * (at - x[i]) + 2 * slope;
      slope = slope * (at - x[i]) + value;
      value = value * (at - x[i]) + divided[i];
    }
    if (!(curvature > 0)) break;
    at -= slope / curvature;
  }
  return {best.x + at, curvature};
}

/// Fills `curve` until its best point is the minimum, and returns the curvature there, or 0.
///
/// Each step goes to the minimum of a polynomial through all nearby points, which takes half the
/// evaluations of Brent's method. The first three lie where the ends of the interval are expected.
/// Whenever the polynomial misbehaves, Brent's method takes over.
template <class Deviance>
double search_by_polynomials(const Deviance& deviance, Guess guess, double tolerance,
                             ProfileCurve& curve, Interval bounds = {min_hurst, max_hurst}) {
  const double lowest = bounds.low;
  const double highest = bounds.high;
  const auto visit = [&](double x) {
    if (!curve.has(x)) curve.add(x, deviance(x));
  };
  const double reach = std::min(guess.reach, 0.2);
  const double middle = std::clamp(guess.argument, lowest + reach / 2, highest - reach / 2);
  for (const double x : {middle, middle - reach, middle + reach})
    visit(std::clamp(x, lowest, highest));
  for (int step = 0; step < 12; ++step) {
    const LocalMinimum found = polynomial_minimum(curve);
    const double best = curve.best().x;
    const Interval around = curve.bracket();
    const bool is_convex = found.curvature > 0;
    const bool is_inside = is_convex && found.argument > around.low && found.argument < around.high;
    if (is_inside && curve.size() > 3 && std::abs(found.argument - best) < tolerance / 2)
      return found.curvature;
    if (is_inside) {
      visit(found.argument + (std::abs(found.argument - best) < tolerance / 2 ? reach / 50 : 0));
      continue;
    }
    if ((best != around.low && best != around.high) || best == lowest || best == highest) break;
    // The minimum lies beyond every point so far.
    const double farthest = 20 * (curve[curve.size() - 1].x - curve[0].x);
    const double distance =
        is_convex ? std::clamp(std::abs(found.argument - best), reach, std::max(reach, farthest))
                  : farthest / 10;
    visit(std::clamp(best == around.low ? best - distance : best + distance, lowest, highest));
  }
  for (const double bound : {lowest, highest}) {
    const Interval around = curve.bracket();
    if (curve.best().x != bound && curve.best().x == (bound == lowest ? around.low : around.high))
      visit(bound);
  }
  curve.refine_minimum(deviance, tolerance);
  return 0;
}

}
}
}

#endif
