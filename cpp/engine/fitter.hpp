// Any Estimator as the engine's Fitter.
#ifndef FGNFAST_ENGINE_FITTER_HPP
#define FGNFAST_ENGINE_FITTER_HPP

#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <fgnfast/estimator.hpp>

#include "engine.hpp"

namespace engine {
inline namespace FGNFAST_ISA {

template <class Result>
class CoreFitter final : public Fitter<Result> {
 public:
  explicit CoreFitter(fgnfast::Estimator<Result> plan) : plan_(std::move(plan)) {}

  [[nodiscard]] std::size_t bytes() const override { return plan_.bytes(); }

  std::optional<Unusable> estimate(Rows<const double> x, Result* results, bool goes_on,
                                   const Execution& execution) override {
    try {
      goes_on ? plan_.estimate_usable(x, results, plan_.workspace(), execution)
              : plan_.estimate(x, results, plan_.workspace(), execution);
    } catch (const fgnfast::InvalidSeries& error) {
      return Unusable{error.what(), error.row()};
    }
    return std::nullopt;
  }

  const double* last_ordinates() override {
    return fgnfast::detail::PeriodogramPlan::last_ordinates(*plan_.workspace().slots(1));
  }

 private:
  fgnfast::Estimator<Result> plan_;
};

template <class Estimator, class Options>
NewFitter<typename Estimator::Result> make_fitter(std::size_t n, const Options& options,
                                                  const Execution& execution) {
  return std::make_unique<CoreFitter<typename Estimator::Result>>(Estimator(n, options, execution));
}

}
}

#endif
