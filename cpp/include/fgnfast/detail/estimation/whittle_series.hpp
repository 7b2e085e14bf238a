// Whittle's objective for short series, as a Chebyshev series in one variable.
//
// With g = exp(mean log f) / f, the objective is log S, where S is the sum of I g. Each node's g is
// tabulated once as a Chebyshev series, so S is one too, and its coefficients are sums over the
// periodogram. The search then needs no exponentials, and runs for one series in each lane.
//
// The variable u is log(H + 2 / n), scaled to [-1, 1], since g has a pole near H = -2 / n.
#ifndef FGNFAST_DETAIL_ESTIMATION_WHITTLE_SERIES_HPP
#define FGNFAST_DETAIL_ESTIMATION_WHITTLE_SERIES_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/whittle_objective.hpp>
#include <fgnfast/estimate.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class WhittleSeries {
 public:
  using Values = Pack<double, 2>;

  WhittleSeries(std::size_t n, const WhittleObjective& objective)
      : nodes_(objective.panels().used()),
        count_(static_cast<double>(objective.panels().count())),
        shift_(2 / static_cast<double>(n)),
        middle_(std::log((max_hurst + shift_) * (min_hurst + shift_)) / 2),
        half_range_(std::log((max_hurst + shift_) / (min_hurst + shift_)) / 2),
        terms_(round_up(static_cast<std::size_t>(6.5 * std::log(n)), run)),
        table_((nodes_ + functions_of_hurst) * terms_),
        directions_(nodes_) {
    for (std::size_t point = 0; point < terms_; ++point)
      tabulate(objective, pi * (static_cast<double>(point) + 0.5) / static_cast<double>(terms_));
  }

  [[nodiscard]] std::size_t bytes() const { return sizeof(double) * (table_.size() + 2 * nodes_); }

  struct Solution {
    Values hurst;
    Values standard_error;
    Values variance;
    Values fit_pvalue;
  };

  /// `weights` are the periodograms' on the nodes of Panels.
  [[nodiscard]] Solution fit(const Values* weights, double tolerance) const {
    Terms slope;
    Terms curvature;
    curvature[0] = 0.0;  // GCC cannot see that there is at least one term
    coefficients_of(weights, curvature);
    differentiate(curvature, slope);
    differentiate(slope, curvature);
    const Values u = minimum(slope, curvature, first_guess(weights), tolerance);
    Terms& basis = curvature;
    basis[0] = 1.0;
    basis[1] = u;
    for (std::size_t k = 2; k < terms_; ++k) basis[k] = fms(u + u, basis[k - 1], basis[k - 2]);
    return describe(weights, basis, slope);
  }

 private:
  static constexpr std::size_t run = 4;
  static constexpr std::size_t most_terms = 64;
  using Terms = std::array<Values, most_terms>;

  /// They follow the nodes in the table: three entries of ScoreTest::joint, for a step in u in
  /// place of H, and the logarithm of the variance over S (1 - H).
  static constexpr std::size_t functions_of_hurst = 4;

  /// Adds the share of one Chebyshev point to every series in the table.
  void tabulate(const WhittleObjective& objective, double angle) {
    using Nodes = WhittleObjective::Values;
    const double shifted = std::exp(middle_ + half_range_ * std::cos(angle));
    const double hurst = shifted - shift_;
    std::array<double, Panels::max_nodes + functions_of_hurst> values;
    ScoreTest test;
    Nodes logs(0.0);
    for (std::size_t i = 0; i < nodes_; i += Nodes::size) {
      const auto [per_shape, directions] = objective.at(i, hurst);
      const Nodes counts = Nodes::load(&objective.panels().counts()[i]);
      (per_shape / directions[1]).store(&values[i]);
      logs = fma(called::log(per_shape), counts, logs);
      test.add(counts, 0.0, directions);
      std::array<std::array<double, Nodes::size>, 2> tested;
      for (std::size_t a = 0; a < 2; ++a) directions[a + 1].store(tested[a].data());
      for (std::size_t k = 0; k < std::min(Nodes::size, nodes_ - i); ++k)
        directions_[i + k] = {tested[0][k], tested[1][k]};
    }
    const double level = std::exp(-logs.sum() / count_);
    for (std::size_t i = 0; i < nodes_; ++i) values[i] *= level;
    joint_ = test.joint(count_);
    const double stretch = shifted * half_range_;
    values[nodes_] = joint_[0] * stretch * stretch;
    values[nodes_ + 1] = joint_[1] * stretch;
    values[nodes_ + 2] = joint_[3] * stretch;
    values[nodes_ + 3] = std::log((1 - hurst) / (count_ * level * SpectralDensity::factor(hurst)));
    std::array<double, most_terms> shares;
    for (std::size_t k = 0; k < terms_; k += Nodes::size)
      called::polar(Nodes(2 / static_cast<double>(terms_)),
                    Nodes::counting_from(static_cast<double>(k)) * (angle / pi))
          .real.store(&shares[k]);
    shares[0] /= 2;
    for (std::size_t i = 0; i < nodes_ + functions_of_hurst; ++i) {
      for (std::size_t k = 0; k < terms_; ++k) table_[i * terms_ + k] += shares[k] * values[i];
    }
    totals_ = {};
    for (std::size_t i = 0; i < nodes_; ++i) {
      for (std::size_t a = 0; a < 2; ++a)
        totals_[a] += objective.panels().counts()[i] * directions_[i][a];
    }
  }

  void coefficients_of(const Values* weights, Terms& coefficients) const {
    for (std::size_t first = 0; first < terms_; first += run) {
      std::array<Values, run> sums{0.0, 0.0, 0.0, 0.0};
      for (std::size_t i = 0; i < nodes_; ++i) {
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < run; ++k)
          sums[k] = fma(weights[i], table_[i * terms_ + first + k], sums[k]);
      }
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < run; ++k) coefficients[first + k] = sums[k];
    }
  }

  void differentiate(const Terms& series, Terms& derivative) const {
    Values next(0.0);
    Values after(0.0);
    derivative[terms_ - 1] = 0.0;
    for (std::size_t k = terms_ - 1; k > 0; --k) {
      derivative[k - 1] = fma(series[k], 2 * static_cast<double>(k), after);
      after = next;
      next = derivative[k - 1];
    }
    derivative[0] = derivative[0] * 0.5;
  }

  /// As in WhittleObjective::summarise.
  [[nodiscard]] Values first_guess(const Values* weights) const {
    Values fine(0.0);
    Values coarse(0.0);
    for (std::size_t i = 0; i < nodes_; ++i) {
      const double sine = directions_[i][0];
      fine = fma(weights[i], sine, fine);
      coarse = fma(weights[i], sine * (1 - sine) * (1 - sine), coarse);
    }
    const Values hurst = fma(called::log(max(coarse / fine, 1e-3)), 0.5 / ln_2, 2.0);
    return (called::log(min(max(hurst, 0.02), 0.98) + shift_) - middle_) * (1 / half_range_);
  }

  /// Newton's method on the slope, which halves the bracket whenever a step would leave it. A lane
  /// that is done stays as it is, so its result does not depend on the others.
  [[nodiscard]] Values minimum(const Terms& slope, const Terms& curvature, Values u,
                               double tolerance) const {
    Values even(0.0);
    Values odd(0.0);
    for (std::size_t k = 0; k < terms_; k += 2) {
      even = even + slope[k];
      odd = odd + slope[k + 1];
    }
    Values is_open = where_equal(even, even, 1.0, 0.0);  // not NaN
    Values low(-1.0);
    Values high(1.0);
    // A step of Newton's leaves an error of about its square.
    const double small_step = std::sqrt(tolerance) / (4 * half_range_);
    for (int attempt = 0; attempt < 50 && is_open.sum() > 0; ++attempt) {
      Values before(1.0);
      Values term = u;
      Values rise = fma(slope[1], u, slope[0]);
      Values bend = fma(curvature[1], u, curvature[0]);
      for (std::size_t k = 2; k < terms_; ++k) {
        before = std::exchange(term, fms(u + u, term, before));
        rise = fma(slope[k], term, rise);
        bend = fma(curvature[k], term, bend);
      }
      low = where_less(rise, 0.0, u, low);
      high = where_less(rise, 0.0, high, u);
      const Values step = rise / abs(bend);
      const Values target = u - step;
      const Values is_last = where_less(abs(step), small_step, 1.0, 0.0);
      const Values room = min(target - low, high - target);
      // A step past a bound that is near, and towards which the objective falls, ends there.
      const Values bound = where_less(0.0, target, 1.0, -1.0);
      const Values is_falling = where_less(fma(bound, even, odd), 0.0, 1.0, 0.0);
      const Values is_bound = where_less(min(abs(target), where_less(0.0, target, high, 0.0 - low)),
                                         1.0, 0.0, where_less(0.7, u * bound, is_falling, 0.0));
      const Values next = where_less(0.0, max(max(room, is_last), is_bound),
                                     min(max(target, -1.0), 1.0), (low + high) * 0.5);
      u = where_equal(is_open, 0.0, u, next);
      is_open = min(is_open, 1.0 - max(is_last, is_bound));
    }
    return u;
  }

  /// The functions from `first` on, at the point whose Chebyshev terms are `basis`.
  [[nodiscard]] FGNFAST_INLINE std::array<Values, run> evaluate(std::size_t first,
                                                                const Terms& basis) const {
    std::array<Values, run> sums{0.0, 0.0, 0.0, 0.0};
    for (std::size_t k = 0; k < terms_; ++k) {
      FGNFAST_UNROLL
      for (std::size_t i = 0; i < run; ++i)
        sums[i] = fma(basis[k], table_[(first + i) * terms_ + k], sums[i]);
    }
    return sums;
  }

  [[nodiscard]] Solution describe(const Values* weights, const Terms& basis,
                                  const Terms& slope) const {
    Values total(0.0);
    std::array<Values, 3> score{0.0, 0.0, 0.0};
    for (std::size_t first = 0; first < nodes_; first += run) {
      const std::array<Values, run> ratios = evaluate(first, basis);
      FGNFAST_UNROLL
      for (std::size_t i = 0; i < run; ++i) {
        if (first + i >= nodes_) break;
        const Values ratio = ratios[i] * weights[first + i];
        total = total + ratio;
        score[1] = fma(ratio, directions_[first + i][0], score[1]);
        score[2] = fma(ratio, directions_[first + i][1], score[2]);
      }
    }
    for (std::size_t k = 0; k < terms_; ++k) score[0] = fma(slope[k], basis[k], score[0]);
    const Values per_mean = count_ / total;
    score = {0.0 - score[0] * per_mean, fma(score[1], per_mean, -totals_[0]),
             fma(score[2], per_mean, -totals_[1])};
    const auto [information, with_first, with_second, log_level] = evaluate(nodes_, basis);
    const Values statistic = ScoreTest::statistic<Values>(
        score, {information, with_first, joint_[2], with_second, joint_[4], joint_[5]});
    const Values u = basis[1];
    const Values shifted = called::exp(fma(u, half_range_, middle_));
    const Values hurst = where_equal(
        u, 1.0, max_hurst,
        where_equal(u, -1.0, min_hurst, min(max(shifted - shift_, min_hurst), max_hurst)));
    return {hurst, shifted * half_range_ / sqrt(information),
            total * called::exp(log_level) / (1.0 - hurst),
            where_less(statistic, 1380.0, called::exp(min(statistic, 1380.0) * -0.5), 0.0)};
  }

  std::size_t nodes_;
  double count_;
  double shift_;
  double middle_;
  double half_range_;
  std::size_t terms_;
  std::vector<double> table_;                      // by node, then term
  std::vector<std::array<double, 2>> directions_;  // the two that ScoreTest tests
  std::array<double, 2> totals_{};
  std::array<double, 6> joint_{};
};

}
}
}

#endif
