// (1 - B)^d of a series that was 0 before its first value, with all of its weights.
#ifndef FGNFAST_FRACTIONAL_DIFFERENCE_HPP
#define FGNFAST_FRACTIONAL_DIFFERENCE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fft/convolution.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/series_view.hpp>
#include <fgnfast/workspace.hpp>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A plan for one length and any real d. A negative d undoes a positive one.
/// Const members may be called from many threads at once, each with its own Workspace.
class FractionalDifference {
 public:
  FractionalDifference(std::size_t n, double d, const Execution& execution = {})
      : n_(detail::checked_length(n)), d_(d) {
    if (!std::isfinite(d)) detail::reject("d must be finite", d);
    if (std::abs(d) > 20) static_cast<void>(weights_of(d));  // an overflow, before any work
    // Whole orders are taken as differences or sums, which lose no digits to large weights.
    if (std::abs(d) < static_cast<double>(n)) whole_ = static_cast<std::ptrdiff_t>(d);
    const double fraction = d - static_cast<double>(whole_);
    if (fraction == 0) return;
    weights_ = weights_of(fraction);
    if (n <= longest_direct || std::abs(fraction) >= 1) return;
    convolution_.emplace(weights_.data(), n, detail::good_length(2 * n - 1), *workspace_.slots(1),
                         detail::Team(execution));
    weights_ = {weights_.begin(), weights_.begin() + longest_direct};
    weights_.shrink_to_fit();
  }

  [[nodiscard]] std::size_t size() const { return n_; }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const {
    return (convolution_ ? convolution_->bytes() : 0) + workspace_.bytes();
  }
  /// Scratch memory for calls from one thread.
  Workspace& workspace() { return workspace_; }

  /// Writes a row for each series. `out` may be `x`.
  void apply(Rows<const double> x, Rows<double> out, Workspace& workspace,
             const Execution& execution = {}) const {
    x.check(n_);
    out.check(n_);
    if (out.count != x.count)
      detail::reject("out must have a row for each series", static_cast<double>(out.count));
    for (std::size_t row = 0; row < x.count; ++row) {
      if (std::isnan(largest_size(x.row(row, n_), n_)))
        throw std::invalid_argument("x holds NaN or an infinite value");
    }
    const detail::BatchSchedule schedule(x.count, 2 * n_, detail::Team(execution));
    detail::Scratch* const slots = workspace.slots(schedule.slots());
    for (std::size_t slot = 0; slot < schedule.slots() && convolution_; ++slot) {
      convolution_->reserve(slots[slot], schedule.team_of(slot));
      slots[slot].series.reserve<double>(n_);
    }
    schedule.run([&](std::size_t row, std::size_t slot) {
      double* const values = out.row(row, n_);
      if (values != x.row(row, n_)) std::copy_n(x.row(row, n_), n_, values);
      apply_in_place(values, slots[slot], schedule.team_of(slot));
    });
  }

 private:
  /// Up to here the plain sums are faster than transforms.
  static constexpr std::size_t longest_direct = 96;

  /// NaN if any value is not finite.
  static double largest_size(const double* values, std::size_t count) {
    using Values = detail::Pack<double, 4>;
    Values largest(0.0);
    Values zeros(0.0);
    for (std::size_t t = 0; t < count; t += Values::size) {
      const Values some = Values::load(values + t, count - t);
      largest = max(largest, abs(some));
      zeros = fma(some, 0.0, zeros);
    }
    double most = 0;
    for (const auto& part : largest.part) most = std::max(most, detail::xsimd::reduce_max(part));
    return most + zeros.sum();
  }

  [[noreturn]] void reject_overflow() const {
    detail::reject("the result would overflow float64: d is too far from 0, or x too large", d_);
  }

  [[nodiscard]] std::vector<double> weights_of(double order) const {
    std::vector<double> weights(n_, 1.0);
    for (std::size_t k = 1; k < n_; ++k) {
      const auto lag = static_cast<double>(k);
      weights[k] = weights[k - 1] * ((lag - 1 - order) / lag);
    }
    if (!std::isfinite(weights.back())) reject_overflow();
    return weights;
  }

  void apply_in_place(double* values, detail::Scratch& scratch, detail::Team team) const {
    for (std::ptrdiff_t pass = 0; pass < whole_; ++pass) {
      team.checkpoint();
      std::adjacent_difference(values, values + n_, values);
    }
    if (!weights_.empty()) convolve(values, scratch, team);
    for (std::ptrdiff_t pass = 0; pass > whole_; --pass) {
      team.checkpoint();
      std::partial_sum(values, values + n_, values);
    }
    if (std::isnan(largest_size(values, n_))) reject_overflow();
  }

  /// A transform spreads the rounding of its largest value over all. So a start that is far smaller
  /// than what follows is done again on its own.
  void convolve(double* values, detail::Scratch& scratch, detail::Team team) const {
    std::size_t count = n_;
    while (convolution_ && count > longest_direct) {
      const double largest = largest_size(values, count);
      std::size_t small = 0;
      while (small < count && std::abs(values[small]) < 1e-4 * largest) ++small;
      auto* const start = scratch.series.data<double>();
      std::copy_n(values, small, start);
      convolution_->apply(values, count, values, scratch, team);
      std::copy_n(start, small, values);
      count = small;
    }
    for (std::size_t t = count; t-- > 0;) {
      const double own = values[t];
      for (std::size_t lag = 1; t + lag < count; ++lag) values[t + lag] += weights_[lag] * own;
    }
  }

  std::size_t n_;
  double d_;
  std::ptrdiff_t whole_ = 0;
  std::vector<double> weights_;
  Workspace workspace_;
  std::optional<detail::Convolution> convolution_;
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
std::vector<double> fractional_difference(const Range& x, double d,
                                          const Execution& execution = {}) {
  SeriesView view(x);
  const std::size_t n = view.size();
  FractionalDifference plan(n, d, execution);
  std::vector<double> result(n);
  plan.apply({view.doubles()}, {result.data()}, plan.workspace(), execution);
  return result;
}

}
}

#endif
