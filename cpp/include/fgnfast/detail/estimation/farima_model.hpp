// Whittle's estimate for FARIMA.
#ifndef FGNFAST_DETAIL_ESTIMATION_FARIMA_MODEL_HPP
#define FGNFAST_DETAIL_ESTIMATION_FARIMA_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/farima_objective.hpp>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <fgnfast/detail/model/farima_covariance.hpp>
#include <limits>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The fewest points that a fit of these orders takes.
inline std::size_t farima_points(std::size_t ar_order, std::size_t ma_order) {
  const std::string limit = " must be at most " + std::to_string(max_farima_order);
  if (ar_order > max_farima_order) reject("ar_order" + limit, static_cast<double>(ar_order));
  if (ma_order > max_farima_order) reject("ma_order" + limit, static_cast<double>(ma_order));
  return min_points + points_per_coefficient * (ar_order + ma_order);
}

/// Brent's method over H, with the best ARMA part for each H found by Fisher scoring. A low H with
/// a strong AR part can mimic a high H, so a coarse scan first picks the valley.
class FarimaModel final : public EstimatorCore<FarimaEstimate> {
 public:
  FarimaModel(std::size_t n, std::size_t ar_order, std::size_t ma_order, double tolerance,
              Team team)
      : ar_order_(ar_order),
        ma_order_(ma_order),
        tolerance_(checked_tolerance(tolerance)),
        periodogram_(checked_points(n, farima_points(ar_order, ma_order)), team),
        objective_(n) {}

  [[nodiscard]] std::size_t size() const override { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const override {
    return periodogram_.bytes() + objective_.bytes();
  }
  [[nodiscard]] std::size_t relative_cost() const override { return 50; }
  void reserve(Scratch& scratch, Team team) const override { periodogram_.reserve(scratch, team); }

  [[nodiscard]] FarimaEstimate unusable() const override {
    FarimaEstimate result = EstimatorCore::unusable();
    result.ar_standard_errors.assign(ar_order_, not_a_number);
    result.ma_standard_errors.assign(ma_order_, not_a_number);
    result.process = {not_a_number, result.ar_standard_errors, result.ma_standard_errors};
    return result;
  }

  FarimaEstimate fit(const double* x, Scratch& scratch, Team team) const override {
    const Ordinates ordinates = periodogram_.compute(x, scratch, team);
    const FarimaProcess plain{0, std::vector<double>(ar_order_), std::vector<double>(ma_order_)};
    FarimaProcess best = plain;
    double least = std::numeric_limits<double>::infinity();
    const auto profile = [&](FarimaProcess process, double hurst, double precision) {
      process.d = hurst - 0.5;
      const double value = fit_arma(ordinates.values, process, precision, team);
      if (value <= least) {
        least = value;
        best = std::move(process);
      }
      return value;
    };
    double low = min_hurst;
    double high = max_hurst;
    if (arma_order() > 0) {
      constexpr int cells = 10;
      constexpr double cell = (max_hurst - min_hurst) / cells;
      for (int i = 0; i <= cells; ++i) profile(plain, min_hurst + i * cell, 1e-9);
      low = std::max(min_hurst, best.d + 0.5 - 1.5 * cell);
      high = std::min(max_hurst, best.d + 0.5 + 1.5 * cell);
    }
    const double hurst =
        minimise([&](double h) { return profile(best, h, 1e-16); }, low, high, tolerance_).argument;
    best.d = hurst - 0.5;
    return describe(ordinates, hurst, best, team);
  }

 private:
  /// Modes may decay as slowly as this a step; one that presses against it is at a bound.
  static constexpr double slowest = 0.999;

  [[nodiscard]] std::size_t arma_order() const { return ar_order_ + ma_order_; }

  static bool within(const FarimaProcess& process, double radius) {
    return decays_within(process.ar, radius) && decays_within(process.ma, radius, -1);
  }

  /// Improves the ARMA part until a step promises less than `precision`; returns the objective.
  /// The ridge grows when a step fails, as in Levenberg and Marquardt's method.
  double fit_arma(const double* ordinates, FarimaProcess& process, double precision,
                  Team team) const {
    team.checkpoint();
    FarimaObjective::Evaluation here = objective_(ordinates, process);
    double ridge = 1e-3;
    for (int attempt = 0; attempt < 300; ++attempt) {
      const FarimaVector step = solve(here.information, here.descent, arma_order(), ridge);
      FarimaProcess trial = process;
      double promise = 0;
      for (std::size_t a = 0; a < arma_order(); ++a) {
        (a < trial.ar.size() ? trial.ar[a] : trial.ma[a - trial.ar.size()]) += step[a];
        promise += step[a] * here.descent[a] / 2;
      }
      if (!(promise > precision)) break;
      ridge *= 4;
      if (!within(trial, slowest)) continue;
      team.checkpoint();
      const FarimaObjective::Evaluation there = objective_(ordinates, trial);
      if (!(there.value < here.value)) continue;
      if (here.value - there.value > promise / 2) ridge = std::max(ridge / 16, 1e-9);
      process = trial;
      here = there;
    }
    return here.value;
  }

  /// Rao's score test, which has two degrees of freedom.
  [[nodiscard]] double fit_pvalue(const Ordinates& ordinates, FarimaProcess longer) const {
    longer.ar.resize(ar_order_ + tested_coefficients);
    const FarimaObjective::Evaluation there = objective_(ordinates.values, longer);
    const FarimaVector step =
        solve(there.information, there.descent, arma_order() + tested_coefficients + 1, 1e-9);
    const double gain = std::inner_product(step.begin(), step.end(), there.descent.begin(), 0.0);
    return std::exp(-std::max(gain, 0.0) * static_cast<double>(ordinates.count) / 2);
  }

  [[nodiscard]] FarimaEstimate describe(const Ordinates& ordinates, double hurst,
                                        const FarimaProcess& process, Team team) const {
    const FarimaObjective::Evaluation there = objective_(ordinates.values, process);
    std::vector<double> errors;
    for (std::size_t a = 0; a <= arma_order(); ++a) {
      FarimaVector unit{};
      unit[a] = 1;
      // The ridge keeps the errors finite, if huge, when AR and MA roots cancel.
      errors.push_back(std::sqrt(solve(there.information, unit, arma_order() + 1, 1e-12)[a] /
                                 static_cast<double>(ordinates.count)));
    }
    const double variance = there.variance * farima_covariance(process, 1, team)[0];
    const bool at_bound =
        hurst == min_hurst || hurst == max_hurst || !within(process, slowest - 1e-4);
    const double* const first_ma = errors.data() + ar_order_;
    return {{hurst, errors.back(), unscaled_deviation(variance, ordinates.exponent), size(),
             at_bound, fit_pvalue(ordinates, process)},
            process,
            {first_ma - ar_order_, first_ma},
            {first_ma, first_ma + ma_order_}};
  }

  std::size_t ar_order_;
  std::size_t ma_order_;
  double tolerance_;
  PeriodogramPlan periodogram_;
  FarimaObjective objective_;
};

}
}
}

#endif
