// Whittle's estimate for short series, several at once.
#ifndef FGNFAST_DETAIL_ESTIMATION_SHORT_WHITTLE_MODEL_HPP
#define FGNFAST_DETAIL_ESTIMATION_SHORT_WHITTLE_MODEL_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/whittle_series.hpp>
#include <fgnfast/detail/fft/lane_periodogram.hpp>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <memory>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A lone series takes the same steps with the other lanes idle, so it has the same bits as in a
/// batch. That would waste too much of a longer transform, so those are made one at a time.
class ShortWhittleModel final : public EstimatorCore<Estimate> {
 public:
  /// The truncated spectrum vanishes at H = 0, which a short Chebyshev series cannot follow.
  static bool suits(std::size_t n, Approximation approximation) {
    return n <= 2048 && approximation != Approximation::truncated;
  }

  ShortWhittleModel(std::size_t n, Approximation approximation, double tolerance)
      : ShortWhittleModel(n, checked_tolerance(tolerance),
                          WhittleObjective(checked_points(n), approximation)) {}

  [[nodiscard]] std::size_t size() const override { return n_; }
  [[nodiscard]] std::size_t bytes() const override {
    return sizeof(*this) + (in_lanes_ ? in_lanes_->bytes() : singly_->bytes()) + series_.bytes();
  }
  [[nodiscard]] std::size_t group_size() const override { return Values::size; }

  void reserve(Scratch& scratch, Team /*team*/) const override {
    in_lanes_ ? in_lanes_->reserve(scratch) : singly_->reserve(scratch, Team());
    scratch.values.reserve<double>(n_ / 2 + 1);
  }

  /// As PeriodogramPlan::compute does, it scales only a series that needs it, and leaves its
  /// ordinates.
  Estimate fit(const double* x, Scratch& scratch, Team /*team*/) const override {
    Estimate estimate{};
    const Rows<const double> row{x};
    if (fit_scaled(row, 0, &estimate, scratch, true) == 0) return estimate;
    if (fit_scaled(row, Series::checked(x, n_).exponent(), &estimate, scratch, true) != 0)
      PeriodogramPlan::refuse_alternation();
    return estimate;
  }

  std::uint32_t fit_group(Rows<const double> x, Estimate* results,
                          Scratch& scratch) const override {
    return fit_scaled(x, 0, results, scratch, false);
  }

 private:
  using Values = WhittleSeries::Values;
  using Lanes = std::array<double, Values::size>;
  /// Panels has no more nodes than this for the lengths that suit.
  using Weights = std::array<Values, 112>;

  /// Where the two passes are quick, a lone series is not kept waiting for its idle lanes. An odd
  /// length fills them with a transform twice as long.
  static bool suits_lanes(std::size_t n) {
    const auto cost = [](std::size_t length) {
      return fft_cost<double>(best_shape<double>(length));
    };
    const std::size_t quick = lanes<double> > 4 ? 640 : 1000;
    return n <= (n % 2 == 0 ? quick : quick * 3 / 5) || (n <= 1000 && cost(n) > 1.3 * cost(1024));
  }

  ShortWhittleModel(std::size_t n, double tolerance, const WhittleObjective& objective)
      : n_(n),
        tolerance_(tolerance),
        in_lanes_(suits_lanes(n) ? std::make_unique<LanePeriodogram>(n) : nullptr),
        singly_(in_lanes_ ? nullptr : std::make_unique<PeriodogramPlan>(n, Team())),
        panels_(objective.panels()),
        series_(n, objective) {}

  /// These two return the power at the highest frequency.
  Values weigh_in_lanes(Rows<const double> x, int exponent, Weights& weights, Scratch& scratch,
                        bool keeps_ordinates) const {
    constexpr std::size_t width = lanes<double>;
    std::array<const double*, Values::size> rows;
    for (std::size_t lane = 0; lane < Values::size; ++lane)
      rows[lane] = x.row(std::min(lane, x.count - 1), n_);
    const double scale = exponent == 0 ? 1 : std::ldexp(1.0, -exponent);
    Values last(0.0);
    const Vector<double>* power = nullptr;
    for (std::size_t part = 0; part < 2; ++part) {
      if (part * width < x.count) {
        power = in_lanes_->powers(&rows[part * width], scale, scratch);
        panels_.project_lanes(power + 1,
                              [&](std::size_t i) -> auto& { return weights[i].part[part]; });
      } else {
        for (std::size_t i = 0; i < panels_.used(); ++i) weights[i].part[1] = weights[i].part[0];
      }
      last.part[part] = power[n_ / 2];
    }
    for (std::size_t j = 0; keeps_ordinates && j <= n_ / 2; ++j)
      scratch.values.data<double>()[j] = power[j].get(0);
    return last;
  }

  Values weigh_singly(Rows<const double> x, int exponent, Weights& weights,
                      Scratch& scratch) const {
    std::array<Lanes, std::tuple_size_v<Weights>> by_node;
    Lanes last{};
    Panels::Weights own;
    for (std::size_t lane = 0; lane < x.count; ++lane) {
      const double* const power = singly_->powers(x.row(lane, n_), scratch, Team(), exponent);
      panels_.project(power + 1, own);
      last[lane] = power[n_ / 2];
      // Idle lanes copy the first, so that they end their search no later.
      for (std::size_t i = 0; lane == 0 && i < panels_.used(); ++i) by_node[i].fill(own[i]);
      for (std::size_t i = 0; lane > 0 && i < panels_.used(); ++i) by_node[i][lane] = own[i];
    }
    for (std::size_t i = 0; i < panels_.used(); ++i) weights[i] = Values::load(by_node[i].data());
    return Values::load(last.data());
  }

  /// Returns a bit for each row whose power is out of range, or all at Nyquist's frequency.
  __attribute__((noinline)) std::uint32_t fit_scaled(Rows<const double> x, int exponent,
                                                     Estimate* results, Scratch& scratch,
                                                     bool keeps_ordinates) const {
    Weights weights;
    const Values last = in_lanes_ ? weigh_in_lanes(x, exponent, weights, scratch, keeps_ordinates)
                                  : weigh_singly(x, exponent, weights, scratch);
    Values total(0.0);
    for (std::size_t i = 0; i < panels_.used(); ++i) total = total + weights[i];
    const WhittleSeries::Solution fit = series_.fit(weights.data(), tolerance_);
    const auto lanes_of = [](const Values& values) {
      Lanes each;
      values.store(each.data());
      return each;
    };
    const Lanes hurst = lanes_of(fit.hurst);
    const Lanes error = lanes_of(fit.standard_error);
    const Lanes deviation = lanes_of(sqrt(fit.variance));
    const Lanes pvalue = lanes_of(fit.fit_pvalue);
    const Lanes usable = lanes_of(
        where_less(max(last * 1e-24, 1e-150), total, where_less(total, 1e150, 1.0, 0.0), 0.0));
    std::uint32_t left = 0;
    for (std::size_t lane = 0; lane < x.count; ++lane) {
      left |= usable[lane] == 0 ? 1U << lane : 0;
      const bool is_scaled = exponent != 0 && usable[lane] != 0;
      results[lane] = {hurst[lane],
                       error[lane],
                       is_scaled ? unscaled_deviation(deviation[lane] * deviation[lane], exponent)
                                 : deviation[lane],
                       n_,
                       hurst[lane] == min_hurst || hurst[lane] == max_hurst,
                       pvalue[lane]};
    }
    return left;
  }

  std::size_t n_;
  double tolerance_;
  std::unique_ptr<LanePeriodogram> in_lanes_;
  std::unique_ptr<PeriodogramPlan> singly_;
  Panels panels_;
  WhittleSeries series_;
};

}
}
}

#endif
