// What every plan for estimating H can do: single series, batches and threads.
#ifndef FGNFAST_ESTIMATOR_HPP
#define FGNFAST_ESTIMATOR_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/estimation/model.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/workspace.hpp>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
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
  [[nodiscard]] std::size_t size() const { return model_->size(); }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const { return model_->bytes() + workspace_.bytes(); }
  /// The scratch memory that the members without a Workspace argument use.
  Workspace& workspace() { return workspace_; }

  /// For the size() values at x. Throws InvalidSeries if they are constant or not finite.
  Result estimate(const double* x, const Execution& execution = {}) {
    Result result{};
    estimate({x}, &result, workspace_, execution);
    return result;
  }

  /// One result a row. Throws InvalidSeries, which names the row.
  void estimate(Rows<const double> x, Result* results, Workspace& workspace,
                const Execution& execution = {}) const {
    estimate_rows(x, results, workspace, execution, false);
  }

  /// The same, but a row that cannot be used gets NaN for H, its error and the deviation.
  void estimate_usable(Rows<const double> x, Result* results, Workspace& workspace,
                       const Execution& execution = {}) const {
    estimate_rows(x, results, workspace, execution, true);
  }

 protected:
  explicit Estimator(std::unique_ptr<const detail::Model<Result>> model)
      : model_(std::move(model)) {}

 private:
  void estimate_rows(Rows<const double> x, Result* results, Workspace& workspace,
                     const Execution& execution, bool goes_on) const;

  std::unique_ptr<const detail::Model<Result>> model_;
  Workspace workspace_;
};

template <class Outcome>
void Estimator<Outcome>::estimate_rows(Rows<const double> x, Result* results, Workspace& workspace,
                                       const Execution& execution, bool goes_on) const {
  const std::size_t n = size();
  x.check(n);
  Rows<Result>{results, x.count}.check(1);
  const std::size_t group = model_->group_size();
  const detail::BatchSchedule schedule((x.count + group - 1) / group, n, detail::Team(execution),
                                       group * model_->relative_cost());
  detail::Scratch* const slots = workspace.slots(schedule.slots());
  for (std::size_t slot = 0; slot < schedule.slots(); ++slot)
    model_->reserve(slots[slot], schedule.team_of(slot));
  schedule.run([&](std::size_t task, std::size_t slot) {
    std::size_t row = task * group;
    std::uint32_t left = model_->fit_group(
        {x.row(row, n), std::min(group, x.count - row), x.stride}, results + row, slots[slot]);
    for (; left != 0; left >>= 1U, ++row) {
      try {
        if ((left & 1U) != 0)
          results[row] = model_->fit(x.row(row, n), slots[slot], schedule.team_of(slot));
      } catch (const std::invalid_argument& error) {
        if (!goes_on) throw InvalidSeries(error.what(), row);
        constexpr double nan = std::numeric_limits<double>::quiet_NaN();
        results[row] = {};
        static_cast<Estimate&>(results[row]) = {nan, nan, nan, n, false};
      }
    }
  });
}

}
}

#endif
