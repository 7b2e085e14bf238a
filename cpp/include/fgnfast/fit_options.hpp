// What `fit` takes beside a series and its models, and what it returns.
#ifndef FGNFAST_FIT_OPTIONS_HPP
#define FGNFAST_FIT_OPTIONS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/intervals.hpp>
#include <fgnfast/model.hpp>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace fgnfast {

enum class Outliers : std::uint8_t { keep, omit };

struct FitOptions {
  /// Of each value, rising. Empty means 0, 1, 2, ...
  std::vector<double> times = {};
  /// For times that pause, as working days do: how many steps of the noise each value is from the
  /// first. Empty means that all time passes.
  std::vector<double> schedule = {};
  /// The degree of a polynomial in the time since the first of `times`.
  std::size_t trend = 0;
  /// The periods of sine waves.
  std::vector<double> cycles = {};
  /// The times from which a new level holds.
  std::vector<double> shifts = {};
  /// Each has a value for every point.
  std::vector<std::vector<double>> regressors = {};
  /// Empty means "regressor1", "regressor2", ...
  std::vector<std::string> regressor_names = {};
  /// The known standard deviation of each value's own error. Empty if there is none.
  std::vector<double> errors = {};
  Outliers outliers = Outliers::keep;
};

struct FittedParameter {
  enum class Status : std::uint8_t {
    estimated,
    given,
    /// The 95% interval of a term's size, or of a cycle's amplitude, reaches 0.
    unseen,
    /// The estimate is at an end of its range. Of the level: the noise may have no mean, and then
    /// no interval holds.
    at_limit,
  };

  /// Such as "trend", "cycle1.amplitude" or "powerlaw.beta".
  std::string name;
  double value = 0;
  Status status = Status::estimated;
  Intervals intervals = {};
  Interval limits{-std::numeric_limits<double>::infinity(),
                  std::numeric_limits<double>::infinity()};

  /// Throws std::invalid_argument unless 0 < level < 1.
  [[nodiscard]] Interval confidence_interval(double level = 0.95) const {
    const Interval ends = intervals.unbounded(normal_reach(level));
    if (name == "level" && status == Status::at_limit) return limits;
    return {std::max(ends.low, limits.low), std::min(ends.high, limits.high)};
  }

  /// That of a normal estimate with as wide a 95% interval. It is 0 for a value that was given.
  [[nodiscard]] double standard_error() const {
    return (intervals.ninety_five().high - intervals.ninety_five().low) /
           (8 * Intervals::rung_step);
  }
};

/// What the one-step errors say against a model.
struct Misfit {
  /// The test that speaks most against it.
  enum class Sign : std::uint8_t {
    /// `figure` is the lag, in units of time.
    correlation,
    /// For these three it is the period.
    excess,
    deficit,
    cycle,
    /// It is the residuals' root mean square.
    size,
    /// A cycle's period is off, and `figure` is a better one.
    period,
    /// The residuals' size changes, from the place `figure` on.
    unsteady,
    /// Their size depends on the step in time, or on the known error.
    spread,
  };

  /// The chance of residuals that are as far from white noise, if the model is right.
  double pvalue = 1;
  Sign sign = Sign::correlation;
  double figure = 0;
  /// The places of lone values that are far out, and of values at which the level jumps.
  std::vector<std::size_t> outliers = {};
  std::vector<std::size_t> jumps = {};
};

struct ModelFit {
  /// Of the model as it was given.
  std::string text;
  /// With every value filled in.
  Model model;
  /// The coefficients, and then the parameters of the noise.
  std::vector<FittedParameter> parameters;
  /// The restricted one: the log density of orthonormal contrasts.
  double log_likelihood = 0;
  /// They count the fitted parameters of the noise.
  double aic = 0;
  double bic = 0;
  /// The values that were used.
  std::size_t n = 0;
  /// The noise has no mean, so "level" is that of one step before the first value.
  bool wanders = false;
  Misfit misfit;

  /// Throws std::invalid_argument if there is none of that name.
  [[nodiscard]] const FittedParameter& operator[](std::string_view name) const {
    for (const FittedParameter& parameter : parameters)
      if (parameter.name == name) return parameter;
    throw std::invalid_argument("the fit has no parameter '" + std::string(name) + "'");
  }
};

/// The best of the models. The intervals of its coefficients allow for the others.
struct Fit : ModelFit {
  /// Each model by itself, the best first.
  std::vector<ModelFit> rivals;
  /// The place of a close rival that has a very different standard error for the coefficient at
  /// `disputed`. It is 0 if there is none.
  std::size_t dissenter = 0;
  std::size_t disputed = 0;
  /// The standardised one-step errors, with NaN in gaps.
  std::vector<double> residuals;
  /// What the level, trend, cycles, shifts and regressors explain, with NaN in gaps too.
  std::vector<double> curve;
  /// The places of the values that Outliers::omit left out.
  std::vector<std::size_t> omitted;
};

}

#endif
