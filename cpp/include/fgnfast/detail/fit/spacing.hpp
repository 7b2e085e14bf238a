// How far apart the values of a record are, for its noise.
#ifndef FGNFAST_DETAIL_FIT_SPACING_HPP
#define FGNFAST_DETAIL_FIT_SPACING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/moments.hpp>
#include <fgnfast/detail/model/modes.hpp>
#include <fgnfast/detail/model/noise.hpp>
#include <fgnfast/fit_options.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline double median_of(std::vector<double> values) { return quantile_of(values, 0.5); }

struct Spacing {
  /// Whether the recursion takes a step at a time, through gaps too.
  bool is_on_grid = true;
  /// In units of time. The rest is in steps.
  double step = 1;
  double span = 0;
  double usual = 1;
  /// From the value before. Empty if they are all 1.
  std::vector<double> lengths;
};

/// The grid that the times of all rows keep, if they do.
class Grid {
 public:
  explicit Grid(const FitOptions& options) : times_(options.times), schedule_(options.schedule) {
    for (std::size_t t = 1; t < schedule_.size(); ++t) {
      const double steps = schedule_[t] - schedule_[t - 1];
      if (!(steps >= 1) || steps != std::floor(steps))
        reject("a schedule must rise by whole steps", steps);
    }
    if (times_.size() < 2) return;
    std::vector<double> steps(times_.size() - 1);
    for (std::size_t t = 0; t < steps.size(); ++t) {
      steps[t] = times_[t + 1] - times_[t];
      if (!(steps[t] > 0) || std::isinf(steps[t]))
        throw std::invalid_argument("times must be finite and increase, but do not at index " +
                                    std::to_string(t + 1));
    }
    shortest_ = *std::min_element(steps.begin(), steps.end());
    const double rough = schedule_.empty() ? shortest_ : median_of(steps);
    double sum = 0;
    double count = 0;
    for (const double own : steps) {
      sum += own < 1.5 * rough ? own : 0;
      count += own < 1.5 * rough ? 1 : 0;
    }
    step_ = sum / count;
    if (!schedule_.empty()) return;
    for (const double own : steps)
      stray_ = std::max(stray_, std::abs(own / step_ - std::round(own / step_)));
  }

  /// Months keep a grid, and so do years with rounded decimals.
  [[nodiscard]] bool exists() const { return stray_ < 0.1; }
  [[nodiscard]] double step() const { return exists() ? step_ : shortest_; }
  [[nodiscard]] double time(std::size_t row) const {
    return times_.empty() ? static_cast<double>(row) : times_[row];
  }

  void require_for(const Noise& noise) const {
    if (const Family* const term = noise.grid_term(); term != nullptr && !exists())
      throw std::invalid_argument(std::string(term->name) +
                                  " needs times on a grid, which may have gaps, but these are "
                                  "uneven. The terms white, fbm and fou take any times");
  }

  /// Of the values in these rows.
  [[nodiscard]] Spacing spacing(const std::vector<std::size_t>& rows, const Noise& noise) const {
    const Family* const on_grid = noise.grid_term();
    const bool is_rounded = on_grid != nullptr || stray_ < 1e-7;
    Spacing own{true, is_rounded ? step_ : shortest_, 0, 1, std::vector(rows.size(), 1.0)};
    for (std::size_t k = 1; k < rows.size(); ++k) {
      const double length = schedule_.empty() ? (time(rows[k]) - time(rows[k - 1])) / own.step
                                              : schedule_[rows[k]] - schedule_[rows[k - 1]];
      own.span += own.lengths[k] = is_rounded ? std::round(length) : length;
    }
    const auto count = static_cast<double>(rows.size());
    if (is_rounded && own.span == count - 1) return {true, own.step, own.span, 1, {}};
    // Stepping through a gap costs its length, and leaping it a few steps.
    own.is_on_grid = on_grid != nullptr || (is_rounded && own.span < 2 * count);
    own.usual = median_of(own.lengths);
    if (own.span > (own.is_on_grid ? 1e6 + 100 * count : max_span))
      refuse_x("spans " + as_text(own.span, 3) + " of its shortest steps, and the limit is " +
               (own.is_on_grid ? "a million, and 100 more for each value" : "1e13"));
    return own;
  }

 private:
  const std::vector<double>& times_;
  const std::vector<double>& schedule_;
  double shortest_ = 1;
  double step_ = 1;
  /// The farthest that a step is from a whole number.
  double stray_ = 0;
};

}
}
}

#endif
