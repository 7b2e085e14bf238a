// Whittle's objective for fGn, on the nodes of Panels.
#ifndef FGNFAST_DETAIL_ESTIMATION_WHITTLE_OBJECTIVE_HPP
#define FGNFAST_DETAIL_ESTIMATION_WHITTLE_OBJECTIVE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/panels.hpp>
#include <fgnfast/detail/estimation/score_test.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <fgnfast/minimum.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// log mean(I / f) + mean(log f), up to a constant. The paper's equation 3 lacks the second term,
/// which vanishes only for a spectrum scaled so that log f averages to 0.
///
/// In SpectralDensity's terms f = factor(H) sin^2(pi q) shape, with shape = H q^-s + aliases(q).
/// The factor cancels and the sine does not depend on H. Shared tables: at each node the aliases
/// are smooth in H, so a polynomial in 2H - 1, fitted once for each n, replaces all work on zeta
/// functions.
class WhittleObjective {
 public:
  using Weights = Panels::Weights;
  using Values = Pack<double>;

  WhittleObjective(std::size_t n, Approximation approximation)
      : panels_((n - 1) / 2),
        size_(panels_.nodes().size()),
        terms_(approximation == Approximation::truncated ? most_terms : 15),
        log_turns_(size_),
        squared_sine_(size_),
        coarseness_(size_),
        aliases_(size_ * terms_) {
    std::vector<double> turns(size_);
    const double knee = std::pow(static_cast<double>(n), -0.5);
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const Values q = Values::load(&panels_.nodes()[i]) / static_cast<double>(n);
      const Values sine = q * sine_ratio(q);
      q.store(&turns[i]);
      called::log(q).store(&log_turns_[i]);
      (sine * sine).store(&squared_sine_[i]);
      (knee / (q + knee)).store(&coarseness_[i]);
    }
    fit_aliases(turns, approximation);
  }

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(*this) + sizeof(double) * size_ * (terms_ + 4);
  }

  /// Reduces a periodogram to all that the objective needs, and returns a first guess at H.
  ///
  /// The guess saves Brent's method its opening steps. The second differences of fBm have 4^H
  /// times the variance at twice the spacing, and both variances are sums over the periodogram.
  Guess summarise(const double* ordinates, Weights& weights) const {
    panels_.project(ordinates, weights);
    Values fine(0.0);
    Values coarse(0.0);
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const Values weight = Values::load(&weights[i]);
      const Values sine = Values::load(&squared_sine_[i]);
      fine = fma(weight, sine, fine);
      coarse = fma(weight * sine, (1.0 - sine) * (1.0 - sine), coarse);
      (weight / sine).store(&weights[i]);
    }
    return {2 + std::log2(std::max(coarse.sum() / fine.sum(), 1e-3)) / 2, 0.5 / std::sqrt(count())};
  }

  [[nodiscard]] double operator()(const Weights& weights, double hurst) const {
    Values ratio(0.0);
    Values logs(0.0);
    for (std::size_t i = 0; i < size_; i += Values::size) {
      Values aliases = coefficient(i, terms_ - 1);
      for (std::size_t k = terms_ - 1; k-- > 0;)
        aliases = fma(aliases, 2 * hurst - 1, coefficient(i, k));
      const Values shape = fma(pole(i, hurst), hurst, aliases);
      ratio = ratio + Values::load(&weights[i]) / shape;
      logs = fma(log(shape), Values::load(&panels_.counts()[i]), logs);
    }
    return std::log(ratio.sum()) + logs.sum() / count();
  }

  struct Spread {
    double variance;        // mean(I / f)
    double standard_error;  // 1 / sqrt(sum of (d - mean d)^2), with d = dlog f / dH
    double fit_pvalue;
  };

  [[nodiscard]] Spread spread(const Weights& weights, double hurst) const {
    ScoreTest test;
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const Nodes nodes = at(i, hurst);
      test.add(Values::load(&panels_.counts()[i]), Values::load(&weights[i]) * nodes.per_shape,
               nodes.directions);
    }
    const ScoreTest::Outcome outcome = test.outcome(count());
    return {outcome.mean_ratio / SpectralDensity::factor(hurst), 1 / std::sqrt(outcome.information),
            outcome.pvalue};
  }

  /// 1 / shape, and the directions of ScoreTest, of which the second is sin^2(pi q).
  struct Nodes {
    Values per_shape;
    std::array<Values, 3> directions;
  };

  /// For the pack of nodes from i.
  [[nodiscard]] __attribute__((noinline)) Nodes at(std::size_t i, double hurst) const {
    Values aliases(0.0);
    Values slope(0.0);
    for (std::size_t k = terms_; k-- > 0;) {
      slope = fma(slope, 2 * hurst - 1, aliases);
      aliases = fma(aliases, 2 * hurst - 1, coefficient(i, k));
    }
    const Values power = pole(i, hurst);
    const Values per_shape = 1.0 / fma(power, hurst, aliases);
    const Values score =
        fma(power, fma(Values::load(&log_turns_[i]), -2 * hurst, 1.0), slope * 2.0) * per_shape;
    return {per_shape, {score, Values::load(&squared_sine_[i]), Values::load(&coarseness_[i])}};
  }

  [[nodiscard]] const Panels& panels() const { return panels_; }

 private:
  static constexpr std::size_t most_terms = 24;

  [[nodiscard]] double count() const { return static_cast<double>(panels_.count()); }

  /// q^-s at the pack of nodes from i.
  [[nodiscard]] FGNFAST_INLINE Values pole(std::size_t i, double hurst) const {
    return exp(Values::load(&log_turns_[i]) * (-2 * hurst - 1));
  }

  [[nodiscard]] FGNFAST_INLINE Values coefficient(std::size_t i, std::size_t k) const {
    return Values::load(&aliases_[i * terms_ + k * Values::size]);
  }

  /// Interpolation at Chebyshev points: divided differences, multiplied out into powers.
  void fit_aliases(const std::vector<double>& turns, Approximation approximation) {
    std::array<double, most_terms> point{};
    for (std::size_t k = 0; k < terms_; ++k) {
      point[k] = std::cos(pi * (static_cast<double>(k) + 0.5) / static_cast<double>(terms_));
      const SpectralDensity density((1 + point[k]) / 2, approximation);
      for (std::size_t i = 0; i < size_; i += Values::size) {
        density.aliases(Values::load(&turns[i])).store(&aliases_[i * terms_ + k * Values::size]);
      }
    }
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const auto set = [&](std::size_t k, const Values& value) {
        value.store(&aliases_[i * terms_ + k * Values::size]);
      };
      for (std::size_t level = 1; level < terms_; ++level) {
        for (std::size_t k = terms_ - 1; k >= level; --k) {
          set(k, (coefficient(i, k) - coefficient(i, k - 1)) * (1 / (point[k] - point[k - level])));
        }
      }
      for (std::size_t level = terms_ - 1; level-- > 0;) {
        for (std::size_t k = level; k + 1 < terms_; ++k)
          set(k, fma(coefficient(i, k + 1), -point[level], coefficient(i, k)));
      }
    }
  }

  Panels panels_;
  std::size_t size_;
  std::size_t terms_;
  std::vector<double> log_turns_;
  std::vector<double> squared_sine_;
  std::vector<double> coarseness_;  // near 1 for the lowest sqrt(n) frequencies
  std::vector<double> aliases_;     // by pack of nodes, then power, then node
};

}
}
}

#endif
