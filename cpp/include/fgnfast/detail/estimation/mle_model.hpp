// The exact restricted likelihood of fGn, by Schur's algorithm.
#ifndef FGNFAST_DETAIL_ESTIMATION_MLE_MODEL_HPP
#define FGNFAST_DETAIL_ESTIMATION_MLE_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/line_fit.hpp>
#include <fgnfast/detail/estimation/model.hpp>
#include <fgnfast/detail/estimation/whittle_model.hpp>
#include <fgnfast/detail/model/covariance.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class MleModel final : public Model<Estimate> {
 public:
  MleModel(std::size_t n, double tolerance, Team team)
      : tolerance_(checked_tolerance(tolerance)),
        whittle_(checked_size(n), Approximation::exact, 1e-4, team) {}

  [[nodiscard]] std::size_t size() const override { return whittle_.size(); }
  [[nodiscard]] std::size_t bytes() const override { return whittle_.bytes(); }
  [[nodiscard]] std::size_t relative_cost() const override { return 200; }
  void reserve(Scratch& scratch, Team team) const override {
    whittle_.reserve(scratch, team);
    scratch.spectra.reserve<double>(3 * stride());
  }

  Estimate fit(const double* x, Scratch& scratch, Team team) const override {
    const Estimate start = whittle_.fit(x, scratch, team);
    const Series series = Series::checked(x, size());
    double variance = 0;
    double least = HUGE_VAL;
    const auto objective = [&](double hurst) {
      const Likelihood likelihood = evaluate(series, hurst, scratch.spectra.data<double>(), team);
      if (likelihood.deviance <= least) {
        least = likelihood.deviance;
        variance = likelihood.variance;
      }
      return likelihood.deviance;
    };
    const Minimum best = minimise(objective, min_hurst, max_hurst, tolerance_,
                                  Guess{start.hurst, start.standard_error / 4});
    const double deviation = unscaled_deviation(variance, series.exponent());
    // The standard error is from the curvature, which means nothing at a bound.
    const double step = std::min({start.standard_error, best.argument, 1 - best.argument}) / 20;
    const double curvature = best.at_bound ? 0
                                           : objective(best.argument - step) +
                                                 objective(best.argument + step) - 2 * best.value;
    return {best.argument, curvature > 0 ? step * std::sqrt(2 / curvature) : start.standard_error,
            deviation, size(), best.at_bound};
  }

 private:
  using Values = Pack<double, 2>;

  struct Likelihood {
    double deviance;  // -2 log likelihood, with the mean integrated out and the variance fitted
    double variance;
  };

  static std::size_t checked_size(std::size_t n) {
    if (n > max_mle_points)
      reject("x may have at most 32768 points for mle; use whittle", static_cast<double>(n));
    return n;
  }

  // With room for whole packs past the end, and an offset that keeps the arrays in other cache
  // sets.
  [[nodiscard]] std::size_t stride() const { return round_up(size(), 512) + 168; }

  /// Schur's algorithm gives the Cholesky factor of the covariance one column at a time, and each
  /// column is used at once to whiten the series. Unlike Levinson's it has no sums across lanes.
  [[nodiscard]] Likelihood evaluate(const Series& series, double hurst, double* memory,
                                    Team team) const {
    const std::size_t n = size();
    double* const column = memory;  // from the diagonal down, so it never has to move
    double* const partner = column + stride();
    double* const residual = partner + stride();
    const Covariance covariance(hurst);
    std::fill_n(memory, 3 * stride(), 0.0);
    for (std::size_t t = 0; t < n; t += Values::size) {
      const Values lags = Values::counting_from(static_cast<double>(t));
      const Values values =
          t < Covariance::long_lag ? covariance.at_lags(lags) : covariance.at_long_lags(lags);
      values.store(column + t);
      values.store(partner + t);
      series.from<2>(t).store(residual + t);
    }
    double determinant = 1;  // times 2^twos
    int twos = 0;
    double constant = 1;  // the innovation of a series of ones
    LineFit innovations;  // of the series, as a multiple of the constant's
    for (std::size_t k = 0; k < n; ++k) {
      if (k % 256 == 0) team.checkpoint();
      const double per_variance = 1 / column[0];
      innovations.add(0, residual[k] / constant, constant * constant * per_variance);
      determinant *= column[0];
      if (determinant < 0x1p-500) {
        determinant *= 0x1p500;
        twos -= 500;
      }
      const Values minus_partial(-partner[k + 1] * per_variance);
      const Values minus_innovation(-residual[k] * per_variance);
      constant += constant * minus_partial.first();
      for (std::size_t i = 0; k + 1 + i < n; i += Values::size) {
        const Values own = Values::load(column + i);
        const Values other = Values::load(partner + k + 1 + i);
        fma(Values::load(column + i + 1), minus_innovation, Values::load(residual + k + 1 + i))
            .store(residual + k + 1 + i);
        fma(own, minus_partial, other).store(partner + k + 1 + i);
        fma(other, minus_partial, own).store(column + i);
      }
    }
    const auto freedom = static_cast<double>(n - 1);
    const double variance = innovations.misfit(0) * innovations.weight() / freedom;
    return {
        freedom * std::log(variance) + std::log(determinant * innovations.weight()) + twos * ln_2,
        variance};
  }

  double tolerance_;
  WhittleModel whittle_;
};

}
}
}

#endif
