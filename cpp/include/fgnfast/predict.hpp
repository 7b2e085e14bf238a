// Forecasts, filled gaps and bridges: the law of unobserved values, given the observed ones.
#ifndef FGNFAST_PREDICT_HPP
#define FGNFAST_PREDICT_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/likelihood/kriging.hpp>
#include <fgnfast/likelihood.hpp>
#include <fgnfast/synthesizer.hpp>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Covers the n points of a series, in which NaN marks a gap, and `steps` more. Time and memory
/// grow in proportion to that. Const members may be called from many threads at once.
///
/// The spread includes the error of an estimated mean, but not that of H or of the variance.
class Prediction {
 public:
  /// Throws std::invalid_argument if too few values are observed for what is to be estimated.
  template <class Range, IfSeries<Range> = 0, std::enable_if_t<!std::is_array_v<Range>, int> = 0>
  Prediction(const Range& x, std::size_t steps, const PredictionOptions& options = {},
             const Execution& execution = {})
      : Prediction(execution, options, SeriesView(x).doubles(), SeriesView(x).size(), steps) {}

  template <class Pointer = const double*, IfPointer<Pointer> = 0>
  Prediction(Pointer&& x, std::size_t n, std::size_t steps, const PredictionOptions& options = {},
             const Execution& execution = {})
      : Prediction(SeriesView(x, n), steps, options, execution) {}

  [[nodiscard]] std::size_t size() const { return centre_.size(); }
  /// The parameters that were used, given or estimated.
  [[nodiscard]] const PredictionOptions& parameters() const { return parameters_; }
  /// At each point: the value itself and 0 where it was observed. For prices, of the logarithm.
  [[nodiscard]] const std::vector<double>& mean() const { return centre_; }
  [[nodiscard]] const std::vector<double>& standard_deviation() const { return spread_; }

  /// Writes the paths of `seed` numbered from `first`. Each has size() values, and passes through
  /// the observed ones.
  void sample_at(std::uint64_t seed, std::uint64_t first, Rows<double> out,
                 const Execution& execution = {}) const;

 private:
  Prediction(const Execution& execution, const PredictionOptions& options, const double* x,
             std::size_t n, std::size_t steps);

  static PredictionOptions checked(const double* x, std::size_t n, PredictionOptions options,
                                   const Execution& execution);

  PredictionOptions parameters_;
  bool is_mean_known_;
  std::vector<double> given_;
  detail::Kriging kriging_;
  std::vector<double> centre_;
  std::vector<double> spread_;
};

inline PredictionOptions Prediction::checked(const double* x, std::size_t n,
                                             PredictionOptions options,
                                             const Execution& execution) {
  std::size_t observed = 0;
  for (std::size_t t = 0; t < n; ++t) {
    detail::check_usable(x[t], options.kind, true, t);
    observed += std::isnan(x[t]) ? 0 : 1;
  }
  detail::check_moments<double>(options.mean.value_or(0), options.standard_deviation.value_or(0));
  const std::size_t anchor = options.kind == Kind::noise ? 0 : 1;
  const std::size_t needed = anchor + (!options.hurst                ? min_points
                                       : !options.standard_deviation ? 3
                                       : options.mean                ? 0
                                                                     : 1);
  if (observed < needed) {
    throw std::invalid_argument(
        "x has " + std::to_string(observed) + " values outside its gaps, but at least " +
        std::to_string(needed) + " are needed" +
        (needed > anchor ? " unless more of hurst, mean and standard_deviation are given" : ""));
  }
  if (!options.hurst)
    options.hurst =
        LikelihoodEstimator(n, {options.kind, true}, execution).estimate(x, execution).hurst;
  if (!(*options.hurst >= min_hurst && *options.hurst <= max_hurst)) {
    detail::reject("hurst must be from " + detail::as_text(min_hurst) + " to " +
                       detail::as_text(max_hurst) + " for a prediction",
                   *options.hurst);
  }
  return options;
}

inline Prediction::Prediction(const Execution& execution, const PredictionOptions& options,
                              const double* x, std::size_t n, std::size_t steps)
    : parameters_(checked(x, n, options, execution)),
      is_mean_known_(options.mean.has_value()),
      given_(x, x + n),
      kriging_(x, n, detail::checked_length(n + detail::checked_length(steps, 0)),
               options.kind != Kind::noise, parameters_.hurst.value_or(0), detail::Team(execution)),
      centre_(n + steps),
      spread_(n + steps) {
  // A power of two keeps the squares in range, and rounds nothing.
  double largest = std::abs(options.mean.value_or(0));
  for (std::size_t t = 0; t < n; ++t) {
    centre_[t] = options.kind == Kind::price ? std::log(x[t]) : x[t];
    largest = std::fmax(largest, std::abs(centre_[t]));
  }
  const double unit = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
  for (double& value : centre_) value /= unit;
  const auto fit = kriging_.fill(centre_.data(),
                                 options.mean ? std::optional(*options.mean / unit) : std::nullopt,
                                 detail::Team(execution));
  if (!options.standard_deviation && !(fit.variance > 1e-30))
    throw std::invalid_argument(
        "x is constant or a straight line, so standard_deviation must be given");
  const double deviation = options.standard_deviation.value_or(std::sqrt(fit.variance) * unit);
  parameters_.mean = fit.mean * unit;
  parameters_.standard_deviation = deviation;
  kriging_.fill_variances(spread_.data(), is_mean_known_);
  for (std::size_t t = 0; t < size(); ++t) {
    centre_[t] *= unit;
    spread_[t] = deviation * std::sqrt(spread_[t]);
    if (!std::isfinite(centre_[t] + 10 * spread_[t]))
      throw std::invalid_argument("the prediction overflows: rescale x");
  }
}

// A free path, less its own prediction from the same points, has the law of the prediction's error.
inline void Prediction::sample_at(std::uint64_t seed, std::uint64_t first, Rows<double> out,
                                  const Execution& execution) const {
  // The series itself may have been made with this seed. The constant decides seeded output.
  constexpr std::uint64_t apart = 0x7072656469637421;
  Synthesizer<> free_paths(size(), parameters_.hurst.value_or(0), seed ^ apart, {Method::exact},
                           execution);
  free_paths.sample_at(first, out, free_paths.workspace(), execution);
  const double deviation = parameters_.standard_deviation.value_or(0);
  const detail::Team team = detail::Team(execution).for_work(20 * out.count * size());
  detail::parallel_for(out.count, team, [&](std::size_t row, std::size_t member) {
    double* const path = out.row(row, size());
    if (parameters_.kind != Kind::noise) std::partial_sum(path, path + size(), path);
    std::vector<double> predicted(path, path + size());
    kriging_.fill(predicted.data(), is_mean_known_ ? std::optional(0.0) : std::nullopt,
                  team.member(member));
    for (std::size_t t = 0; t < size(); ++t) {
      const double value = centre_[t] + deviation * (path[t] - predicted[t]);
      const bool is_observed = t < given_.size() && !std::isnan(given_[t]);
      path[t] = is_observed ? given_[t] : parameters_.kind == Kind::price ? std::exp(value) : value;
    }
  });
}

}
}

#endif
