// Any Estimator as the engine's Fitter.
#ifndef FGNFAST_ENGINE_FITTER_HPP
#define FGNFAST_ENGINE_FITTER_HPP

#include <fgnfast/detail/rolling/window_estimator.hpp>
#include <fgnfast/estimator.hpp>

#include "descriptions.hpp"
#include "engine.hpp"

namespace engine {
inline namespace FGNFAST_ISA {

template <class Result>
class CoreFitter final : public Fitter {
 public:
  using Describe = void (*)(const Result&, Records&);

  CoreFitter(fgnfast::Estimator<Result> plan, Describe describe)
      : plan_(std::move(plan)), describe_(describe) {}

  [[nodiscard]] std::size_t bytes() const override { return plan_.bytes(); }

  std::optional<Unusable> estimate(Rows<const double> x, Records& records, const BatchRules& rules,
                                   const Execution& execution) override {
    // Few enough results to stay in the cache, unless threads must be started for each share.
    const std::size_t at_once = execution.workers == 1 ? 256 : 16384 * execution.workers;
    std::vector<Result> results(std::min(at_once, x.count));
    for (std::size_t first = 0; first < x.count; first += at_once) {
      const Rows<const double> share{x.row(first, plan_.size()), std::min(at_once, x.count - first),
                                     x.stride};
      try {
        plan_.estimate_rows(share, results.data(), plan_.workspace(), rules, execution);
      } catch (const fgnfast::InvalidSeries& error) {
        return Unusable{error, first + error.row()};
      }
      for (std::size_t row = 0; row < share.count; ++row) describe_(results[row], records.start());
    }
    return std::nullopt;
  }

  WindowEstimator window_estimator(Progress& progress, const Execution& execution) override {
    return fgnfast::detail::window_estimator(plan_, progress, execution);
  }

 private:
  fgnfast::Estimator<Result> plan_;
  Describe describe_;
};

/// It reads the option "kind", which every estimator has.
template <class Plan, class PlanOptions>
std::unique_ptr<Fitter> make_fitter(const Request& request, PlanOptions options,
                                    typename CoreFitter<typename Plan::Result>::Describe describe) {
  request.options.read("kind", options.kind);
  return std::make_unique<CoreFitter<typename Plan::Result>>(
      Plan(request.n, options, request.execution), describe);
}

}
}

#endif
