// What every plan for estimating H can do: single series, batches and threads.
#ifndef FGNFAST_ESTIMATOR_HPP
#define FGNFAST_ESTIMATOR_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/estimation/differencing.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/runtime/batch_rules.hpp>
#include <fgnfast/detail/simd/vector.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/series_view.hpp>
#include <fgnfast/workspace.hpp>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A batch holds a series that cannot be used. It is a std::invalid_argument.
class InvalidSeries : public detail::Refusal {
 public:
  InvalidSeries(const std::string& reason, std::size_t row) : Refusal(reason), row_(row) {}
  InvalidSeries(const Refusal& reason, std::size_t row) : Refusal(reason), row_(row) {}
  [[nodiscard]] std::size_t row() const { return row_; }

 private:
  std::size_t row_;
};

/// The base of WhittleEstimator, MleEstimator and the others, which do the set-up for one length.
/// Const members may be called from many threads at once, each with its own Workspace.
template <class Outcome>
class Estimator {
 public:
  using Result = Outcome;

  /// The length of the series that it takes.
  [[nodiscard]] std::size_t size() const {
    return model_->size() + (differencing_.takes_steps() ? 1 : 0);
  }
  /// How it reads them.
  [[nodiscard]] Kind kind() const { return differencing_.kind; }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const { return model_->bytes() + workspace_.bytes(); }
  /// The scratch memory that the members without a Workspace argument use.
  Workspace& workspace() { return workspace_; }

  /// For the size() doubles or floats at x. Throws InvalidSeries if they are constant or not
  /// finite.
  template <class Pointer = const double*, IfPointer<Pointer> = 0>
  Result estimate(Pointer&& x, const Execution& execution = {}) {
    using Real = std::conditional_t<std::is_convertible_v<Pointer&, const double*>, double, float>;
    return estimate_one<Real>(x, size(), execution);
  }

  /// The same for a range, which must have size() values.
  template <class Range, IfSeries<Range> = 0,
            std::enable_if_t<!std::is_array_v<Range> && !detail::is_real_pointer<Range>, int> = 0>
  Result estimate(const Range& x, const Execution& execution = {}) {
    return detail::visit_series(
        x, [&](auto* values, std::size_t n) { return this->estimate_one(values, n, execution); });
  }

  /// One result for each of Rows<const double> or Rows<const float>. Throws InvalidSeries, which
  /// names the row.
  template <class Real = double>
  void estimate(Rows<const Real> x, Result* results, Workspace& workspace,
                const Execution& execution = {}) const {
    estimate_rows(x, results, workspace, {}, execution);
  }

  /// The same, but a row that cannot be used gets NaN for H, its error and the deviation.
  template <class Real = double>
  void estimate_usable(Rows<const Real> x, Result* results, Workspace& workspace,
                       const Execution& execution = {}) const {
    estimate_rows(x, results, workspace, {true}, execution);
  }

  /// For the library's own use.
  template <class Real>
  void estimate_rows(Rows<const Real> x, Result* results, Workspace& workspace,
                     const fgnfast_detail::BatchRules& rules, const Execution& execution) const;
  [[nodiscard]] const detail::Differencing& differencing() const { return differencing_; }

 protected:
  explicit Estimator(std::unique_ptr<const detail::EstimatorCore<Result>> model,
                     detail::Differencing differencing = {})
      : model_(std::move(model)), differencing_(differencing) {}

 private:
  template <class Real>
  Result estimate_one(const Real* x, std::size_t n, const Execution& execution) {
    if (SeriesView(x, n).size() != size())
      detail::refuse_x("has " + std::to_string(n) + " points, but the plan is for " +
                       std::to_string(size()));
    Result result{};
    estimate_rows(Rows<const Real>{x}, &result, workspace_, {}, execution);
    return result;
  }

  /// In terms of the caller's values, where the model saw only their steps.
  template <class Real>
  FGNFAST_SELDOM static detail::Refusal reason_for(const std::invalid_argument& error,
                                                   const Real* x, std::size_t n,
                                                   const detail::Differencing& differencing) {
    try {
      differencing.check_steps(x, n);
    } catch (const std::invalid_argument& cause) {
      return detail::Refusal::of(cause);
    }
    return detail::Refusal::of(error);
  }

  std::unique_ptr<const detail::EstimatorCore<Result>> model_;
  detail::Differencing differencing_;
  Workspace workspace_;
};

template <class Outcome>
template <class Real>
void Estimator<Outcome>::estimate_rows(Rows<const Real> x, Result* results, Workspace& workspace,
                                       const fgnfast_detail::BatchRules& rules,
                                       const Execution& execution) const {
  const detail::Differencing differencing =
      rules.are_steps ? detail::Differencing{} : differencing_;
  const std::size_t n = rules.are_steps ? model_->size() : size();
  x.check(n);
  Rows<Result>{results, x.count}.check(1);
  const std::size_t group = model_->group_size();
  const detail::BatchSchedule schedule((x.count + group - 1) / group, n, detail::Team(execution),
                                       group * model_->relative_cost());
  // Rows that overlap share one copy, and so their steps and logarithms.
  const bool shares = differencing.copies<Real>() && x.count > 1 && x.stride != 0 && x.stride < n;
  const bool copies = differencing.copies<Real>() && !shares;
  detail::Scratch* const slots = workspace.slots(schedule.slots());
  for (std::size_t slot = 0; slot < schedule.slots(); ++slot) {
    model_->reserve(slots[slot], schedule.team_of(slot));
    if (copies) slots[slot].input.reserve<double>(group * n);
  }
  Rows<const double> taken{nullptr, x.count, x.stride};
  if constexpr (std::is_same_v<Real, double>) taken = x;
  if (shares) {
    const std::size_t span = (x.count - 1) * x.stride + n;
    differencing.copy(x.data, span, slots[0].input.reserve<double>(span));
    taken.data = slots[0].input.data<double>();
  }
  schedule.run([&](std::size_t task, std::size_t slot) {
    detail::Scratch& scratch = slots[slot];
    const std::size_t first = task * group;
    const std::size_t count = std::min(group, x.count - first);
    auto* const own = scratch.input.data<double>();
    for (std::size_t k = 0; copies && k < count; ++k)
      differencing.copy(x.row(first + k, n), n, own + k * n);
    const Rows<const double> rows{copies ? own : taken.row(first, n), count,
                                  copies || x.stride == 0 ? n : x.stride};
    // The search reads no memory, so the next short rows can come meanwhile.
    if (group > 1 && n <= 128 && first + 2 * group <= x.count && rows.stride == n && !copies)
      detail::prefetch(taken.row(first + group, n), group * n);
    const std::uint32_t left = count == 1 ? 1 : model_->fit_group(rows, results + first, scratch);
    for (std::size_t k = 0, row = first; k < count; ++k, ++row) {
      try {
        differencing.refuse_line(x.row(row, n), n, rules.precision);
        if ((left >> k & 1U) != 0)
          results[row] = model_->fit(rows.row(k, n), scratch, schedule.team_of(slot));
      } catch (const std::invalid_argument& error) {
        if (!rules.goes_on)
          throw InvalidSeries(reason_for(error, x.row(row, n), n, differencing), row);
        results[row] = model_->unusable();
      }
    }
    if (rules.progress != nullptr) rules.progress->done.fetch_add(count, std::memory_order_relaxed);
  });
}

namespace detail {

template <class Plan, class Range, class Options>
auto estimate_once(const Range& x, const Options& options, const Execution& execution) {
  return visit_series(x, [&](auto* values, std::size_t n) {
    return Plan(n, options, execution).estimate(values, execution);
  });
}

}
}
}

#endif
