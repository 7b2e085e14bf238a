// A deviance as a function of H, known at a few points.
#ifndef FGNFAST_DETAIL_ESTIMATION_PROFILE_CURVE_HPP
#define FGNFAST_DETAIL_ESTIMATION_PROFILE_CURVE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/intervals.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Between points, the root of the height above the minimum is taken to be linear in H. That is
/// exact for a parabola, so a handful of points give a good interval.
class ProfileCurve {
 public:
  static constexpr std::size_t capacity = 48;
  static constexpr double ninety_five = 16 * Intervals::rung_step * Intervals::rung_step;

  /// A point that is there already is left out, as is any once the curve is full.
  void add(double hurst, double deviance) {
    Probe* const end = points_.data() + size_;
    Probe* const place =
        std::find_if(points_.data(), end, [&](Probe point) { return point.x >= hurst; });
    if (size_ == capacity || (place != end && place->x == hurst)) return;
    std::copy_backward(place, end, end + 1);
    *place = {hurst, deviance};
    best_ = static_cast<std::size_t>(
        std::min_element(points_.data(), end + 1, [](Probe a, Probe b) { return a.y < b.y; }) -
        points_.data());
    ++size_;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool has(double hurst) const {
    return std::any_of(points_.data(), points_.data() + size_,
                       [hurst](Probe point) { return point.x == hurst; });
  }
  /// In order of H.
  [[nodiscard]] Probe operator[](std::size_t i) const { return points_[i]; }
  [[nodiscard]] std::size_t best_index() const { return best_; }
  [[nodiscard]] Probe best() const { return points_[best_]; }

  /// The H either side of the best point.
  [[nodiscard]] Interval bracket() const {
    return {points_[best_ == 0 ? 0 : best_ - 1].x, points_[std::min(best_ + 1, size_ - 1)].x};
  }

  /// Of the least and greatest H at which the curve is within `height` of its minimum.
  [[nodiscard]] Interval within(double height) const {
    if (!(height > 0)) return {best().x, best().x};
    const double reach = std::sqrt(height);
    std::size_t first = 0;
    std::size_t last = size_ - 1;
    while (root(first) > reach) ++first;
    while (root(last) > reach) --last;
    const double low = first > 0 ? crossing(first, first - 1, reach) : beyond(0, reach, 0);
    const double high = last + 1 < size_ ? crossing(last, last + 1, reach) : beyond(last, reach, 1);
    return {low < min_hurst ? 0 : low, high > max_hurst ? 1 : high};
  }

  /// `widening` multiplies the variance that they imply.
  [[nodiscard]] Intervals intervals(double widening = 1) const {
    Intervals nested;
    for (std::size_t k = 0; k < Intervals::rungs; ++k)
      nested.rung[k] =
          within(widening * std::pow(static_cast<double>(k) * Intervals::rung_step, 2));
    return nested;
  }

  [[nodiscard]] double at(double hurst) const {
    std::size_t i = 1;
    while (i + 1 < size_ && points_[i].x < hurst) ++i;
    const double share = (hurst - points_[i - 1].x) / (points_[i].x - points_[i - 1].x);
    return best().y + std::pow(root(i - 1) + share * (root(i) - root(i - 1)), 2);
  }

  /// Adds points until one lies near each end of within(height): `slack` away in the root.
  template <class Deviance>
  void refine_ends(const Deviance& deviance, double height, double slack) {
    for (const auto side : {&Interval::low, &Interval::high}) {
      for (int attempt = 0; attempt < 4; ++attempt) {
        const double end = std::clamp(within(height).*side, min_hurst, max_hurst);
        if (is_known(end, std::sqrt(height), slack)) break;
        add(end, deviance(end));
      }
    }
  }

  /// Adds the lowest point of the valley that holds the best point so far.
  template <class Deviance>
  void refine_minimum(const Deviance& deviance, double tolerance) {
    const Interval around = bracket();
    const bool is_edge = best().x == around.low || best().x == around.high;
    if (is_edge) {  // a search would creep up on a bound for dozens of steps
      const double inside = best().x + std::copysign(std::max(10 * tolerance, 1e-5),
                                                     around.low + around.high - 2 * best().x);
      if (deviance(inside) >= best().y) return;
    }
    const Minimum found =
        minimise(deviance, around.low, around.high, tolerance,
                 Guess{vertex(), 20 * tolerance + (around.high - around.low) / 50});
    add(found.argument, found.value);
  }

  /// Of the parabola through the best point and its neighbours.
  [[nodiscard]] double vertex() const {
    if (best_ == 0 || best_ + 1 == size_) return best().x;
    const double step = step_to_vertex(best(), points_[best_ - 1], points_[best_ + 1]);
    return std::isfinite(step) ? best().x + step : best().x;
  }

 private:
  [[nodiscard]] double root(std::size_t i) const { return std::sqrt(points_[i].y - best().y); }

  [[nodiscard]] double crossing(std::size_t inside, std::size_t outside, double reach) const {
    return points_[inside].x + (points_[outside].x - points_[inside].x) * (reach - root(inside)) /
                                   (root(outside) - root(inside));
  }

  /// Past the outermost point, which is still within reach.
  [[nodiscard]] double beyond(std::size_t outermost, double reach, double bound) const {
    if (!(root(outermost) > 0) || points_[outermost].x == min_hurst ||
        points_[outermost].x == max_hurst)
      return bound;
    return best().x + (points_[outermost].x - best().x) * reach / root(outermost);
  }

  [[nodiscard]] bool is_known(double hurst, double reach, double slack) const {
    for (std::size_t i = 0; i < size_; ++i) {
      const bool is_beside =
          (i == 0 || points_[i - 1].x < hurst) && (i + 1 == size_ || points_[i + 1].x > hurst);
      const bool same_side = (points_[i].x < best().x) == (hurst < best().x);
      // Beside a bound the curve bends on the scale of the distance to it.
      const bool is_near = std::abs(root(i) - reach) < slack &&
                           std::abs(points_[i].x - hurst) < std::min(hurst, 1 - hurst) / 4;
      if (points_[i].x == hurst || (is_beside && same_side && i != best_ && is_near)) return true;
    }
    return false;
  }

  std::array<Probe, capacity> points_{};
  std::size_t size_ = 0;
  std::size_t best_ = 0;
};

/// Points that cover all H, for a deviance that may have several valleys.
inline constexpr std::array<double, 12> hurst_grid{min_hurst, 0.04, 0.1, 0.2, 0.3, 0.4,
                                                   0.5,       0.6,  0.7, 0.8, 0.9, max_hurst};

}
}
}

#endif
