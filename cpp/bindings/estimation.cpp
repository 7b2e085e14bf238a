// Estimators of H.
#include <fgnfast/periodogram.hpp>
#include <fgnfast/whittle.hpp>
#include <memory>
#include <vector>

#include "arrays.hpp"
#include "plan_pool.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

/// One result for each row of x. An unusable row raises ValueError(reason, row).
template <class Plan, class Options>
std::vector<typename Plan::Result> estimate_rows(const py::array& x, const Options& options,
                                                 PlanPool::Key key, std::size_t workers) {
  const auto rows = as_rows(input<double>(x), x);
  key.back() = static_cast<double>(rows.stride);
  std::vector<typename Plan::Result> results(rows.count);
  auto plan = PlanPool::shared().take<Plan>(key);
  try {
    without_gil(workers, [&](const fgnfast::Execution& execution) {
      if (!plan) plan = std::make_shared<Plan>(rows.stride, options, execution);
      plan->estimate(rows, results.data(), plan->workspace(), execution);
    });
  } catch (const fgnfast::InvalidSeries& error) {
    py::set_error(PyExc_ValueError, py::make_tuple(error.what(), error.row()));
    throw py::error_already_set();
  }
  PlanPool::shared().keep(key, std::move(plan));
  return results;
}

/// A row of hurst, standard error, standard deviation and at_bound for each estimate.
Array<double> to_table(const std::vector<fgnfast::Estimate>& estimates) {
  Array<double> table({estimates.size(), std::size_t{4}});
  double* cell = table.mutable_data();
  for (const fgnfast::Estimate& estimate : estimates) {
    for (const double value : {estimate.hurst, estimate.standard_error, estimate.standard_deviation,
                               estimate.at_bound ? 1.0 : 0.0}) {
      *cell++ = value;
    }
  }
  return table;
}

}

void bind_estimation(py::module_& module) {
  module.def("whittle",
             [](const py::array& x, int approximation, double tolerance, std::size_t workers) {
               const fgnfast::WhittleOptions options{
                   static_cast<fgnfast::Approximation>(approximation), tolerance};
               return to_table(estimate_rows<fgnfast::WhittleEstimator>(
                   x, options, {static_cast<double>(approximation), tolerance}, workers));
             });
  module.def("periodogram", [](const py::array& x) {
    const auto* const values = input<double>(x);
    const std::size_t n = size_of(x);
    return to_array(without_gil(1, [&](const fgnfast::Execution& execution) {
      return fgnfast::periodogram(values, n, execution);
    }));
  });
}

}
