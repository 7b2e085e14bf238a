// A quasi-Newton descent within a box and a trust region.
//
// It asks for one site at a time, so that many descents can share the lanes of each pass. Its
// curvature is the Fisher information after a long step, and is corrected by BFGS after a short
// one.
#ifndef FGNFAST_DETAIL_FIT_DESCENT_HPP
#define FGNFAST_DETAIL_FIT_DESCENT_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/objective.hpp>
#include <optional>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The step s within `room` that makes gradient . s + s' curvature s / 2 least, by active sets.
inline std::vector<double> best_step(const Triangle& curvature, const std::vector<double>& gradient,
                                     const std::vector<Interval>& room) {
  const std::size_t size = gradient.size();
  std::vector<double> step(size);
  std::vector<char> is_held(size);
  for (std::size_t round = 0; round < 3 * size; ++round) {
    std::vector<double> downhill = curvature.times(step);
    Triangle reduced = curvature;
    for (std::size_t i = 0; i < size; ++i) {
      downhill[i] = is_held[i] != 0 ? 0 : -downhill[i] - gradient[i];
      for (std::size_t j = 0; is_held[i] != 0 && j < size; ++j) reduced(i, j) = 0;
      reduced(i, i) += 1e-6 + 1e-11 * reduced(i, i);
    }
    if (reduced.factor() < size) break;
    const std::vector<double> move = reduced.backward(reduced.forward(downhill));
    double share = 1;
    std::size_t blocked = size;
    const auto wall = [&](std::size_t i) { return move[i] < 0 ? room[i].low : room[i].high; };
    for (std::size_t i = 0; i < size; ++i) {
      if (move[i] == 0 || (wall(i) - step[i]) / move[i] >= share) continue;
      share = (wall(i) - step[i]) / move[i];
      blocked = i;
    }
    for (std::size_t i = 0; i < size; ++i)
      step[i] = i == blocked ? wall(i) : step[i] + share * move[i];
    if (blocked < size) {
      is_held[blocked] = 1;
      continue;
    }
    const std::vector<double> bend = curvature.times(step);
    const auto pulls_inwards = [&](std::size_t i) {
      return is_held[i] != 0 && (gradient[i] + bend[i] < 0) == (step[i] == room[i].low);
    };
    std::size_t freed = 0;
    while (freed < size && !pulls_inwards(freed)) ++freed;
    if (freed == size) break;
    is_held[freed] = 0;
  }
  return step;
}

/// A parameter on a scale along which its profile is nearly a parabola.
struct ProfileScale {
  std::size_t place;
  Role role;
  /// The least size that the data could show, or the bound of a filter's coefficient.
  double unit;

  [[nodiscard]] double of(double value) const {
    if (role == Role::size) return std::log1p(std::pow(value / unit, 2));
    return role == Role::exponent ? value
           : role == Role::rate   ? std::log(value)
                                  : std::atanh(value / unit);
  }
  [[nodiscard]] double value_at(double position) const {
    if (role == Role::size) return unit * std::sqrt(std::expm1(std::max(position, 0.0)));
    return role == Role::exponent ? position
           : role == Role::rate   ? std::exp(position)
                                  : unit * std::tanh(position);
  }
  [[nodiscard]] double at(const Site& site) const { return of(site.sets[0][place]); }
  [[nodiscard]] std::vector<double> slope(const Site& site) const {
    std::vector<double> slopes(site.x.size());
    for (std::size_t i = 0; i < slopes.size(); ++i)
      slopes[i] = (of(site.sets[i + 1][place]) - at(site)) / site.nudges[i];
    return slopes;
  }
};

/// A spring that draws one parameter towards a target. Wherever it settles is on the profile.
struct Spring {
  ProfileScale scale;
  double target;
  double stiffness;
};

class Descent {
 public:
  struct Plan {
    std::vector<double> step;
    double gain;
    /// Where it was rehearsed.
    std::optional<double> value = {};
  };

  Descent(ExactSite start, const Guide& guide)
      : site_(std::move(start)), curvature_(site_.information), guide_(&guide) {}

  [[nodiscard]] const ExactSite& site() const { return site_; }
  [[nodiscard]] const Triangle& curvature() const { return curvature_; }

  [[nodiscard]] std::optional<double> rehearsed_value() const { return plan_.value; }

  void attach(const Spring& spring) {
    spring_ = spring;
    radius_ = std::max(radius_, 3.0);
    tries_ = 0;
  }

  [[nodiscard]] Plan plan(const std::optional<Spring>& spring, double radius) const {
    Triangle curvature = curvature_;
    std::vector<double> gradient = site_.gradient;
    std::vector<Interval> room;
    room.reserve(gradient.size());
    for (std::size_t i = 0; i < gradient.size(); ++i)
      room.push_back({std::max(-radius, guide_->box()[i].low - site_.x[i]),
                      std::min(radius, guide_->box()[i].high - site_.x[i])});
    if (spring) {
      const std::vector<double> slope = spring->scale.slope(site_);
      const double force = spring->stiffness * (spring->scale.at(site_) - spring->target);
      curvature.add_outer(slope, spring->stiffness);
      for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] += force * slope[i];
    }
    const std::vector<double> step = best_step(curvature, gradient, room);
    return {step, -inner(step, gradient) - inner(step, curvature.times(step)) / 2};
  }

  /// Where to look next, unless less than `tolerance` is left to gain.
  std::optional<ExactSite> next(double tolerance) {
    constexpr int most_tries = 150;
    if (again_) return std::exchange(again_, std::nullopt);
    if (!std::isfinite(site_.value) || ++tries_ > most_tries) return std::nullopt;
    plan_ = plan(spring_, radius_);
    if (!(plan_.gain > tolerance)) return std::nullopt;
    if (site_.has_value() && tries_ <= (spring_ ? 1 : 4)) rehearse(tolerance);
    return ExactSite{guide_->at(moved_by(plan_.step)), {}, !foreseen_};
  }

  /// With the last step, which was too small to be worth a look.
  [[nodiscard]] Site polished() const {
    return guide_->at(moved_by(plan(std::nullopt, radius_).step));
  }

  /// Takes the site that next() asked for. Returns whether it moved there.
  bool learn(ExactSite there) {
    if (const auto foreseen = std::exchange(foreseen_, std::nullopt)) {
      // A guide that is off by this share along the profile costs about its square across it.
      if (!(std::abs(there.value - foreseen->value) < 0.15 * (foreseen->value - site_.value))) {
        there.wants_gradient = true;
        again_ = std::move(there);
        return false;
      }
      there.gradient = foreseen->gradient;
    }
    double gain = merit(site_) - merit(there);
    // The spring would pay for a leap out of the valley, and the profile would then seem too steep.
    if (spring_ && gain < plan_.gain - 1) gain = 0;
    const double longest = longest_move();
    if (!(gain > 0.1 * plan_.gain)) radius_ = longest / 3;
    if (gain > 0.6 * plan_.gain) radius_ = std::max(radius_, 2 * longest);
    if (!std::isfinite(there.value)) return false;
    const bool is_long = longest > 0.5;
    if (gain > 0 && is_long) curvature_ = there.information;
    if (!is_long) follow_secant(there);
    if (gain > 0) site_ = std::move(there);
    return gain > 0;
  }

 private:
  [[nodiscard]] double merit(const Site& site) const {
    return site.value + (spring_ ? spring_->stiffness *
                                       std::pow(spring_->scale.at(site) - spring_->target, 2) / 2
                                 : 0);
  }

  [[nodiscard]] double longest_move() const {
    double longest = 0;
    for (const double own : plan_.step) longest = std::max(longest, std::abs(own));
    return longest;
  }

  [[nodiscard]] std::vector<double> moved_by(const std::vector<double>& step) const {
    std::vector<double> x = site_.x;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const auto [low, high] = guide_->box()[i];
      x[i] += step[i];
      x[i] = x[i] < low + 1e-12 ? low : x[i] > high - 1e-12 ? high : x[i];
    }
    return x;
  }

  /// A valley bends. The guide, tilted to touch the likelihood here, follows it for less. If it
  /// foresees the value after a short step along a profile, its gradient there is believed too.
  void rehearse(double tolerance) {
    const Site here = guide_->at(site_.x);
    Descent rough = *this;
    rough.site_.regression = {};
    while (auto there = rough.next(tolerance / 4)) {
      there->value += site_.value - here.value;
      for (std::size_t i = 0; i < here.x.size(); ++i) {
        const double tilt = site_.gradient[i] - here.gradient[i];
        there->value += tilt * (there->x[i] - here.x[i]);
        there->gradient[i] += tilt;
      }
      rough.learn(std::move(*there));
    }
    const double gain = merit(site_) - merit(rough.site_);
    if (!(gain > tolerance)) return;
    plan_.gain = gain;
    plan_.value = rough.site_.value;
    for (std::size_t i = 0; i < here.x.size(); ++i) plan_.step[i] = rough.site_.x[i] - here.x[i];
    if (spring_ && longest_move() < 0.5) foreseen_ = rough.site_;
  }

  /// With Powell's damping, which keeps the curvature positive.
  void follow_secant(const Site& there) {
    const std::vector<double> expected = curvature_.times(plan_.step);
    std::vector<double> change = there.gradient;
    for (std::size_t i = 0; i < change.size(); ++i) change[i] -= site_.gradient[i];
    const double before = inner(plan_.step, expected);
    const double found = inner(plan_.step, change);
    if (!(before > 1e-12)) return;
    const double trust = found < 0.2 * before ? 0.8 * before / (before - found) : 1;
    for (std::size_t i = 0; i < change.size(); ++i)
      change[i] = trust * change[i] + (1 - trust) * expected[i];
    curvature_.add_outer(expected, -1 / before);
    curvature_.add_outer(change, 1 / inner(plan_.step, change));
  }

  ExactSite site_;
  Triangle curvature_;
  const Guide* guide_;
  std::optional<Spring> spring_;
  double radius_ = 1;
  int tries_ = 0;
  Plan plan_{};
  std::optional<Site> foreseen_;
  /// A site whose gradient is needed after all.
  std::optional<ExactSite> again_;
};

/// Runs jobs in lockstep. Each has next(), which may ask for a site, and learn(), which takes it.
/// Without an objective, the sites are the guide's.
template <class Job>
void run_together(std::vector<Job>& jobs, double tolerance, const Objective* objective, Team team) {
  std::vector<Job*> busy;
  busy.reserve(jobs.size());
  for (Job& job : jobs) busy.push_back(&job);
  while (!busy.empty()) {
    team.checkpoint();
    std::vector<Job*> asking;
    std::vector<ExactSite> sites;
    for (Job* const job : busy) {
      if (auto site = job->next(tolerance)) {
        asking.push_back(job);
        sites.push_back(std::move(*site));
      }
    }
    if (objective != nullptr) objective->make_exact(sites, team);
    for (std::size_t k = 0; k < sites.size(); ++k) asking[k]->learn(std::move(sites[k]));
    busy = std::move(asking);
  }
}

}
}
}

#endif
