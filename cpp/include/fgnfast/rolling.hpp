// An estimate of H for each window of a series.
#ifndef FGNFAST_ROLLING_HPP
#define FGNFAST_ROLLING_HPP

#include <cstddef>
#include <fgnfast/detail/rolling/request.hpp>
#include <fgnfast/estimator.hpp>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

/// An array counts as a range, so that a number after it is the step.
template <class Pointer>
using IfNoArray = std::enable_if_t<!std::is_array_v<std::remove_reference_t<Pointer>>, int>;

}

/// Window k holds the plan's size() values from x[k * step]. One that cannot be used, since it is
/// constant or holds NaN, gets NaN. Memory grows with the series, and not with the window.
template <class Result, class Range, IfSeries<Range> = 0>
std::vector<Result> rolling(Estimator<Result>& plan, const Range& x, std::size_t step = 1,
                            const Execution& execution = {}) {
  const auto over_windows = [&](auto* values, std::size_t n) {
    const auto windows = fgnfast_detail::windows_of(values, n, plan.size(), step);
    std::vector<Result> results(windows.count);
    plan.estimate_usable(windows, results.data(), plan.workspace(), execution);
    return results;
  };
  return SeriesView(x).visit(over_windows);
}

template <class Result, class Pointer = const double*, IfPointer<Pointer> = 0,
          detail::IfNoArray<Pointer> = 0>
std::vector<Result> rolling(Estimator<Result>& plan, Pointer&& x, std::size_t n,
                            std::size_t step = 1, const Execution& execution = {}) {
  return rolling(plan, SeriesView(x, n), step, execution);
}

}
}

#endif
