// What every plan for estimating H can do: single series, batches and threads.
#ifndef FGNFAST_ESTIMATOR_HPP
#define FGNFAST_ESTIMATOR_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/estimation/model.hpp>
#include <fgnfast/detail/estimation/reading.hpp>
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

/// A batch holds a series that cannot be used.
class InvalidSeries : public std::invalid_argument {
 public:
  InvalidSeries(const std::string& reason, std::size_t row)
      : std::invalid_argument(reason), row_(row) {}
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
    return model_->size() + (reading_.takes_steps() ? 1 : 0);
  }
  /// How it reads them.
  [[nodiscard]] Kind kind() const { return reading_.kind; }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const { return model_->bytes() + workspace_.bytes(); }
  /// The scratch memory that the members without a Workspace argument use.
  Workspace& workspace() { return workspace_; }

  /// For the size() doubles or floats at x. Throws InvalidSeries if they are constant or not
  /// finite.
  template <class Pointer = const double*, IfPointer<Pointer> = 0>
  Result estimate(Pointer&& x, const Execution& execution = {}) {
    return estimate_one(SeriesView(x, size()), execution);
  }

  /// The same for a range, which must have size() values.
  template <class Range, IfSeries<Range> = 0,
            std::enable_if_t<!std::is_array_v<Range> && !detail::is_real_pointer<Range>, int> = 0>
  Result estimate(const Range& x, const Execution& execution = {}) {
    return estimate_one(SeriesView(x), execution);
  }

  /// One result for each of Rows<const double> or Rows<const float>. Throws InvalidSeries, which
  /// names the row.
  template <class Real = double>
  void estimate(Rows<const Real> x, Result* results, Workspace& workspace,
                const Execution& execution = {}) const {
    estimate_rows(x, results, workspace, execution, false);
  }

  /// The same, but a row that cannot be used gets NaN for H, its error and the deviation.
  template <class Real = double>
  void estimate_usable(Rows<const Real> x, Result* results, Workspace& workspace,
                       const Execution& execution = {}) const {
    estimate_rows(x, results, workspace, execution, true);
  }

 protected:
  explicit Estimator(std::unique_ptr<const detail::Model<Result>> model,
                     detail::Reading reading = {})
      : model_(std::move(model)), reading_(reading) {}

 private:
  Result estimate_one(const SeriesView& series, const Execution& execution) {
    if (series.size() != size()) {
      throw std::invalid_argument("x has " + std::to_string(series.size()) +
                                  " points, but the plan is for " + std::to_string(size()));
    }
    return series.visit([&](auto* values, std::size_t /*n*/) {
      Result result{};
      this->estimate_rows(Rows<std::remove_pointer_t<decltype(values)>>{values}, &result,
                          workspace_, execution, false);
      return result;
    });
  }

  template <class Real>
  void estimate_rows(Rows<const Real> x, Result* results, Workspace& workspace,
                     const Execution& execution, bool goes_on) const;
  template <class Real>
  std::uint32_t fit_group(Rows<const Real> x, Result* results, detail::Scratch& scratch) const;

  std::unique_ptr<const detail::Model<Result>> model_;
  detail::Reading reading_;
  Workspace workspace_;
};

template <class Outcome>
template <class Real>
void Estimator<Outcome>::estimate_rows(Rows<const Real> x, Result* results, Workspace& workspace,
                                       const Execution& execution, bool goes_on) const {
  const std::size_t n = size();
  x.check(n);
  Rows<Result>{results, x.count}.check(1);
  const std::size_t group = model_->group_size();
  const detail::BatchSchedule schedule((x.count + group - 1) / group, n, detail::Team(execution),
                                       group * model_->relative_cost());
  detail::Scratch* const slots = workspace.slots(schedule.slots());
  for (std::size_t slot = 0; slot < schedule.slots(); ++slot) {
    model_->reserve(slots[slot], schedule.team_of(slot));
    if (reading_.copies<Real>()) slots[slot].input.reserve<double>(group * n);
  }
  schedule.run([&](std::size_t task, std::size_t slot) {
    detail::Scratch& scratch = slots[slot];
    std::size_t row = task * group;
    std::uint32_t left = fit_group<Real>({x.row(row, n), std::min(group, x.count - row), x.stride},
                                         results + row, scratch);
    for (; left != 0; left >>= 1U, ++row) {
      if ((left & 1U) == 0) continue;
      try {
        results[row] = model_->fit(reading_.read(x.row(row, n), n, scratch.input.data<double>()),
                                   scratch, schedule.team_of(slot));
      } catch (const std::invalid_argument& error) {
        if (!goes_on) throw InvalidSeries(error.what(), row);
        results[row] = model_->unusable();
      }
    }
  });
}

/// Returns a bit for each row that has to be fitted alone.
template <class Outcome>
template <class Real>
std::uint32_t Estimator<Outcome>::fit_group(Rows<const Real> x, Result* results,
                                            detail::Scratch& scratch) const {
  if (x.count == 1) return 1;
  if constexpr (std::is_same_v<Real, double>) {
    if (!reading_.copies<Real>()) return model_->fit_group(x, results, scratch);
  }
  const std::size_t n = size();
  auto* const copies = scratch.input.data<double>();
  try {
    if (x.stride != 0 && x.stride < n && !reading_.may_hold_line(x, n)) {
      // Rows that overlap share their steps and logarithms.
      reading_.read(x.data, (x.count - 1) * x.stride + n, copies);
      return model_->fit_group({copies, x.count, x.stride}, results, scratch);
    }
    for (std::size_t row = 0; row < x.count; ++row)
      reading_.read(x.row(row, n), n, copies + row * n);
  } catch (const std::invalid_argument&) {
    return (1U << x.count) - 1;
  }
  return model_->fit_group({copies, x.count, n}, results, scratch);
}

namespace detail {

template <class Plan, class Options>
auto estimate_once(const SeriesView& x, const Options& options, const Execution& execution) {
  return Plan(x.size(), options, execution).estimate(x, execution);
}

}
}
}

#endif
