// The maxima of the likelihood: from many starts on the guide, and then exactly from its best.
#ifndef FGNFAST_DETAIL_FIT_SEARCH_HPP
#define FGNFAST_DETAIL_FIT_SEARCH_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/descent.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Throws std::invalid_argument if some parameters change the spectrum in the same way wherever
/// the search may start.
inline void require_identifiable(const Noise& noise, const Guide& guide) {
  std::vector<std::size_t> culprits;
  for (std::size_t start = 0; start < 6; ++start) {
    const Triangle information = guide.at(guide.start(start)).information;
    Triangle factor = information;
    // Differences leave an error of 1e-10 in the pivot.
    const std::size_t row = factor.factor(1e-8);
    if (row == factor.size()) return;
    const std::vector<double> shares = factor.regression_of(row);
    culprits.clear();
    for (std::size_t i = 0; i <= row; ++i)
      if (i == row || shares[i] * shares[i] * information(i, i) > 1e-4 * information(row, row))
        culprits.push_back(guide.unknowns()[i]);
  }
  throw std::invalid_argument(noise.labels(culprits) +
                              (culprits.size() == 1
                                   ? " has no effect on the model, so it cannot be fitted"
                                   : " cannot be told apart, since they change the spectrum in the "
                                     "same way: give one of them, or drop a term"));
}

/// Terms that are alike trade places freely. Their order is that of their first unknowns.
inline std::vector<double> in_standard_order(const Noise& noise, std::vector<double> x) {
  const auto signature = [&](const NoiseTerm& term) {
    std::vector<std::pair<std::string_view, double>> all{{term.family->name, 0}};
    for (std::size_t k = term.first; k < term.end; ++k) {
      const NoiseParameter& own = noise.parameters()[k];
      all.emplace_back(own.name, std::isnan(own.value) ? HUGE_VAL : own.value);
    }
    for (const FilterFactor& factor : term.factors)
      all.emplace_back("", factor.period * 100 + factor.order);
    return all;
  };
  const std::vector<std::size_t> unknowns = noise.unknowns();
  const auto from = [&](std::size_t place) {
    return x.begin() +
           (std::lower_bound(unknowns.begin(), unknowns.end(), place) - unknowns.begin());
  };
  for (auto a = noise.terms().begin(); a != noise.terms().end(); ++a) {
    for (auto b = a + 1; b != noise.terms().end(); ++b) {
      if (a->family != b->family || signature(*a) != signature(*b)) continue;
      // A filter's coefficients come after the size, and tell more.
      const std::size_t key =
          a->factors.empty() || !std::isnan(noise.parameters()[a->factors[0].first].value)
              ? 0
              : a->factors[0].first - a->first;
      if (from(a->first + key) != from(a->end) && *from(b->first + key) < *from(a->first + key))
        std::swap_ranges(from(a->first), from(a->end), from(b->first));
    }
  }
  return x;
}

class MaximumSearch {
 public:
  MaximumSearch(const Noise& noise, const Guide& guide, const Objective& objective, Team team)
      : noise_(noise), guide_(guide), objective_(objective), team_(team) {}

  /// tests/studies/fit_search.py checks that these numbers of starts are enough.
  [[nodiscard]] std::vector<Descent> from_scratch() const {
    const std::vector<std::size_t>& unknowns = guide_.unknowns();
    const auto shapes = static_cast<std::size_t>(
        std::count_if(unknowns.begin(), unknowns.end(),
                      [&](std::size_t k) { return noise_.parameters()[k].role != Role::size; }));
    std::vector<Descent> rough;
    for (std::size_t start = 0; start <= std::min<std::size_t>(5 * shapes, 30); ++start)
      rough.emplace_back(ExactSite{guide_.at(guide_.start(start)), {}}, guide_);
    run_together(rough, 1e-3, nullptr, team_);
    std::vector<std::vector<double>> starts;
    for (const Descent& own : distinct(std::move(rough), 12, 6)) starts.push_back(own.site().x);
    return from(starts);
  }

  /// The best first. The others are near enough to widen an interval.
  [[nodiscard]] std::vector<Descent> from(const std::vector<std::vector<double>>& starts) const {
    std::vector<Descent> found = started_at(starts);
    // The last step is taken unseen, by a curvature that is truer the longer the record is.
    run_together(found, std::clamp(2e-6 * objective_.contrasts(), 1e-4, 1e-2), &objective_, team_);
    found = distinct(std::move(found), 4, 3);
    if (found.empty())
      refuse_x(
          "has no likelihood under this model: the values that were given are far from its own, or "
          "leave it no noise");
    return found;
  }

 private:
  [[nodiscard]] std::vector<Descent> started_at(
      const std::vector<std::vector<double>>& starts) const {
    std::vector<ExactSite> sites;
    sites.reserve(starts.size());
    for (const std::vector<double>& x : starts)
      sites.push_back({guide_.at(in_standard_order(noise_, x)), {}});
    objective_.make_exact(sites, team_);
    std::vector<Descent> descents;
    descents.reserve(sites.size());
    for (ExactSite& site : sites) descents.emplace_back(std::move(site), guide_);
    return descents;
  }

  /// The lowest, of those that are apart from each other.
  [[nodiscard]] std::vector<Descent> distinct(std::vector<Descent> all, double within,
                                              std::size_t most) const {
    all.erase(std::remove_if(all.begin(), all.end(),
                             [](const Descent& own) { return !std::isfinite(own.site().value); }),
              all.end());
    std::sort(all.begin(), all.end(),
              [](const Descent& a, const Descent& b) { return a.site().value < b.site().value; });
    std::vector<Descent> kept;
    for (Descent& own : all) {
      const std::vector<double> x = in_standard_order(noise_, own.site().x);
      const auto is_same = [&](const Descent& other) {
        std::vector<double> apart = in_standard_order(noise_, other.site().x);
        for (std::size_t i = 0; i < apart.size(); ++i) apart[i] -= x[i];
        return inner(apart, other.site().information.times(apart)) < 0.25;
      };
      if (kept.size() == most ||
          (!kept.empty() && own.site().value > kept[0].site().value + within))
        break;
      if (std::none_of(kept.begin(), kept.end(), is_same)) kept.push_back(std::move(own));
    }
    return kept;
  }

  const Noise& noise_;
  const Guide& guide_;
  const Objective& objective_;
  Team team_;
};

}
}
}

#endif
