// Runs an estimator's plan over the rows of an array.
#ifndef FGNFAST_BINDINGS_ESTIMATE_ROWS_HPP
#define FGNFAST_BINDINGS_ESTIMATE_ROWS_HPP

#include <pybind11/stl.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "arrays.hpp"
#include "plan_pool.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {

/// The threads, and whether a row that cannot be used gets NaN.
using Run = std::pair<std::size_t, bool>;

/// One result for each row of x; an unusable one raises ValueError(reason, row). Plans with a key
/// are kept for later calls. `power` gets the periodogram that a Whittle fit of one series leaves.
template <class Result, class Options>
std::vector<Result> estimate_rows(engine::MakeFitter<Result, Options> make, const py::array& x,
                                  const Options& options, std::optional<PlanPool::Key> key, Run run,
                                  std::optional<py::array> power = std::nullopt) {
  const auto rows = input_rows(x);
  const std::size_t n = row_length(x);
  if (key) key->push_back(static_cast<double>(n));
  std::vector<Result> results(rows.count);
  auto plan =
      key ? PlanPool::shared().take<engine::Fitter<Result>>(typeid(Options), *key) : nullptr;
  const std::optional<engine::Unusable> unusable =
      without_gil(run.first, [&](const fgnfast::Execution& execution) {
        if (!plan) plan = make(n, options, execution);
        return plan->estimate(rows, results.data(), run.second, execution);
      });
  if (unusable) {
    py::set_error(PyExc_ValueError, py::make_tuple(unusable->reason, unusable->row));
    throw py::error_already_set();
  }
  if (power)
    std::copy_n(plan->last_ordinates(), std::min(size_of(*power), (n - 1) / 2),
                output<double>(*power));
  if (key) PlanPool::shared().keep(typeid(Options), std::move(*key), std::move(plan));
  return results;
}

inline constexpr std::size_t estimate_cells = 5;
inline constexpr std::size_t interval_cells = 2 * fgnfast::Intervals::rungs;

inline double* append(double* cell, const fgnfast::Estimate& estimate) {
  const auto values = {estimate.hurst, estimate.standard_error, estimate.standard_deviation,
                       estimate.at_bound ? 1.0 : 0.0, estimate.fit_pvalue};
  return std::copy(values.begin(), values.end(), cell);
}

inline double* append(double* cell, const fgnfast::Intervals& intervals) {
  for (const fgnfast::Interval& interval : intervals.rung) {
    *cell++ = interval.low;
    *cell++ = interval.high;
  }
  return cell;
}

/// A row for each estimate: the cells of an Estimate, and `more` that more_of(cell, result) writes.
/// Those of a series that could not be used are NaN.
template <class Result, class More>
Array<double> to_table(const std::vector<Result>& estimates, std::size_t more,
                       const More& more_of) {
  Array<double> table({estimates.size(), estimate_cells + more});
  double* cell = table.mutable_data();
  for (const Result& estimate : estimates) {
    cell = append(cell, estimate);
    if (std::isnan(estimate.hurst)) {
      std::fill_n(cell, more, estimate.hurst);
    } else {
      more_of(cell, estimate);
    }
    cell += more;
  }
  return table;
}

}

#endif
