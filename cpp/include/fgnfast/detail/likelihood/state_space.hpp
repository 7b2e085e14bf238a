// The covariance of a sum of terms as a small linear recursion.
//
// A stationary sum is described by its values, and any other by its steps. Either way the
// covariance at lag k >= 1 is the sum of weight decay^(k-1) over the modes.
//
// With ARMA filters, all terms are put over one AR polynomial. The state then also holds the
// covariances at the next few lags. The modes feed the farthest, and the nearest is the one that is
// read. A root that meets a mode is no special case.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_STATE_SPACE_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_STATE_SPACE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/noise.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct StateSpace {
  bool is_of_steps = false;
  double variance = 0;
  /// On a grid, a weight is what the mode feeds. At uneven times it is the variogram's, and the
  /// recursion is made anew for each step.
  std::vector<Mode> modes;
  double walk = 0;
  /// Of the common AR polynomial, with as many lags as `nearest`.
  LagPolynomial ar{1};
  /// The covariances at lags 1, 2, ...
  std::vector<double> nearest;

  /// Calls use(covariance) for the lags from 1 to `count`, on a grid.
  template <class Use>
  void for_each_lag(std::size_t count, const Use& use) const {
    std::vector<Mode> left = modes;
    std::vector<double> ahead = nearest;
    for (std::size_t lag = 0; lag < count; ++lag) {
      double fed = 0;
      for (Mode& mode : left) {
        fed += mode.weight;
        mode.weight = std::abs(mode.weight) > 1e-200 ? mode.weight * mode.decay : 0;
      }
      for (std::size_t j = 1; j < ar.size(); ++j) fed -= ar[j] * ahead[ahead.size() - j];
      ahead.push_back(std::abs(fed) > 1e-200 ? fed : 0);
      use(ahead.front());
      ahead.erase(ahead.begin());
    }
  }
};

/// What differs from the variogram's modes is mode 0: for steps, it joins only neighbours.
inline StateSpace plain_state_space(const Variogram& variogram, bool is_of_steps, bool is_on_grid) {
  StateSpace space{is_of_steps,
                   is_of_steps ? 2 * variogram.at_one : variogram.variance(),
                   variogram.modes,
                   variogram.walk,
                   {1},
                   {}};
  if (is_of_steps) space.modes[0] = {1e100, 0, 1, variogram.nugget()};
  for (Mode& mode : space.modes)
    if (is_on_grid) mode.weight *= is_of_steps ? -mode.loss * mode.loss : mode.decay;
  return space;
}

/// Terms that share one ARMA filter.
struct FilteredSum {
  Variogram variogram;
  LagPolynomial ar{1};
  LagPolynomial ma{1};
};

/// The first sum has the most modes.
inline StateSpace filtered_state_space(std::vector<FilteredSum> sums, bool is_of_steps) {
  StateSpace space = plain_state_space(sums[0].variogram, is_of_steps, true);
  for (Mode& mode : space.modes) mode.weight = 0;
  std::size_t lags = 0;
  for (FilteredSum& sum : sums) {
    space.ar = product(space.ar, sum.ar);
    for (const FilteredSum& other : sums)
      if (&other != &sum) sum.ma = product(sum.ma, other.ar);
    lags = std::max(lags, sum.ma.size() - 1);
  }
  const std::size_t order = space.ar.size() - 1;
  // The covariances of the process after ar(B), and then of that with the process itself.
  std::vector<double> right(lags + 1);
  for (FilteredSum& sum : sums) {
    const StateSpace plain = plain_state_space(sum.variogram, is_of_steps, true);
    std::vector<double> covariance{plain.variance};
    plain.for_each_lag(2 * lags, [&](double value) { covariance.push_back(value); });
    sum.ma.resize(lags + 1);
    const LagPolynomial both_ways = product(sum.ma, {sum.ma.rbegin(), sum.ma.rend()});
    for (std::size_t j = 0; j < both_ways.size(); ++j)
      for (std::size_t k = 0; both_ways[j] != 0 && k <= lags; ++k)
        right[k] += both_ways[j] * covariance[std::max(k + lags, j) - std::min(k + lags, j)];
    const LagPolynomial reversed(sum.ma.rbegin(), sum.ma.rend());
    for (std::size_t m = 0; m < plain.modes.size(); ++m) {
      const double z = plain.modes[m].decay;
      if (plain.modes[m].weight != 0)
        space.modes[m].weight += plain.modes[m].weight * value_at(sum.ma, z) *
                                 value_at(reversed, z) / value_at(space.ar, z);
    }
  }
  StateSpace fed;
  fed.modes = space.modes;
  fed.for_each_lag(order, [&](double value) { right.push_back(value); });
  for (std::size_t k = lags + 1; k-- > 0;)
    for (std::size_t j = 1; j <= order; ++j) right[k] -= space.ar[j] * right[k + j];
  right.resize(lags + 1);
  right = solve_yule_walker(space.ar, right);
  for (std::size_t k = order + 1; k <= lags; ++k)
    for (std::size_t j = 1; j <= order; ++j) right[k] -= space.ar[j] * right[k - j];
  space.variance = right[0];
  space.nearest.assign(right.begin() + 1, right.end());
  return space;
}

/// For values `step` units of time apart, and sizes in units of `unit`. The values of a process
/// that is all but a path would lose the digits of its steps, so beyond a variance of `most_steps`
/// times that of a step, it is taken for one.
inline StateSpace state_space(const Noise& noise, const std::vector<double>& values,
                              const Rates& rates, double step, double unit, bool is_on_grid,
                              double most_steps = 1e7) {
  std::vector<FilteredSum> sums{{Variogram(rates)}};
  for (const NoiseTerm& term : noise.terms()) {
    Variogram own(rates);
    const double scale = term.family->describe(&values[term.first], step, own);
    if (!term.factors.empty())
      sums.push_back({Variogram(rates), term.filter(Role::ar, values.data()),
                      term.filter(Role::ma, values.data())});
    (term.factors.empty() ? sums.front() : sums.back())
        .variogram.add(own, scale * std::pow(values[term.size] / unit, 2));
  }
  const bool is_of_steps = std::any_of(sums.begin(), sums.end(), [=](const FilteredSum& sum) {
    return !sum.variogram.is_stationary ||
           sum.variogram.variance() > most_steps * sum.variogram.at_one;
  });
  StateSpace space = sums.size() == 1
                         ? plain_state_space(sums[0].variogram, is_of_steps, is_on_grid)
                         : filtered_state_space(std::move(sums), is_of_steps);
  space.modes.erase(std::remove_if(space.modes.begin(), space.modes.end(),
                                   [](const Mode& mode) { return mode.weight == 0; }),
                    space.modes.end());
  return space;
}

}
}
}

#endif
