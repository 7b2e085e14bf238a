// Whittle's estimator of H for fGn: one FFT, one pass over the periodogram, and Brent's method.
#ifndef FGNFAST_WHITTLE_HPP
#define FGNFAST_WHITTLE_HPP

#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimator.hpp>
#include <fgnfast/detail/periodogram_plan.hpp>
#include <fgnfast/detail/whittle_objective.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct WhittleOptions {
  Approximation approximation = Approximation::exact;
  /// How closely the minimum is located, in H.
  double tolerance = 1e-7;
};

namespace detail {

class WhittleModel {
 public:
  using Options = WhittleOptions;
  using Result = Estimate;
  static constexpr std::size_t relative_cost = 1;

  WhittleModel(std::size_t n, const Options& options, Team team)
      : tolerance_(checked_tolerance(options.tolerance)),
        periodogram_(checked_points(n), team),
        objective_(n, options.approximation) {}

  [[nodiscard]] std::size_t size() const { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const { return periodogram_.bytes() + objective_.bytes(); }
  void reserve(Scratch& scratch, Team team) const { periodogram_.reserve(scratch, team); }

  Estimate fit(const double* x, Scratch& scratch, Team team) const {
    const Ordinates ordinates = periodogram_.compute(x, scratch, team);
    WhittleObjective::Weights weights;
    const Guess guess = objective_.summarise(ordinates.values, weights);
    const Minimum minimum = brent_minimize([&](double hurst) { return objective_(weights, hurst); },
                                           min_hurst, max_hurst, tolerance_, guess);
    const WhittleObjective::Spread spread = objective_.spread(weights, minimum.argument);
    return {minimum.argument, spread.standard_error,
            unscaled_deviation(spread.variance, ordinates.exponent), size(), minimum.at_bound};
  }

 private:
  double tolerance_;
  PeriodogramPlan periodogram_;
  WhittleObjective objective_;
};

}

/// A reusable plan for series of one length.
using WhittleEstimator = detail::Estimator<detail::WhittleModel>;

inline Estimate whittle(const double* x, std::size_t n, const WhittleOptions& options = {},
                        const Execution& execution = {}) {
  return WhittleEstimator(n, options, execution).estimate(x, execution);
}

inline Estimate whittle(const std::vector<double>& x, const WhittleOptions& options = {},
                        const Execution& execution = {}) {
  return whittle(x.data(), x.size(), options, execution);
}

}
}

#endif
