// Whether a rolling estimate wanders more than it would if H were constant.
#ifndef FGNFAST_CONSTANCY_HPP
#define FGNFAST_CONSTANCY_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/analyze.hpp>
#include <fgnfast/detail/rolling/constancy_model.hpp>
#include <fgnfast/detail/rolling/window_estimator.hpp>
#include <fgnfast/fit_test.hpp>
#include <fgnfast/rolling.hpp>
#include <stdexcept>
#include <utility>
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

struct ExplainedConstancy {
  ConstancyTest test;
  /// The figures behind the test's findings.
  Analysis analysis;
};

inline ExplainedConstancy test_constancy(const RollingSeries& rolling,
                                         const WindowEstimator& estimator, KeptSimulations& kept,
                                         const Execution& execution) {
  Analysis analysis = analysis_if_possible(rolling.x, rolling.n, rolling.kind, execution);
  ConstancyTest test =
      ConstancyModel(rolling, analysis.has(Finding::volatility), estimator, Team(execution))
          .test(kept);
  for (const Finding finding : analysis.findings)
    if (can_pass_for_change(analysis, finding)) test.findings.push_back(finding);
  return {std::move(test), std::move(analysis)};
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
  std::vector<double> curve;
  for (const Result& window : rolling(plan, series, step, execution)) curve.push_back(window.hurst);
  fgnfast_detail::Progress progress;
  detail::KeptSimulations kept;
  return detail::test_constancy({series.doubles(), series.size(), plan.kind(), step, curve.data()},
                                detail::window_estimator(plan, progress, execution), kept,
                                execution)
      .test;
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
