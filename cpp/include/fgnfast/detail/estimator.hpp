// What every estimator plan shares: batches, threads and scratch memory.
#ifndef FGNFAST_DETAIL_ESTIMATOR_HPP
#define FGNFAST_DETAIL_ESTIMATOR_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/check.hpp>
#include <fgnfast/detail/parallel.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/workspace.hpp>
#include <stdexcept>
#include <string>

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

namespace detail {

inline std::size_t checked_points(std::size_t n, std::size_t minimum = min_points) {
  if (n < minimum) {
    throw std::invalid_argument("x has " + std::to_string(n) + " points, but at least " +
                                std::to_string(minimum) + " are needed");
  }
  return checked_length(n);
}

inline double checked_tolerance(double tolerance) {
  if (!(tolerance > 0 && tolerance < 1)) reject("tol must lie strictly between 0 and 1", tolerance);
  return tolerance;
}

/// A standard deviation in the series' own units, from a variance of the scaled series.
inline double unscaled_deviation(double variance, int exponent) {
  const double deviation = std::ldexp(std::sqrt(variance), exponent);
  if (std::isinf(deviation))
    throw std::invalid_argument("x is so large that its standard deviation overflows: rescale it");
  return deviation;
}

/// The variance about a sample's own mean misses the variance of that mean.
inline double process_variance(double sample_variance, std::size_t n, double hurst) {
  return sample_variance / -std::expm1((2 * hurst - 2) * std::log(n));
}

/// `Model` has size(), bytes(), reserve(scratch, team) and fit(x, scratch, team) -> Model::Result,
/// and relative_cost: roughly how many FFTs a fit is worth.
/// Const members may be called from many threads at once, each with its own Workspace.
template <class Model>
class Estimator {
 public:
  using Result = typename Model::Result;

  explicit Estimator(std::size_t n, const typename Model::Options& options = {},
                     const Execution& execution = {})
      : model_(n, options, Team(execution)) {}

  [[nodiscard]] std::size_t size() const { return model_.size(); }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const { return model_.bytes() + workspace_.bytes(); }
  /// The scratch memory that the members without a Workspace argument use.
  Workspace& workspace() { return workspace_; }

  /// For the size() values at x.
  Result estimate(const double* x, const Execution& execution = {}) {
    Result result{};
    estimate({x}, &result, workspace_, execution);
    return result;
  }

  /// One result a row. Throws InvalidSeries.
  void estimate(Rows<const double> x, Result* results, Workspace& workspace,
                const Execution& execution = {}) const {
    x.check(size());
    Rows<Result>{results, x.count}.check(1);
    const BatchSchedule schedule(x.count, size(), Team(execution), Model::relative_cost);
    Scratch* const slots = workspace.slots(schedule.slots());
    for (std::size_t slot = 0; slot < schedule.slots(); ++slot)
      model_.reserve(slots[slot], schedule.team_of(slot));
    schedule.run([&](std::size_t row, std::size_t slot) {
      try {
        results[row] = model_.fit(x.row(row, size()), slots[slot], schedule.team_of(slot));
      } catch (const std::invalid_argument& error) {
        throw InvalidSeries(error.what(), row);
      }
    });
  }

 private:
  Model model_;
  Workspace workspace_;
};

}
}
}

#endif
