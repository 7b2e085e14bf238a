// Rival spectra side by side. They grow a part at a time from the best so far, and each is charged
// for its parameters. The interval holds every exponent that one of them reaches cheaply enough, so
// it widens by itself wherever another explanation is nearly as good.
#ifndef FGNFAST_DETAIL_ANALYSIS_RIVALS_HPP
#define FGNFAST_DETAIL_ANALYSIS_RIVALS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/parts.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// What is known beside the spectrum.
struct Prior {
  std::optional<Kind> kind;
  double ordinates;
  bool is_counted;
  bool was_clean;
  bool is_normal;
  bool has_gaps;
  /// The base that a wider band shows, which a narrow one cannot tell from the others.
  std::optional<Base> base = std::nullopt;
};

class Rivals {
 public:
  /// With no parts, it measures the mean slope of the bands.
  Rivals(Bands bands, std::size_t most_parts, const Prior& prior, Team team)
      : fitter(std::move(bands)),
        prior_(prior),
        doubt_(threshold::charge_to_doubt(prior.ordinates, prior.was_clean && !prior.has_gaps,
                                          prior.is_normal)),
        belief_(threshold::charge_to_believe(prior.ordinates, prior.was_clean)) {
    const FittedModel plain = fitter.fit(fitter.start(fitter.start({})));
    all_.push_back(plain);
    add_other_bases(plain);
    if (most_parts == 0)
      all_.erase(std::remove_if(all_.begin(), all_.end(), is_mostly_aliases), all_.end());
    bool has_part = false;
    for (std::size_t parts = 0; parts < most_parts; ++parts) {
      const std::vector<FittedModel> parents = parents_with(parts);
      // Another part is tried only where the last one has nearly paid for itself.
      const double limit = cost(cheapest(doubt_)) + (parts == 0   ? HUGE_VAL
                                                     : parts == 1 ? threshold::nearly_paid
                                                                  : 0);
      if (parents.empty() || cost(parents[0]) > limit) break;
      for (const FittedModel& parent : parents) {
        team.checkpoint();
        // Once a part is believed, a poor parent may still have the best child.
        if (cost(parent) < limit + 2 * threshold::nearly_paid || has_part) add_children(parent);
      }
      for (const FittedModel& child : best_with(parts + 1, 4)) add_other_bases(child);
      has_part = cheapest(belief_).count > 0;
      if (has_part) doubt_.further = std::min(doubt_.further, threshold::further_doubt);
    }
    believed = fitter.fit(cheapest(belief_), 1e-5);
    misfit = fitter.misfit(cheapest(doubt_));
  }

  SpectrumFitter fitter;
  FittedModel believed;
  SpectrumFitter::Misfit misfit;

  /// The believed spectrum's own intervals for the exponent.
  Intervals own_intervals() {
    Intervals nested;
    nested.rung.fill({believed.alpha(), believed.alpha()});
    widen_by(believed, 0, nested);
    return nested;
  }

  void widen_by_rivals(Intervals& nested) {
    const double lowest = cost(cheapest(doubt_));
    for (const FittedModel& each : all_) {
      if (!is_high_passed(each.alpha(), believed.alpha()))
        widen_by(each, cost(each) - lowest, nested);
    }
  }

  /// Beyond a crossover, many processes have no memory, and an exponent of exactly 0.5 or 1.5. A
  /// spectrum that holds it there has one parameter less.
  void widen_to_short_memory(Intervals& nested) {
    const double lowest = cost(cheapest(doubt_));
    const double exponent = believed.alpha() > 1 ? 1.5 : 0.5;
    for (FittedModel each : all_) {
      const double charged =
          cost(each) - each.deviance - lowest -
          (believed.alpha() < 0.5 ? threshold::short_memory_over_less : threshold::short_memory);
      if (each.count == 0 || each.deviance + charged > height(4)) continue;
      const Interval limits = limits_of(each, SpectrumModel::exponent, fitter.bands);
      if (exponent < limits.low || exponent > limits.high) continue;
      for (std::size_t k = 0; k < each.count; ++k) {
        if (is_bend(each.parts[k]))
          each.value[SpectrumModel::place(k) + 1] +=
              (each.alpha() - exponent) / static_cast<double>(each.count);
      }
      each.value[SpectrumModel::exponent] = exponent;
      const double above = fitter.fit(each, 0.05, true).deviance + charged;
      for (std::size_t k = 1; k < Intervals::rungs; ++k) {
        if (above < height(k))
          nested.rung[k] = {std::min(nested.rung[k].low, exponent - 0.01),
                            std::max(nested.rung[k].high, exponent + 0.01)};
      }
    }
  }

 private:
  static double height(std::size_t rung) {
    return std::pow(static_cast<double>(rung) * Intervals::rung_step, 2);
  }

  [[nodiscard]] double cost(const FittedModel& model, threshold::Charges charges) const {
    const double size = size_of_parts(model, prior_.is_counted);
    const bool is_against = prior_.kind && (model.alpha() > 1) == (prior_.kind == Kind::noise);
    const double base = !prior_.base                ? size_of_base(model, charges.is_to_believe)
                        : model.base == prior_.base ? 0
                                                    : threshold::rare_base;
    return model.deviance + charges.first * std::min(size, 1.0) +
           charges.further * std::max(size - 1, 0.0) +
           base * (model.count == 0 ? charges.base : doubt_.further) +
           (is_against ? threshold::charge_against_kind : 0);
  }
  [[nodiscard]] double cost(const FittedModel& model) const { return cost(model, doubt_); }

  [[nodiscard]] const FittedModel& cheapest(threshold::Charges charge) const {
    return *std::min_element(all_.begin(), all_.end(), [&](const auto& a, const auto& b) {
      return cost(a, charge) < cost(b, charge);
    });
  }

  /// Adds the cheapest that `is_wanted`, unless it is there.
  template <class IsWanted>
  void add_best(std::vector<FittedModel>& chosen, const IsWanted& is_wanted) const {
    const FittedModel* best = nullptr;
    for (const FittedModel& each : all_) {
      if (is_wanted(each) && (best == nullptr || cost(each) < cost(*best))) best = &each;
    }
    const auto is_best = [&](const FittedModel& other) { return other.deviance == best->deviance; };
    if (best != nullptr && std::none_of(chosen.begin(), chosen.end(), is_best))
      chosen.push_back(*best);
  }

  /// The cheapest with so many parts, each with other parts than the rest.
  [[nodiscard]] std::vector<FittedModel> best_with(std::size_t parts, std::size_t most) const {
    std::vector<FittedModel> chosen;
    for (std::size_t k = 0; k < most; ++k) {
      add_best(chosen, [&](const FittedModel& each) {
        return each.count == parts &&
               std::none_of(chosen.begin(), chosen.end(),
                            [&](const FittedModel& other) { return each.has_parts_of(other); });
      });
    }
    return chosen;
  }

  /// Beside the best, those that fit poorly alone but are often the start of the truth: fGn or fBm,
  /// a law that can take any exponent, and noise through AR parts.
  [[nodiscard]] std::vector<FittedModel> parents_with(std::size_t parts) const {
    std::vector<FittedModel> parents = best_with(parts, parts == 0 ? 1 : 3);
    if (parts == 0) {
      add_best(parents, [](const FittedModel& each) {
        return each.base == Base::fgn || each.base == Base::fbm;
      });
      add_best(parents, [](const FittedModel& each) { return each.base == Base::fractional; });
    }
    add_best(parents, [parts](const FittedModel& each) {
      return each.count == parts && each.parameters() == parts && each.has(Part::ar) &&
             !each.has(Part::wander) && each.alpha() < 1;
    });
    return parents;
  }

  void add(const FittedModel& model) {
    const auto is_same = [&](const FittedModel& other) {
      return other.base == model.base && other.count == model.count &&
             std::abs(other.deviance - model.deviance) < 0.2 &&
             std::abs(other.alpha() - model.alpha()) < 0.02 && other.has_parts_of(model);
    };
    if (model.deviance < HUGE_VAL && std::none_of(all_.begin(), all_.end(), is_same))
      all_.push_back(model);
  }

  void add_other_bases(const FittedModel& model) {
    for (const Base base : {Base::differenced_fgn, Base::fgn, Base::fbm, Base::summed_fbm,
                            Base::fractional, Base::band_limited}) {
      SpectrumModel other = model;
      other.base = base;
      const auto [low, high] = exponents_of(base);
      const double move =
          std::clamp(model.fine_exponent(), low + 0.05, high) - model.fine_exponent();
      other.value[SpectrumModel::exponent] += move;
      if (base != model.base && std::abs(move) < (model.count == 0 ? 0.6 : 0.4))
        add(fitter.fit(fitter.start(other)));
    }
  }

  /// Each part is tried at a few places, and fitted from those that are better than their
  /// neighbours.
  void add_children(const FittedModel& parent) {
    constexpr std::size_t places = 5;
    const Bands& bands = fitter.bands;
    const double span = 0.7 * static_cast<double>(bands.last) / bands.slowest_knee;
    const auto frequency = [&](std::size_t i) {
      return bands.frequency(bands.slowest_knee *
                             std::pow(span, static_cast<double>(i) / (places - 1)));
    };
    for (const Part part : {Part::ar, Part::ma, Part::knee, Part::corner, Part::resonance,
                            Part::white, Part::second_law, Part::wander, Part::peak}) {
      const auto needed = static_cast<double>(parent.parameters() + parameters_of(part));
      const bool has_law = parent.has(Part::white) || parent.has(Part::second_law);
      if (12 * needed > bands.total_weight() ||
          (part == Part::wander ? parent.has(part) : is_added(part) && has_law))
        continue;
      std::array<FittedModel, places + 2> starts{};
      for (std::size_t i = 0; i < (part == Part::wander || part == Part::peak ? 1 : places); ++i)
        starts[i + 1] = fitter.start(with_part(parent, part, frequency(i), fitter));
      for (std::size_t i = 1; i <= places; ++i) {
        if (starts[i].deviance < std::min(starts[i - 1].deviance, starts[i + 1].deviance))
          add(fitter.fit(starts[i]));
      }
    }
  }

  /// Walks out along the model's profile. Between steps, the root of its height is taken to be
  /// linear, which is exact for a parabola.
  void widen_by(const FittedModel& model, double handicap, Intervals& nested) {
    constexpr std::size_t top = Intervals::rungs - 1;
    if (handicap > height(top - 3)) return;
    const Interval limits = limits_of(model, SpectrumModel::exponent, fitter.bands);
    const double error = fitter.standard_error(model, {0, 1});
    for (const double sign : {-1.0, 1.0}) {
      FittedModel here = model;
      SpectrumModel before = model;
      double root = 0;
      double step = std::clamp(error, 1e-5, 0.05);
      for (int count = 0; count < 24 && root * root + handicap < height(top); ++count) {
        const double alpha = std::clamp(here.alpha() + sign * step, limits.low, limits.high);
        SpectrumModel guess = here;
        const double share =
            count == 0 ? 0 : (alpha - here.alpha()) / (here.alpha() - before.alpha());
        for (std::size_t i = 0; i < guess.value.size(); ++i)
          guess.value[i] += share * (here.value[i] - before.value[i]);
        guess.value[SpectrumModel::exponent] = alpha;
        const FittedModel next = fitter.fit(guess, 0.05, true);
        const double reached =
            std::max(root, std::sqrt(std::max(0.0, next.deviance - model.deviance)));
        for (std::size_t k = 1; k <= top; ++k) {
          const double room = height(k) - handicap;
          if (room <= root * root) continue;
          const double part = std::min(1.0, (std::sqrt(room) - root) / (reached - root + 1e-12));
          const double end = here.alpha() + part * (alpha - here.alpha());
          nested.rung[k] = {std::min(nested.rung[k].low, end), std::max(nested.rung[k].high, end)};
        }
        if (alpha == limits.low || alpha == limits.high) break;
        step = std::min(0.3, step * std::clamp(1 / (reached - root + 1e-12), 0.5, 2.0));
        before = std::exchange(here, next);
        root = reached;
      }
    }
  }

  Prior prior_;
  threshold::Charges doubt_;
  threshold::Charges belief_;
  std::vector<FittedModel> all_;
};

}
}
}

#endif
