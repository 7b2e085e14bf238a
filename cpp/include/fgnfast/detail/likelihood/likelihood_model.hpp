// The exact restricted likelihood of fGn, in time and memory linear in the length.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_LIKELIHOOD_MODEL_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_LIKELIHOOD_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/whittle_model.hpp>
#include <fgnfast/detail/likelihood/likelihood_fit.hpp>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline LikelihoodOptions checked_likelihood(std::size_t n, LikelihoodOptions options) {
  checked_tolerance(options.tolerance);
  check_measurement(options.exposure, options.known_error);
  checked_points(n, min_points + (options.kind == Kind::noise ? 0 : 1));
  if (options.trend > max_trend)
    reject("trend must be at most " + std::to_string(max_trend),
           static_cast<double>(options.trend));
  if (Observations::width_of(options) > Observations::max_width) {
    throw std::invalid_argument("the level, trend and regressors may have at most " +
                                std::to_string(max_coefficients) + " coefficients");
  }
  for (const std::vector<double>& regressor : options.regressors) {
    if (regressor.size() != n)
      throw std::invalid_argument("regressors must have one value for each point of x");
  }
  const std::vector<double>& times = options.times;
  if (times.empty()) return options;
  if (options.kind == Kind::noise)
    throw std::invalid_argument(
        "times applies only to a path or prices: in noise, mark gaps with NaN");
  if (times.size() != n)
    throw std::invalid_argument("times must have one value for each point of x");
  for (std::size_t t = 1; t < n; ++t) {
    if (!(times[t] > times[t - 1]) || !std::isfinite(times[t] - times[0])) {
      throw std::invalid_argument("times must be finite and increase, but do not at index " +
                                  std::to_string(t));
    }
  }
  return options;
}

/// At other times, values that rise evenly are no line.
inline bool are_even(const std::vector<double>& times) {
  return times.size() < 3 || is_line(times.data(), times.size(), Kind::path, 0);
}

/// `Result` is LikelihoodEstimate, or Estimate to skip the coefficients.
template <class Result>
class LikelihoodModel final : public EstimatorCore<Result> {
 public:
  LikelihoodModel(std::size_t n, const LikelihoodOptions& options, Team team)
      : n_(n),
        options_(checked_likelihood(n, options)),
        whittle_(start_length(), Approximation::exact, 1e-4, team) {}

  [[nodiscard]] std::size_t size() const override { return n_; }
  [[nodiscard]] std::size_t bytes() const override {
    return whittle_.bytes() +
           sizeof(double) * (options_.times.size() + n_ * options_.regressors.size());
  }
  [[nodiscard]] std::size_t relative_cost() const override { return 20; }
  void reserve(Scratch& scratch, Team team) const override {
    whittle_.reserve(scratch, team);
    scratch.series.reserve<double>(Observations::memory_for(n_, options_) + n_);
    LikelihoodFit::reserve(scratch);
  }

  Result fit(const double* x, Scratch& scratch, Team team) const override {
    auto* const memory = scratch.series.data<double>();
    const Observations data(x, n_, options_, memory + n_);
    LikelihoodFit found(data, options_, start(data, memory, scratch, team), scratch, team);
    found.refine_interval();
    found.move_to_point();
    if constexpr (std::is_same_v<Result, Estimate>) {
      return found.estimate();
    } else {
      return found.full_estimate();
    }
  }

  [[nodiscard]] Result unusable() const override {
    Result result = EstimatorCore<Result>::unusable();
    result.n = start_length();
    if constexpr (std::is_same_v<Result, LikelihoodEstimate>) {
      result.error_standard_deviation = result.error_pvalue = not_a_number;
      result.coefficients.assign(1 + options_.trend + options_.regressors.size(), not_a_number);
      result.coefficient_standard_errors = result.coefficients;
    }
    return result;
  }

 private:
  [[nodiscard]] std::size_t start_length() const {
    return n_ - (options_.kind == Kind::noise ? 0 : 1);
  }

  /// Whittle's estimate, with any gaps closed up.
  Estimate start(const Observations& data, double* padded, Scratch& scratch, Team team) const {
    const Timing& timing = data.timing();
    const double* const values = data.column(data.width() - 1);
    if (timing.count == start_length() && timing.lengths == nullptr)
      return whittle_.fit(values, scratch, team);
    for (std::size_t i = 0; i < timing.count; ++i)
      padded[i] = timing.lengths == nullptr ? values[i] : values[i] / std::sqrt(timing.lengths[i]);
    std::fill(padded + timing.count, padded + start_length(), 0.0);
    Estimate rough = whittle_.fit(padded, scratch, team);
    rough.standard_error *=
        std::sqrt(static_cast<double>(start_length()) / static_cast<double>(timing.count));
    return rough;
  }

  std::size_t n_;
  LikelihoodOptions options_;
  WhittleModel whittle_;
};

}
}
}

#endif
