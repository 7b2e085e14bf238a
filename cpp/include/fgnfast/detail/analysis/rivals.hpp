// All candidates side by side. Each is charged for its parts, and at each H the cheapest counts.
// So the interval widens by itself wherever a rival explanation is nearly as good.
#ifndef FGNFAST_DETAIL_ANALYSIS_RIVALS_HPP
#define FGNFAST_DETAIL_ANALYSIS_RIVALS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/explanation.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Rivals {
 public:
  Rivals(const BandPower& data, Team team) : data_(data) {
    const std::array<std::vector<Part>, 7> shapes{{{},
                                                   {first_partial},
                                                   {moving_average},
                                                   {white_error},
                                                   {first_partial, second_partial},
                                                   {first_partial, moving_average},
                                                   {first_partial, white_error}}};
    const auto affordable = static_cast<std::size_t>(data.total_weight() / 12);
    all_.reserve(2 * shapes.size());
    for (const bool wanders : {false, true}) {
      for (std::vector<Part> parts : shapes) {
        if (wanders) parts.push_back(wander);
        team.checkpoint();
        if (parts.size() <= affordable) all_.emplace_back(data, std::move(parts));
      }
    }
    double least = HUGE_VAL;
    for (Explanation& each : all_) {
      if (each.least_possible() + charge(each) < least + widest) each.refine_minimum();
      least = std::min(least, each.least() + charge(each));
    }
  }

  Explanation& plain() { return all_[0]; }

  Explanation& believed() { return cheapest(to_believe); }

  /// The least cost of a believable explanation with H in this range, when one without an AR part
  /// gains `favour`.
  double least_within(Interval range, double favour) {
    double lowest = HUGE_VAL;
    for (Explanation& each : all_) {
      const double charged = charge(each, to_believe) - (each.has(first_partial) ? 0 : favour);
      if (each.least() + charged < lowest)
        lowest = std::min(lowest, each.least_within(range) + charged);
    }
    return lowest;
  }

  /// How unlikely the best candidate's misfit is, in standard deviations: over all bands, which
  /// sees narrow faults, or over a few groups of them, which sees broad ones.
  double misfit() {
    Explanation& best = cheapest(to_doubt);
    const PerBand expected = best.spectrum(best.best_fit().sizes);
    const auto used = static_cast<std::size_t>(std::count_if(
        data_.weight.begin(), data_.weight.end(), [](double weight) { return weight > 0; }));
    double worst = -HUGE_VAL;
    for (const std::size_t size : {std::size_t{1}, std::max<std::size_t>(used / 12, 2)}) {
      double deviance = 0;
      double freedom = -2 - static_cast<double>(best.part_count());
      for (std::size_t first = 0; first < expected.size(); first += size) {
        double weight = 0;
        double ratio = 0;
        for (std::size_t b = first; b < std::min(expected.size(), first + size); ++b) {
          weight += data_.weight[b];
          ratio += data_.weight[b] * data_.power[b] / expected[b];
        }
        if (weight == 0) continue;
        // Bartlett's correction, for bands of few ordinates.
        deviance +=
            2 * (ratio - weight - weight * std::log(ratio / weight)) / (1 + 1 / (6 * weight));
        freedom += 1;
      }
      if (freedom >= 1) worst = std::max(worst, chi_square_as_normal(deviance, freedom));
    }
    return worst;
  }

  /// The believed candidate's own intervals, widened by those of its rivals.
  Intervals intervals() {
    const double lowest = cost(cheapest(to_doubt), to_doubt);
    Explanation& chosen = believed();
    Intervals nested;
    nested.rung.fill({chosen.curve.best().x, chosen.curve.best().x});
    for (Explanation& each : all_) {
      const double handicap = &each == &chosen ? 0 : cost(each, to_doubt) - lowest;
      for (const double height : {ProfileCurve::ninety_five, widest}) {
        if (handicap < height && !(&each == &plain() && is_plain_exact_))
          each.refine_ends(height - handicap, height == widest ? 0.5 : 0.1);
      }
      for (std::size_t k = 1; k < Intervals::rungs; ++k) {
        const double height = std::pow(static_cast<double>(k) * Intervals::rung_step, 2) - handicap;
        if (height <= 0) continue;
        const Interval own = each.curve.within(height);
        nested.rung[k] = {std::min(nested.rung[k].low, own.low),
                          std::max(nested.rung[k].high, own.high)};
      }
    }
    return nested;
  }

  /// The height of the lowest rival at this H, as intervals() sees it.
  double profile(double hurst) {
    const double lowest = cost(cheapest(to_doubt), to_doubt);
    const Explanation& chosen = believed();
    double height = chosen.curve.at(hurst) - chosen.least();
    for (const Explanation& each : all_)
      height = std::min(height, each.curve.at(hurst) + charge(each) - lowest);
    return height;
  }

  /// Gives plain fGn the shape of its exact profile, at the depth that it has here.
  void use_exact(const ProfileCurve& exact, double volatility) {
    const double depth = plain().least();
    plain().curve = {};
    for (std::size_t i = 0; i < exact.size(); ++i)
      plain().curve.add(exact[i].x, depth + (exact[i].y - exact.best().y) / volatility);
    is_plain_exact_ = true;
  }

 private:
  static constexpr double widest = 4 * ProfileCurve::ninety_five;

  /// What parts cost in deviance. Added noise alone costs less: it is common, moves H far, and is
  /// the hardest part to see.
  struct Penalties {
    double part;
    double error;
    double error_in_counts;  // which have it by their nature
  };
  static constexpr Penalties to_doubt{4, 3.5, 1};    // to widen the interval
  static constexpr Penalties to_believe{7, 5, 2.5};  // to give the estimate, and be reported

  [[nodiscard]] double charge(const Explanation& each, Penalties penalties = to_doubt) const {
    if (each.part_count() == 1 && each.has(white_error))
      return data_.is_counted ? penalties.error_in_counts : penalties.error;
    return penalties.part * static_cast<double>(each.part_count());
  }
  [[nodiscard]] double cost(const Explanation& each, Penalties penalties) const {
    return each.least() + charge(each, penalties);
  }

  Explanation& cheapest(Penalties penalties) {
    return *std::min_element(all_.begin(), all_.end(),
                             [&](const Explanation& a, const Explanation& b) {
                               return cost(a, penalties) < cost(b, penalties);
                             });
  }

  const BandPower& data_;
  std::vector<Explanation> all_;
  bool is_plain_exact_ = false;
};

}
}
}

#endif
