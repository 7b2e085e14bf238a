// Any plan as the estimator of simulated windows.
#ifndef FGNFAST_DETAIL_ROLLING_WINDOW_ESTIMATOR_HPP
#define FGNFAST_DETAIL_ROLLING_WINDOW_ESTIMATOR_HPP

#include <fgnfast/detail/rolling/request.hpp>
#include <fgnfast/execution.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A plan that would only take the steps of a simulated path is given those steps.
template <class Plan>
fgnfast_detail::WindowEstimator window_estimator(Plan& plan, fgnfast_detail::Progress& progress,
                                                 const Execution& execution) {
  const bool are_steps = plan.differencing().takes_steps();
  const auto estimate = [&, are_steps](Rows<const double> rows, double* hursts) {
    std::vector<typename Plan::Result> results(rows.count);
    plan.estimate_rows(rows, results.data(), plan.workspace(), {true, 0, are_steps, &progress},
                       execution);
    for (const auto& result : results) *hursts++ = result.hurst;
  };
  return {plan.size() - (are_steps ? 1 : 0), are_steps ? Kind::noise : plan.kind(), estimate,
          &progress};
}

}
}
}

#endif
