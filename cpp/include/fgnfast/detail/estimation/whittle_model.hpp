// Whittle's estimate for fGn.
#ifndef FGNFAST_DETAIL_ESTIMATION_WHITTLE_MODEL_HPP
#define FGNFAST_DETAIL_ESTIMATION_WHITTLE_MODEL_HPP

#include <cstddef>
#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/whittle_objective.hpp>
#include <fgnfast/detail/fft/periodogram_plan.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class WhittleModel final : public EstimatorCore<Estimate> {
 public:
  WhittleModel(std::size_t n, Approximation approximation, double tolerance, Team team)
      : tolerance_(checked_tolerance(tolerance)),
        periodogram_(checked_points(n), team),
        objective_(n, approximation) {}

  [[nodiscard]] std::size_t size() const override { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const override {
    return periodogram_.bytes() + objective_.bytes();
  }
  void reserve(Scratch& scratch, Team team) const override { periodogram_.reserve(scratch, team); }

  Estimate fit(const double* x, Scratch& scratch, Team team) const override {
    const Ordinates ordinates = periodogram_.compute(x, scratch, team);
    WhittleObjective::Weights weights;
    const Guess guess = objective_.summarise(ordinates.values, weights);
    const Minimum minimum = minimise([&](double hurst) { return objective_(weights, hurst); },
                                     min_hurst, max_hurst, tolerance_, guess);
    const WhittleObjective::Spread spread = objective_.spread(weights, minimum.argument);
    return {minimum.argument,
            spread.standard_error,
            unscaled_deviation(spread.variance, ordinates.exponent),
            size(),
            minimum.at_bound,
            spread.fit_pvalue};
  }

 private:
  double tolerance_;
  PeriodogramPlan periodogram_;
  WhittleObjective objective_;
};

}
}
}

#endif
