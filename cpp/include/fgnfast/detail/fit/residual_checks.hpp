// What the standardised one-step errors of a fit say against its model.
//
// The tests share the p-value, by Bonferroni's rule.
#ifndef FGNFAST_DETAIL_FIT_RESIDUAL_CHECKS_HPP
#define FGNFAST_DETAIL_FIT_RESIDUAL_CHECKS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/objective.hpp>
#include <fgnfast/detail/model/distributions.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class ResidualChecks {
 public:
  /// With that of the periods, in suspects.hpp.
  static constexpr double tests = 7;

  /// `fitted` counts the parameters of the noise that were estimated.
  ResidualChecks(const std::vector<double>& residuals, const Spacing& spacing,
                 const std::vector<double>& errors, std::size_t fitted, Team team)
      : e_(residuals),
        spacing_(spacing),
        n_(static_cast<double>(residuals.size())),
        variance_(inner(e_, e_) / n_),
        team_(team) {
    test_correlations(fitted);
    test_octaves();
    test_cycles();
    weigh(2 * normal_tail(std::abs(chi_square_as_normal(n_ * variance_, n_))), Misfit::Sign::size,
          std::sqrt(variance_));
    test_sizes(errors);
  }

  [[nodiscard]] const Misfit& misfit() const { return misfit_; }

 private:
  void weigh(double pvalue, Misfit::Sign sign, double figure) {
    // A cycle disturbs the correlations too, so once it is beyond doubt it is the one to name.
    const bool is_named = tests * pvalue < misfit_.pvalue ||
                          (sign == Misfit::Sign::cycle && pvalue < 1e-6 && is_narrow_);
    misfit_.pvalue = std::min(misfit_.pvalue, tests * pvalue);
    if (!is_named) return;
    misfit_.sign = sign;
    misfit_.figure = figure;
  }

  [[nodiscard]] double in_time(double values) const {
    return values * spacing_.usual * spacing_.step;
  }

  /// Ljung and Box (1978).
  void test_correlations(std::size_t fitted) {
    using Values = Pack<double>;
    const std::size_t lags = std::min<std::size_t>(e_.size() / 4, 30);
    double sum = 0;
    std::pair<double, std::size_t> largest{0, 1};
    for (std::size_t lag = 1; lag <= lags; ++lag) {
      team_.checkpoint();
      const std::size_t count = e_.size() - lag;
      Values products(0.0);
      for (std::size_t t = 0; t < count; t += Values::size)
        products =
            fma(Values::load(&e_[t], count - t), Values::load(&e_[t + lag], count - t), products);
      const double square = std::pow(products.sum() / (n_ * variance_), 2) * n_ * (n_ + 2) /
                            static_cast<double>(count);
      sum += square;
      largest = std::max(largest, {square, lag});
    }
    const auto freedom = static_cast<double>(lags + 1 - std::clamp<std::size_t>(fitted, 1, lags));
    weigh(normal_tail(chi_square_as_normal(sum, freedom)), Misfit::Sign::correlation,
          in_time(static_cast<double>(largest.second)));
  }

  /// The variance of Haar's wavelets, at the slow scales that a few lags cannot see.
  void test_octaves() {
    std::vector<double> sums = e_;
    const double octaves = std::max(1.0, std::floor(std::log2(n_)) - 3);
    for (std::size_t block = 2; sums.size() > 1; block *= 2) {
      double squares = 0;
      for (std::size_t k = 0; k < sums.size() / 2; ++k) {
        squares += std::pow(sums[2 * k] - sums[2 * k + 1], 2);
        sums[k] = sums[2 * k] + sums[2 * k + 1];
      }
      sums.resize(sums.size() / 2);
      const auto length = static_cast<double>(block);
      const double z =
          chi_square_as_normal(squares / (length * variance_), static_cast<double>(sums.size()));
      // A fitted trend leaves too little at the slowest scales, as it should.
      if (block >= 16 && (z > 0 || sums.size() >= 32))
        weigh(2 * octaves * normal_tail(std::abs(z)),
              z > 0 ? Misfit::Sign::excess : Misfit::Sign::deficit, in_time(1.5 * length));
    }
  }

  /// Absolute values, whose own spread allows for heavy tails: their running sum by Kolmogorov's
  /// law, and their mean in the lowest third of the steps and of the known errors.
  void test_sizes(const std::vector<double>& errors) {
    double mean = 0;
    for (const double value : e_) mean += std::abs(value) / n_;
    const double squares = n_ * std::max(variance_ - mean * mean, 1e-6 * variance_);
    std::pair<double, std::size_t> farthest{0, 0};
    double sum = 0;
    for (std::size_t t = 0; t + 1 < e_.size(); ++t)
      farthest = std::max(farthest, {std::abs(sum += std::abs(e_[t]) - mean), t + 1});
    weigh(2 * std::exp(-2 * farthest.first * farthest.first / squares), Misfit::Sign::unsteady,
          static_cast<double>(farthest.second));
    for (const std::vector<double>* by : {&spacing_.lengths, &errors}) {
      if (by->empty()) continue;
      std::vector<double> sorted = *by;
      const double edge = quantile_of(sorted, 1.0 / 3);
      double count = sum = 0;
      for (std::size_t t = 0; t < e_.size(); ++t) {
        sum += (*by)[t] <= edge ? std::abs(e_[t]) - mean : 0;
        count += (*by)[t] <= edge ? 1 : 0;
      }
      if (n_ - count < 16) continue;
      const double z = sum / std::sqrt(squares * count * (n_ - count) / (n_ * n_));
      weigh(4 * normal_tail(std::abs(z)), Misfit::Sign::spread, 0);
    }
  }

  /// Fisher's test of the highest ordinate, with each residual at its own time.
  void test_cycles() {
    // Uneven times show periods far below their usual step.
    const double most_cells = std::max(4 * n_, spacing_.is_on_grid ? 0 : std::min(128 * n_, 1e5));
    const double stride = std::max(1.0, spacing_.span / most_cells);
    const double cells = spacing_.span / stride + 2;
    // Padding finds a peak between two ordinates, and a long record can do without.
    std::vector<double> placed(good_length(static_cast<std::size_t>(cells * (n_ < 1e6 ? 2 : 1))));
    double time = 0;
    for (std::size_t t = 0; t < e_.size(); ++t) {
      time += t == 0 ? 0 : spacing_.lengths.empty() ? 1 : spacing_.lengths[t];
      placed[static_cast<std::size_t>(std::lround(time / stride))] += e_[t];
    }
    Scratch scratch;
    const double* const power =
        PeriodogramPlan(placed.size(), team_).powers(placed.data(), scratch, team_);
    const std::size_t count = (placed.size() + 1) / 2;
    const auto peak = static_cast<std::size_t>(std::max_element(power + 1, power + count) - power);
    const auto length = static_cast<double>(placed.size());
    const double share = std::min(2 * power[peak] * length / (n_ * n_ * variance_), 1.0);
    // A line stands far above the median of its neighbours, and a broad excess does not.
    is_narrow_ = peak > 6 &&
                 power[peak] > 20 * median_of({power + peak - std::min<std::size_t>(peak - 1, 24),
                                               power + std::min(count, peak + 24)});
    const double lean = peak + 1 < count
                            ? (std::sqrt(power[peak + 1]) - std::sqrt(power[peak - 1])) /
                                  (2 * (2 * std::sqrt(power[peak]) - std::sqrt(power[peak - 1]) -
                                        std::sqrt(power[peak + 1])))
                            : 0;
    const double period = length / (static_cast<double>(peak) + (std::abs(lean) < 1 ? lean : 0)) *
                          stride * spacing_.step;
    weigh(static_cast<double>(count) * std::pow(1 - share, n_ / 2 - 1),
          is_narrow_ ? Misfit::Sign::cycle : Misfit::Sign::excess, period);
  }

  const std::vector<double>& e_;
  const Spacing& spacing_;
  double n_;
  double variance_;
  Team team_;
  bool is_narrow_ = false;
  Misfit misfit_;
};

}
}
}

#endif
