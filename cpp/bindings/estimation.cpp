// Any estimator by its name: over rows, over windows, and in the test of a constant H.
#include <pybind11/stl.h>

#include <limits>
#include <memory>

#include "../engine/descriptions.hpp"
#include "by_name.hpp"
#include "errors.hpp"
#include "topics.hpp"
#include "without_gil.hpp"

namespace bindings {
namespace {

using fgnfast_detail::Progress;

/// A plan from the pool, or else one that is made when it is first used, without the GIL.
class PooledFitter {
 public:
  PooledFitter(std::string_view name, const py::dict& options, std::size_t n)
      : options_(to_options(options)),
        key_(key_of(name, n, options)),
        n_(n),
        make_(level().estimator(name)),
        plan_(PlanPool::shared().take<engine::Fitter>(typeid(engine::Fitter), key_)) {}

  [[nodiscard]] std::size_t size() const { return n_; }
  [[nodiscard]] const engine::Options& options() const { return options_; }
  [[nodiscard]] const PlanPool::Key& key() const { return key_; }

  engine::Fitter& plan(const fgnfast::Execution& execution) {
    if (!plan_) plan_ = make_({n_, options_, execution});
    return *plan_;
  }

  void give_back() {
    PlanPool::shared().keep(typeid(engine::Fitter), std::move(key_), std::move(plan_));
  }

 private:
  engine::Options options_;
  PlanPool::Key key_;
  std::size_t n_;
  engine::MakeFitter make_;
  std::unique_ptr<engine::Fitter> plan_;
};

/// Threads, whether a series that cannot be used gets NaN, and the epsilon of the caller's type.
using Run = std::tuple<std::size_t, bool, double>;

void raise_any(const std::optional<engine::Unusable>& unusable) {
  if (!unusable) return;
  set_value_error(unusable->reason, unusable->row);
  throw py::error_already_set();
}

py::dict pool(const py::dict& given, const py::array& x, std::size_t workers) {
  const auto* const values = input<double>(x);
  const std::size_t n = size_of(x);
  const engine::Options options = to_options(given);
  engine::Records records;
  raise_any(without_gil(workers, [&, pooled = level().pooled](const fgnfast::Execution& execution) {
    return pooled(values, {n, options, execution}, records);
  }));
  const Shape shape(options.get<bool>("each") ? 1 : 0, static_cast<py::ssize_t>(records.size()));
  return to_dict(std::move(records), shape);
}

/// The fields for all rows of `parts`, in this shape.
py::dict estimate_parts(PooledFitter fitter, const std::vector<fgnfast::Rows<const double>>& parts,
                        const Shape& shape, const Run& run) {
  Progress progress;
  for (const auto& rows : parts) progress.total += rows.count;
  engine::Records records(progress.total);
  const auto work = [&](const fgnfast::Execution& execution) -> std::optional<engine::Unusable> {
    engine::Fitter& plan = fitter.plan(execution);
    const fgnfast_detail::BatchRules rules{std::get<1>(run), std::get<2>(run), false, &progress};
    for (const auto& rows : parts)
      if (auto unusable = plan.estimate(rows, records, rules, execution)) return unusable;
    if (progress.total == 0) {  // an empty batch has the fields of any other
      const engine::Values nothing(fitter.size(), std::numeric_limits<double>::quiet_NaN());
      plan.estimate({nothing.data()}, records, {true}, execution);
      records.drop_records();
    }
    return std::nullopt;
  };
  raise_any(without_gil(std::get<0>(run), work, &progress));
  fitter.give_back();
  return to_dict(std::move(records), shape);
}

Shape batch_shape(const py::array& x) { return {x.shape(), x.shape() + x.ndim() - 1}; }

py::dict estimate(std::string_view name, const py::dict& options, const py::array& x,
                  const Run& run) {
  return estimate_parts({name, options, row_length(x)}, {input_rows(x)}, batch_shape(x), run);
}

py::dict rolling(std::string_view name, const py::dict& options, const py::array& x, const Run& run,
                 std::size_t window, std::size_t step) {
  const fgnfast::Rows<const double> series = input_rows(x);
  const std::size_t n = row_length(x);
  Shape shape = batch_shape(x);
  shape.push_back(
      static_cast<py::ssize_t>(fgnfast_detail::windows_of(series.data, n, window, step).count));
  std::vector<fgnfast::Rows<const double>> parts;
  parts.reserve(series.count);
  for (std::size_t row = 0; row < series.count; ++row)
    parts.push_back(fgnfast_detail::windows_of(series.row(row, n), n, window, step));
  return estimate_parts({name, options, window}, parts, shape, run);
}

py::tuple constancy_test(std::string_view name, const py::dict& options, const py::array& x,
                         const py::array& hursts, std::size_t window, std::size_t step,
                         std::size_t workers) {
  PooledFitter fitter(name, options, window);
  const fgnfast_detail::RollingSeries rolling{input<double>(x), size_of(x),
                                              fitter.options().get<fgnfast::Kind>("kind"), step,
                                              input<double>(hursts)};
  if (size_of(hursts) != fgnfast_detail::windows_of(rolling.x, rolling.n, window, step).count)
    throw py::value_error("expected an estimate for each window");
  PlanPool::Key key = fitter.key();
  key.insert(key.end(), {key_part(step), key_part(rolling.n)});
  auto store = SimulationStore<fgnfast_detail::KeptSimulations>::take(key);
  Progress progress;
  const auto work = [&, test = level().constancy](const fgnfast::Execution& execution) {
    return test(rolling, fitter.plan(execution).window_estimator(progress, execution), store->kept,
                execution);
  };
  auto [test, causes] = without_gil(workers, work, &progress);
  fitter.give_back();
  PlanPool::shared().keep(typeid(fgnfast_detail::KeptSimulations), key, std::move(store));
  return py::make_tuple(to_dict(std::move(test)), to_dict(std::move(causes)));
}

py::tuple confidence_interval(const py::array& hursts, const py::array& errors,
                              const std::optional<py::array>& profiles, double level,
                              bool is_bounded) {
  const std::size_t count = size_of(hursts);
  if (size_of(errors) != count ||
      (profiles && size_of(*profiles) != count * engine::interval_numbers))
    throw py::value_error("expected the fields of the same estimates");
  const auto* const hurst = input<double>(hursts);
  const auto* const error = input<double>(errors);
  const auto* const profile = profiles ? input<double>(*profiles) : nullptr;
  const double reach = fgnfast::normal_reach(level);
  engine::Values low(count);
  engine::Values high(count);
  for (std::size_t k = 0; k < count; ++k) {
    const double* const own = profiles ? profile + k * engine::interval_numbers : nullptr;
    const fgnfast::Interval ends =
        is_bounded || own == nullptr
            ? engine::estimate_for_intervals(hurst[k], error[k], own).within(reach)
            : engine::to_intervals(own).unbounded(reach);
    low[k] = ends.low;
    high[k] = ends.high;
  }
  return py::make_tuple(to_array(std::move(low)), to_array(std::move(high)));
}

}

void bind_estimation(py::module_& module) {
  module.def("pool", pool);
  module.def("estimate", estimate);
  module.def("rolling", rolling);
  module.def("constancy_test", constancy_test);
  module.def("confidence_interval", confidence_interval);
  module.def("normal_reach", fgnfast::normal_reach);
}

}
