// Intervals for the level, trend, cycles, shifts and regressors.
//
// Given the noise, a coefficient is normal. The noise is only estimated, so its law is a mixture of
// normals: along the profile that widens it most, and over the models by their weights.
#ifndef FGNFAST_DETAIL_FIT_COEFFICIENTS_HPP
#define FGNFAST_DETAIL_FIT_COEFFICIENTS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/candidate.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct WeightedCandidate {
  const Candidate* candidate;
  double weight;
};

/// Of one sum of coefficients. The first candidate gives the estimate.
class CoefficientLaw {
 public:
  /// The level of a noise that wanders is another quantity than that of one that does not, so for
  /// the level only regressions of one form count.
  CoefficientLaw(const Design::Reading& reading, const std::vector<WeightedCandidate>& candidates,
                 bool is_level)
      : reading_(reading), centre_(normal_of(candidates[0].candidate->regressions[0]).mean) {
    const bool form = candidates[0].candidate->regressions[0].is_of_steps;
    for (const auto& [candidate, weight] : candidates) {
      const auto counts = [&, own = candidate](std::size_t k) {
        return !is_level || own->regressions[k].is_of_steps == form;
      };
      if (counts(0)) add(*candidate, weight, counts);
    }
  }

  [[nodiscard]] double estimate() const { return reading_.offset + reading_.scale * centre_; }

  /// Half the width of the interval about the estimate that is as likely as `reach` standard
  /// errors.
  [[nodiscard]] double half_width(double reach) const {
    if (reach == 0) return 0;
    // Newton's method on the logarithm of the tails, within a bracket.
    Interval bracket{0, HUGE_VAL};
    double width = reach * normals_[0].deviation;
    for (int step = 0; step < 60; ++step) {
      double total = 0;
      double tails = 0;
      double density = 0;
      for (const Normal& own : normals_) {
        total += own.weight;
        for (const double side : {-1.0, 1.0}) {
          const double z = (width + side * (own.mean - centre_)) / own.deviation;
          tails += own.weight * normal_tail(z);
          density += own.weight * std::exp(-z * z / 2) / (own.deviation * std::sqrt(2 * pi));
        }
      }
      const double excess = std::log(tails / (total * 2 * normal_tail(reach)));
      (excess > 0 ? bracket.low : bracket.high) = width;
      const double move = excess * tails / density;
      if (std::abs(move) < 1e-3 * width) return reading_.scale * (width + move);
      const bool is_inside =
          width + move > bracket.low && width + move < std::min(bracket.high, 4 * width);
      width = is_inside ? width + move : std::min(4 * width, (bracket.low + bracket.high) / 2);
    }
    return reading_.scale * width;
  }

 private:
  struct Normal {
    double mean;
    double deviation;
    double weight;
  };

  [[nodiscard]] Normal normal_of(const Regression& regression) const {
    const std::vector<double> whitened = regression.factor.forward(reading_.weights);
    double mean = 0;
    for (std::size_t j = 0; j < whitened.size(); ++j)
      mean += whitened[j] * regression.factor(whitened.size(), j);
    return {mean, std::sqrt(inner(whitened, whitened)), 1};
  }

  template <class Counts>
  void add(const Candidate& candidate, double weight, const Counts& counts) {
    std::vector<Normal> given;
    given.reserve(candidate.regressions.size());
    for (const Regression& regression : candidate.regressions)
      given.push_back(normal_of(regression));
    std::vector<Normal> widest;
    double largest = -1;
    for (const std::vector<WeightedRegression>& profile : candidate.profiles) {
      std::vector<Normal> normals;
      double total = 0;
      double squares = 0;
      for (const WeightedRegression& own : profile) {
        if (!counts(own.near)) continue;
        const Normal& near = given[own.near];
        const Normal& far = given[counts(own.far) ? own.far : own.near];
        normals.push_back({near.mean + own.share * (far.mean - near.mean),
                           near.deviation * std::pow(far.deviation / near.deviation, own.share),
                           own.weight});
        total += own.weight;
        squares += own.weight * (std::pow(normals.back().deviation, 2) +
                                 std::pow(normals.back().mean - centre_, 2));
      }
      if (squares / total <= largest) continue;
      largest = squares / total;
      for (Normal& own : normals) own.weight *= weight / total;
      widest = std::move(normals);
    }
    normals_.insert(normals_.end(), widest.begin(), widest.end());
  }

  Design::Reading reading_;
  double centre_;
  std::vector<Normal> normals_;
};

template <class Ends>
FittedParameter with_intervals(std::string name, double value, const Ends& ends_at) {
  FittedParameter fitted{std::move(name), value};
  for (std::size_t r = 0; r < Intervals::rungs; ++r)
    fitted.intervals.rung.at(r) = ends_at(Intervals::rung_step * static_cast<double>(r));
  return fitted;
}

/// A cycle is amplitude cos(2 pi time / period - phase). Its errors are those along the estimate
/// and across it.
inline void add_cycle(const std::string& name, double phase, const CoefficientLaw& along,
                      const CoefficientLaw& across, std::vector<FittedParameter>& all) {
  const double amplitude = along.estimate();
  // Two coefficients must both be 0 for there to be no cycle, so the test has two degrees of
  // freedom.
  const auto is_seen = [&](double reach, double width) {
    return reach == 0 ||
           amplitude > width / reach * std::sqrt(-2 * std::log(2 * normal_tail(reach)));
  };
  all.push_back(with_intervals(name + ".amplitude", amplitude, [&](double reach) {
    const double width = along.half_width(reach);
    return Interval{is_seen(reach, width) ? amplitude - width : 0, amplitude + width};
  }));
  all.back().limits.low = 0;
  if (all.back().intervals.ninety_five().low == 0)
    all.back().status = FittedParameter::Status::unseen;
  all.push_back(with_intervals(name + ".phase", phase, [&](double reach) {
    const double width = across.half_width(reach);
    const bool has_phase = is_seen(reach, std::max(width, along.half_width(reach)));
    const double angle = reach == 0 ? 0 : has_phase ? std::asin(width / amplitude) : pi;
    return Interval{phase - angle, phase + angle};
  }));
  all.back().limits = {phase - pi, phase + pi};
}

/// Whether noise that is stationary at the maximum is not so within a 95% interval.
inline bool may_have_no_mean(const Candidate& candidate) {
  for (const std::vector<WeightedRegression>& profile : candidate.profiles)
    for (const WeightedRegression& own : profile)
      if (own.weight > 0.1 &&
          candidate.regressions[own.share < 0.5 ? own.near : own.far].is_of_steps)
        return !candidate.regressions[0].is_of_steps;
  return false;
}

inline std::vector<FittedParameter> fitted_coefficients(
    const Design& design, const std::vector<WeightedCandidate>& candidates) {
  const std::vector<std::string>& names = design.names();
  const auto law_of = [&](std::size_t j, double first, double second = 0) {
    std::vector<double> weights(names.size());
    weights[j] = first;
    if (second != 0) weights[j + 1] = second;
    return CoefficientLaw(design.reading(weights), candidates, j == 0);
  };
  std::vector<FittedParameter> all;
  for (std::size_t j = 0; j < names.size(); ++j) {
    const CoefficientLaw law = law_of(j, 1);
    if (design.is_cosine(j)) {
      const double phase = std::atan2(law_of(j + 1, 1).estimate(), law.estimate());
      add_cycle(names[j], phase, law_of(j, std::cos(phase), std::sin(phase)),
                law_of(j, -std::sin(phase), std::cos(phase)), all);
      ++j;
      continue;
    }
    all.push_back(with_intervals(names[j], law.estimate(), [&](double reach) {
      const double width = law.half_width(reach);
      return Interval{law.estimate() - width, law.estimate() + width};
    }));
  }
  if (may_have_no_mean(*candidates[0].candidate)) all[0].status = FittedParameter::Status::at_limit;
  return all;
}

}
}
}

#endif
