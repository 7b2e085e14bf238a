// Whether a rolling estimate wanders more than it would if H were constant.
#ifndef FGNFAST_CONSTANCY_HPP
#define FGNFAST_CONSTANCY_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/analyze.hpp>
#include <fgnfast/detail/rolling/constancy_model.hpp>
#include <fgnfast/fit_test.hpp>
#include <fgnfast/rolling.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

/// With no findings if the series cannot be analysed. The start of a long one shows them.
inline Analysis analysis_if_possible(const double* x, std::size_t n, Kind kind,
                                     const Execution& execution) {
  try {
    return analyze(x, std::min(n, std::size_t{1} << 18U), {kind, true}, execution);
  } catch (const std::invalid_argument&) {
    return {};
  }
}

inline bool can_pass_for_change(const Analysis& analysis, Finding finding) {
  // A real change of H looks like slow wander, so that is not named.
  return finding == Finding::ambiguous_kind || finding == Finding::outliers ||
         finding == Finding::cycle || (finding == Finding::trend && analysis.wander == 0);
}

}

/// Ranks the curve of rolling(plan, x, step) among those of 399 series of fGn, which are the same
/// on every call, and have x's gaps, halts and bursts of volatility. It costs about 60,000
/// estimates, plus 3,000 for each window's length of x. Throws std::invalid_argument unless two
/// windows have an estimate.
template <class Result, class Range, IfSeries<Range> = 0>
ConstancyTest constancy_test(Estimator<Result>& plan, const Range& x, std::size_t step = 1,
                             const Execution& execution = {}) {
  SeriesView series(x);
  const auto hursts_of = [](const std::vector<Result>& results, double* hursts) {
    for (const Result& result : results) *hursts++ = result.hurst;
  };
  const std::vector<Result> windows = rolling(plan, series, step, execution);
  std::vector<double> curve(windows.size());
  hursts_of(windows, curve.data());
  const auto estimate = [&](Rows<const double> rows, double* hursts) {
    std::vector<Result> results(rows.count);
    plan.estimate_usable(rows, results.data(), plan.workspace(), execution);
    hursts_of(results, hursts);
  };
  const Analysis analysis =
      detail::analysis_if_possible(series.doubles(), series.size(), plan.kind(), execution);
  const detail::ConstancyModel model({series.doubles(), series.size(), plan.kind(), step,
                                      curve.data(), analysis.has(Finding::volatility)},
                                     {plan.size(), plan.kind(), estimate}, detail::Team(execution));
  detail::KeptSimulations kept;
  ConstancyTest test = model.test(kept);
  for (const Finding finding : analysis.findings)
    if (detail::can_pass_for_change(analysis, finding)) test.findings.push_back(finding);
  return test;
}

template <class Result, class Pointer = const double*, IfPointer<Pointer> = 0,
          detail::IfNoArray<Pointer> = 0>
ConstancyTest constancy_test(Estimator<Result>& plan, Pointer&& x, std::size_t n,
                             std::size_t step = 1, const Execution& execution = {}) {
  return constancy_test(plan, SeriesView(x, n), step, execution);
}

}
}

#endif
