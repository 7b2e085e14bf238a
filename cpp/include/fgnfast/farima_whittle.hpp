// Whittle's estimator for FARIMA(p, d, q).
#ifndef FGNFAST_FARIMA_WHITTLE_HPP
#define FGNFAST_FARIMA_WHITTLE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimator.hpp>
#include <fgnfast/detail/farima_objective.hpp>
#include <fgnfast/detail/periodogram_plan.hpp>
#include <limits>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct FarimaOptions {
  std::size_t ar_order = 0;
  std::size_t ma_order = 0;
  /// How closely the minimum is located, in H.
  double tolerance = 1e-7;
};

/// `at_bound` is also set if the AR or the MA part ends at a unit root.
struct FarimaEstimate : Estimate {
  FarimaProcess process;
  std::vector<double> ar_standard_errors;
  std::vector<double> ma_standard_errors;
};

namespace detail {

/// Brent's method over H, with the best ARMA part for each H found by Fisher scoring. A low H with
/// a strong AR part can mimic a high H, so a coarse scan first picks the valley.
class FarimaModel {
 public:
  using Options = FarimaOptions;
  using Result = FarimaEstimate;
  static constexpr std::size_t relative_cost = 50;

  FarimaModel(std::size_t n, const Options& options, Team team)
      : options_(checked(options)),
        periodogram_(checked_points(n, min_points + 8 * arma_order()), team),
        objective_(n) {}

  [[nodiscard]] std::size_t size() const { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const { return periodogram_.bytes() + objective_.bytes(); }
  void reserve(Scratch& scratch, Team team) const { periodogram_.reserve(scratch, team); }

  FarimaEstimate fit(const double* x, Scratch& scratch, Team team) const {
    const Ordinates ordinates = periodogram_.compute(x, scratch, team);
    const FarimaProcess plain{0, std::vector<double>(options_.ar_order),
                              std::vector<double>(options_.ma_order)};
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
    const double hurst = brent_minimize([&](double h) { return profile(best, h, 1e-16); }, low,
                                        high, options_.tolerance)
                             .argument;
    best.d = hurst - 0.5;
    return describe(ordinates, hurst, best);
  }

 private:
  /// Modes may decay as slowly as this a step; one that presses against it is at a bound.
  static constexpr double slowest = 0.999;

  static Options checked(const Options& options) {
    checked_tolerance(options.tolerance);
    const std::size_t highest = std::max(options.ar_order, options.ma_order);
    if (highest > max_farima_order)
      reject("order must be at most 10 in each part", static_cast<double>(highest));
    return options;
  }

  [[nodiscard]] std::size_t arma_order() const { return options_.ar_order + options_.ma_order; }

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

  [[nodiscard]] FarimaEstimate describe(const Ordinates& ordinates, double hurst,
                                        const FarimaProcess& process) const {
    const FarimaObjective::Evaluation there = objective_(ordinates.values, process);
    std::vector<double> errors;
    for (std::size_t a = 0; a <= arma_order(); ++a) {
      FarimaVector unit{};
      unit[a] = 1;
      // The ridge keeps the errors finite, if huge, when AR and MA roots cancel.
      errors.push_back(std::sqrt(solve(there.information, unit, arma_order() + 1, 1e-12)[a] /
                                 static_cast<double>(ordinates.count)));
    }
    const double variance = there.variance * farima_autocovariance(process, 1)[0];
    const bool at_bound =
        hurst == min_hurst || hurst == max_hurst || !within(process, slowest - 1e-4);
    const double* const first_ma = errors.data() + options_.ar_order;
    return {
        {hurst, errors.back(), unscaled_deviation(variance, ordinates.exponent), size(), at_bound},
        process,
        {first_ma - options_.ar_order, first_ma},
        {first_ma, first_ma + options_.ma_order}};
  }

  Options options_;
  PeriodogramPlan periodogram_;
  FarimaObjective objective_;
};

}

/// A reusable plan for series of one length: at least 16 points, and 8 more a coefficient.
using FarimaEstimator = detail::Estimator<detail::FarimaModel>;

inline FarimaEstimate farima_whittle(const std::vector<double>& x,
                                     const FarimaOptions& options = {},
                                     const Execution& execution = {}) {
  return FarimaEstimator(x.size(), options, execution).estimate(x.data(), execution);
}

}
}

#endif
