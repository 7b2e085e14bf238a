// The profile likelihood of one parameter, traced to one side of a maximum.
//
// Its height is given as "reach": the square root of twice the log likelihood that is lost, which
// counts standard errors if the profile is a parabola.
#ifndef FGNFAST_DETAIL_FIT_PROFILE_HPP
#define FGNFAST_DETAIL_FIT_PROFILE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/descent.hpp>
#include <limits>
#include <optional>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class ProfileTrace {
 public:
  struct Point {
    /// From the maximum, on the parameter's scale.
    double distance;
    double reach;
    Descent descent;
  };

  /// `limit` is where the search's range ends on that side. `lowest` is the objective's least
  /// value.
  ProfileTrace(const Descent& maximum, ProfileScale scale, double side, double limit, double lowest)
      : scale_(scale),
        side_(side),
        origin_(scale.at(maximum.site())),
        room_(side * (limit - origin_)),
        lowest_(lowest),
        descent_(maximum) {
    record();
  }

  [[nodiscard]] const ProfileScale& scale() const { return scale_; }
  /// From the maximum outwards.
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  /// Whether the parameter cannot go beyond the last point.
  [[nodiscard]] bool has_ended() const { return is_stuck_ || is_at_limit(); }

  /// The outermost point that is within this reach, and the share of the way from it to the next.
  /// Beyond the last point, the share is above 1.
  [[nodiscard]] std::pair<std::size_t, double> locate(double reach) const {
    const std::size_t k = std::min(outermost(reach), std::max<std::size_t>(points_.size(), 2) - 2);
    if (k + 1 == points_.size()) return {k, 2};
    const double rise = points_[k + 1].reach - points_[k].reach;
    return {k, reach >= points_.back().reach && rise < 0.1
                   ? 2
                   : std::max(0.0, (reach - points_[k].reach) / rise)};
  }

  /// The farthest value within this reach. It is infinite if that is the end of the range.
  [[nodiscard]] double end_at(double reach) const {
    const auto [k, share] = locate(reach);
    const Point& next = points_[std::min(k + 1, points_.size() - 1)];
    double distance = points_[k].distance + share * (next.distance - points_[k].distance);
    // A trace that stalls has shown no end, so it is carried on at the pace that was foreseen.
    if (share > 1 && has_ended())
      distance = next.distance + pace_ * std::max(0.0, reach - next.reach);
    return distance >= room_ - 1e-9 ? side_ * HUGE_VAL
                                    : scale_.value_at(origin_ + side_ * distance);
  }

  std::optional<ExactSite> next(double tolerance) {
    while (is_moving_ || aim()) {
      auto site = descent_.next(tolerance);
      if (site && corrects_aim()) continue;
      if (site) return site;
      record();
    }
    return std::nullopt;
  }

  /// Any point will do at which the other parameters have next to nothing left to gain.
  void learn(ExactSite site) {
    if (!descent_.learn(std::move(site))) return;
    const Spring clamp{scale_, scale_.at(descent_.site()), 1e3 * stiffness_};
    if (advance() > 0.3 && descent_.plan(clamp, 1).gain < 0.02) record();
  }

 private:
  [[nodiscard]] bool is_at_limit() const { return points_.back().distance >= room_ - 1e-9; }
  [[nodiscard]] double distance() const { return side_ * (scale_.at(descent_.site()) - origin_); }
  /// The share of the way to the target that it has come.
  [[nodiscard]] double advance() const { return (distance() - from_) / (target_ - from_); }

  [[nodiscard]] std::size_t outermost(double reach) const {
    std::size_t k = points_.size() - 1;
    while (k > 0 && points_[k].reach > reach) --k;
    return k;
  }

  [[nodiscard]] double reach_of(double value) const {
    return std::sqrt(2 * std::max(0.0, value - lowest_));
  }

  /// Once, if a rehearsal shows that the new outermost point would miss its goal.
  bool corrects_aim() {
    const std::optional<double> value = descent_.rehearsed_value();
    const double goal = std::exchange(goal_, 0);
    const Point& last = points_.back();
    if (goal == 0 || !value || target_ > room_ || std::abs(reach_of(*value) - goal) < 0.1 * goal)
      return false;
    const double ratio = (goal - last.reach) / std::max(reach_of(*value) - last.reach, 1e-9);
    return head_for(last, from_ + (target_ - from_) * std::clamp(ratio, 0.6, 1.5));
  }

  void record() {
    const double reach = reach_of(descent_.site().value);
    const bool was_moving = std::exchange(is_moving_, false);
    if (was_moving && advance() < 0.05 && target_ > points_.back().distance &&
        reach < points_.back().reach + 0.1)
      is_stuck_ = true;
    if (was_moving && !(advance() > 0 && distance() > 0)) return;
    const auto later = std::find_if(points_.begin(), points_.end(),
                                    [&](const Point& own) { return own.distance > distance(); });
    points_.insert(later, {distance(), reach, descent_});
  }

  /// It wants a point near the end of the 95% interval, and one well beyond.
  bool aim() {
    constexpr int most_aims = 12;
    if (++aims_ > most_aims) return false;
    goal_ = 0;
    for (const auto& [goal, slack] : {std::pair{1.96, 0.3}, std::pair{3.3, 0.7}}) {
      const std::size_t k = outermost(goal);
      const Point& near = points_[k];
      if (near.reach > goal - slack) continue;
      if (k + 1 == points_.size()) {
        if (has_ended()) return false;
        const double target = std::min(beyond(goal), 1.2 * room_);
        if (aims_ == 1) pace_ = target / goal;
        goal_ = goal;
        return head_for(near, target);
      }
      const Point& far = points_[k + 1];
      if (far.reach < goal + slack || far.distance - near.distance < 0.03 * far.distance) continue;
      const double share = std::clamp((goal - near.reach) / (far.reach - near.reach), 0.1, 0.9);
      return head_for(share < 0.7 ? near : far,
                      near.distance + share * (far.distance - near.distance));
    }
    return false;
  }

  /// The distance at which the reach may be `goal`.
  [[nodiscard]] double beyond(double goal) const {
    const Point& last = points_.back();
    if (points_.size() > 1) {
      const Point& before = points_[points_.size() - 2];
      const double slope =
          std::max((last.reach - before.reach) / (last.distance - before.distance), 1e-9);
      return last.distance + std::min((goal - last.reach) / slope, 2 * last.distance);
    }
    // A parabola, which at the edge of the box may start with a slope.
    const double far = std::min(room_, scale_.role == Role::exponent ? 0.5 : 2.0);
    const Descent::Plan plan =
        last.descent.plan(Spring{scale_, origin_ + side_ * far, 50 / (far * far)}, 3);
    const double moved = side_ * inner(plan.step, scale_.slope(last.descent.site()));
    const double linear = std::max(0.0, inner(plan.step, last.descent.site().gradient));
    const double square = inner(plan.step, last.descent.curvature().times(plan.step));
    const double lost = goal * goal - last.reach * last.reach;
    const double guess = moved * lost / (linear + std::sqrt(linear * linear + square * lost));
    return guess > 0 ? std::min(guess, 1.2 * far) : 1.2 * far;
  }

  bool head_for(const Point& start, double target) {
    from_ = start.distance;
    target_ = target;
    stiffness_ = 100 / std::pow(target - from_, 2);
    descent_ = start.descent;
    descent_.attach({scale_, origin_ + side_ * target, stiffness_});
    return is_moving_ = true;
  }

  ProfileScale scale_;
  double side_;
  double origin_;
  double room_;
  double lowest_;
  Descent descent_;
  std::vector<Point> points_;
  double from_ = 0;
  double target_ = 0;
  /// The reach that the target is meant to have, while that may be corrected.
  double goal_ = 0;
  double stiffness_ = 0;
  /// The distance for a unit of reach.
  double pace_ = 0;
  int aims_ = 0;
  bool is_moving_ = false;
  bool is_stuck_ = false;
};

}
}
}

#endif
