// Minus the restricted log likelihood, for many sets of parameters at once.
#ifndef FGNFAST_DETAIL_FIT_OBJECTIVE_HPP
#define FGNFAST_DETAIL_FIT_OBJECTIVE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/guide.hpp>
#include <fgnfast/detail/likelihood/kalman.hpp>
#include <limits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Generalised least squares under one set of parameters.
struct Regression {
  /// Minus the log likelihood, without its constant. Infinite if the set is no valid process.
  double value = std::numeric_limits<double>::infinity();
  bool is_of_steps = false;
  /// Of the products of the whitened columns.
  Triangle factor;

  [[nodiscard]] std::vector<double> coefficients() const {
    return factor.regression_of(factor.size() - 1);
  }
};

struct ExactSite : Site {
  /// Empty while it is only the guide's.
  Regression regression;
  bool wants_gradient = true;

  [[nodiscard]] bool has_value() const { return regression.factor.size() > 0; }
};

inline Columns columns_of(const Design& design, const Spacing& spacing) {
  Columns columns{design.count(),
                  {},
                  spacing.lengths.empty() ? nullptr : spacing.lengths.data(),
                  spacing.is_on_grid,
                  design.error_variances().empty() ? nullptr : design.error_variances().data()};
  for (const std::vector<double>& column : design.columns())
    columns.values.push_back(column.data());
  return columns;
}

class Objective {
 public:
  /// `error` is about the relative one in the spectrum.
  Objective(const Noise& noise, const Design& design, const Spacing& spacing, double error)
      : noise_(noise),
        design_(design),
        spacing_(spacing),
        rates_(spacing.span, spacing.is_on_grid, error),
        columns_(columns_of(design, spacing)) {
    const std::vector<std::size_t> unknowns = noise.unknowns();
    for (std::size_t i = 0; i < unknowns.size(); ++i)
      if (noise.parameters()[unknowns[i]].role == Role::size) sizes_.push_back(i);
    if (columns_.errors != nullptr || sizes_.size() < noise.terms().size()) sizes_.clear();
  }

  [[nodiscard]] StateSpace state_space_at(const std::vector<double>& values) const {
    return state_space(noise_, values, rates_, spacing_.step, design_.unit(), spacing_.is_on_grid);
  }

  /// A set's result does not depend on which others share its pass.
  [[nodiscard]] std::vector<Regression> regress(const std::vector<StateSpace>& sets, Team team,
                                                const InnovationRequest& request = {}) const {
    std::vector<std::vector<std::size_t>> passes;
    for (const bool is_apart : {false, true}) {
      for (std::size_t k = 0, filled = 0; k < sets.size(); ++k) {
        if ((sets[k].is_of_steps && !columns_.is_on_grid) != is_apart) continue;
        if (filled++ % KalmanFilter::Lanes::size == 0) passes.emplace_back();
        passes.back().push_back(k);
      }
    }
    std::vector<Regression> results(sets.size());
    team = team.for_work(32 * passes.size() * design_.count());
    parallel_for(passes.size(), team, [&](std::size_t pass, std::size_t member) {
      std::vector<const StateSpace*> own;
      for (const std::size_t k : passes[pass]) own.push_back(&sets[k]);
      std::vector<Whitened> whitened =
          KalmanFilter(own, columns_).run(team.member(member), request);
      for (std::size_t lane = 0; lane < own.size(); ++lane)
        results[passes[pass][lane]] =
            regression_from(std::move(whitened[lane]), own[lane]->is_of_steps);
    });
    return results;
  }

  /// Puts the exact value and gradient in place of the guide's.
  void make_exact(std::vector<ExactSite>& sites, Team team) const {
    std::vector<StateSpace> sets;
    for (const ExactSite& site : sites)
      for (std::size_t k = site.has_value() ? 1 : 0;
           k < (site.wants_gradient ? site.sets.size() : 1); ++k)
        if (k != 1 + implied(site)) sets.push_back(state_space_at(site.sets[k]));
    std::vector<Regression> results = regress(sets, team);
    auto result = results.begin();
    for (ExactSite& site : sites) {
      if (!site.has_value()) site.regression = std::move(*result++);
      site.value = site.regression.value;
      if (!site.wants_gradient) continue;
      for (std::size_t i = 0; i < site.x.size(); ++i) {
        if (i == implied(site)) continue;
        site.gradient[i] = (result++->value - site.regression.value) / site.nudges[i] -
                           site.nudges[i] * site.information(i, i) / 2;
        if (!std::isfinite(site.gradient[i])) site.value = std::numeric_limits<double>::infinity();
      }
      if (std::isfinite(site.value) && implied(site) < site.x.size()) imply_gradient(site);
    }
  }

  [[nodiscard]] double contrasts() const {
    return static_cast<double>(design_.count() - design_.names().size());
  }

  /// The design's columns are orthonormal, so their own determinant is 1.
  [[nodiscard]] double log_likelihood(const Regression& regression) const {
    return -regression.value - contrasts() * (std::log(2 * pi) / 2 + std::log(design_.unit()));
  }

 private:
  /// The slope along a scaling of all the noise has a formula, so the largest size needs no lane.
  /// Returns its coordinate, or else their number.
  [[nodiscard]] std::size_t implied(const Site& site) const {
    const auto largest = std::max_element(sizes_.begin(), sizes_.end(),
                                          [&](auto a, auto b) { return site.x[a] < site.x[b]; });
    return largest != sizes_.end() && site.x[*largest] > 1 ? *largest : site.x.size();
  }

  void imply_gradient(ExactSite& site) const {
    const std::size_t last = site.regression.factor.size() - 1;
    const std::size_t largest = implied(site);
    double slope = (contrasts() - std::pow(site.regression.factor(last, last), 2)) / 2;
    for (const std::size_t i : sizes_)
      if (i != largest) slope += std::expm1(-site.x[i]) * site.gradient[i];
    site.gradient[largest] = -slope / std::expm1(-site.x[largest]);
  }

  static Regression regression_from(Whitened whitened, bool is_of_steps) {
    Triangle& factor = whitened.products;
    const std::size_t last = factor.size() - 1;
    if (std::isnan(whitened.log_determinant) || factor.factor(1e-14) <= last) return {};
    double value = (whitened.log_determinant + factor(last, last) * factor(last, last)) / 2;
    for (std::size_t j = 0; j < last; ++j) value += std::log(factor(j, j));
    return {value, is_of_steps, std::move(factor)};
  }

  const Noise& noise_;
  const Design& design_;
  const Spacing& spacing_;
  Rates rates_;
  Columns columns_;
  /// The coordinates of the sizes. Empty unless all of the noise is scaled by them.
  std::vector<std::size_t> sizes_;
};

}
}
}

#endif
