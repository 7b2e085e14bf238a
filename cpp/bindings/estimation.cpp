// Estimators of H.
#include <pybind11/stl.h>

#include <fgnfast/abry_veitch.hpp>
#include <fgnfast/farima_whittle.hpp>
#include <fgnfast/local_whittle.hpp>
#include <fgnfast/mle.hpp>
#include <fgnfast/whittle.hpp>
#include <memory>
#include <vector>

#include "arrays.hpp"
#include "plan_pool.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

using Power = std::optional<py::array>;

/// One result for each row of x. An unusable row raises ValueError(reason, row).
/// For one series, `power` receives the periodogram that a Whittle fit leaves in its scratch
/// memory.
template <class Plan, class Options>
std::vector<typename Plan::Result> estimate_rows(const py::array& x, const Options& options,
                                                 PlanPool::Key key, std::size_t workers,
                                                 Power power = {}) {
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
  if (power) {
    const std::size_t count = std::min(size_of(*power), (rows.stride - 1) / 2);
    std::copy_n(fgnfast::detail::PeriodogramPlan::last_ordinates(*plan->workspace().slots(1)),
                count, output<double>(*power));
  }
  PlanPool::shared().keep(key, std::move(plan));
  return results;
}

double* append(double* cell, const fgnfast::Estimate& estimate) {
  const auto values = {estimate.hurst, estimate.standard_error, estimate.standard_deviation,
                       estimate.at_bound ? 1.0 : 0.0};
  return std::copy(values.begin(), values.end(), cell);
}

double* append(double* cell, const fgnfast::FarimaEstimate& estimate) {
  cell = append(cell, static_cast<const fgnfast::Estimate&>(estimate));
  for (const auto* part : {&estimate.process.ar, &estimate.process.ma, &estimate.ar_standard_errors,
                           &estimate.ma_standard_errors}) {
    cell = std::copy(part->begin(), part->end(), cell);
  }
  return cell;
}

/// A row for each estimate: hurst, standard error, standard deviation, at_bound, and any more.
template <class Result>
Array<double> to_table(const std::vector<Result>& estimates, std::size_t more = 0) {
  Array<double> table({estimates.size(), 4 + more});
  double* cell = table.mutable_data();
  for (const Result& estimate : estimates) cell = append(cell, estimate);
  return table;
}

}

void bind_estimation(py::module_& module) {
  using Count = std::optional<std::size_t>;
  module.def("whittle", [](const py::array& x, int approximation, double tolerance,
                           std::size_t workers, Power power) {
    const fgnfast::WhittleOptions options{static_cast<fgnfast::Approximation>(approximation),
                                          tolerance};
    return to_table(estimate_rows<fgnfast::WhittleEstimator>(
        x, options, {static_cast<double>(approximation), tolerance}, workers, power));
  });
  module.def("farima_whittle", [](const py::array& x, std::size_t p, std::size_t q,
                                  double tolerance, std::size_t workers, Power power) {
    const fgnfast::FarimaOptions options{p, q, tolerance};
    return to_table(estimate_rows<fgnfast::FarimaEstimator>(
                        x, options, {key_part(p), key_part(q), tolerance}, workers, power),
                    2 * (p + q));
  });
  module.def("mle", [](const py::array& x, double tolerance, std::size_t workers) {
    return to_table(estimate_rows<fgnfast::MleEstimator>(x, fgnfast::MleOptions{tolerance},
                                                         {tolerance}, workers));
  });
  module.def("local_whittle",
             [](const py::array& x, Count bandwidth, double tolerance, std::size_t workers) {
               const fgnfast::LocalWhittleOptions options{bandwidth, tolerance};
               return to_table(estimate_rows<fgnfast::LocalWhittleEstimator>(
                   x, options, {key_part(bandwidth), tolerance}, workers));
             });
  module.def("abry_veitch", [](const py::array& x, Count first, Count last, std::size_t workers) {
    const fgnfast::AbryVeitchOptions options{first, last};
    return to_table(estimate_rows<fgnfast::AbryVeitchEstimator>(
        x, options, {key_part(first), key_part(last)}, workers));
  });
}

}
