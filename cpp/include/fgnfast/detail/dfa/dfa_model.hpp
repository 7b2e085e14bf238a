// Detrended fluctuation analysis (Peng and others 1994; Kantelhardt and others 2002).
#ifndef FGNFAST_DETAIL_DFA_DFA_MODEL_HPP
#define FGNFAST_DETAIL_DFA_DFA_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/dfa/expected_slope.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/moments.hpp>
#include <fgnfast/fluctuation.hpp>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The fewest points of noise that these options take.
inline std::size_t dfa_points(const DfaOptions& options) {
  if (options.order < 1 || options.order > max_dfa_degree)
    reject("order must be 1, 2 or 3", static_cast<double>(options.order));
  return options.scales.empty() ? 16 * (options.order + 1) : min_points;
}

inline std::vector<Windows> dfa_windows(std::size_t n, const DfaOptions& options) {
  checked_points(n, dfa_points(options));
  if (options.q.empty() || !std::all_of(options.q.begin(), options.q.end(),
                                        [](double q) { return std::abs(q) <= 1000; }))
    throw std::invalid_argument("q must hold at least one power, each from -1000 to 1000");
  if (options.q.size() > max_dfa_powers)
    reject("q may hold at most " + std::to_string(max_dfa_powers) + " powers",
           static_cast<double>(options.q.size()));
  std::vector<std::size_t> sizes = options.scales;
  const std::size_t least = 2 * options.order + 2;
  for (int k = 0; options.scales.empty(); ++k) {
    const auto size = static_cast<std::size_t>(static_cast<double>(least) * std::pow(1.2, k));
    if (size > n / 4) break;
    if (sizes.empty() || size > sizes.back()) sizes.push_back(size);
  }
  if (sizes.size() < 2 ||
      std::adjacent_find(sizes.begin(), sizes.end(), std::greater_equal<>()) != sizes.end())
    throw std::invalid_argument(
        "scales must hold at least two sizes, each larger than the one before");
  if (sizes.front() < options.order + 2 || sizes.back() > n) {
    throw std::invalid_argument("scales must be from " + std::to_string(options.order + 2) +
                                " to the " + std::to_string(n) + " points of the series");
  }
  std::vector<Windows> windows;
  for (const std::size_t size : sizes) {
    const std::size_t step = options.overlap ? size / 2 : size;
    windows.push_back({size, step, (n - size) / step + 1});
  }
  return windows;
}

class DfaModel final : public EstimatorCore<Fluctuation> {
 public:
  DfaModel(std::size_t n, const DfaOptions& options)
      : n_(n),
        degree_(options.order),
        powers_(options.q),
        scales_(dfa_windows(n, options)),
        expected_(n, scales_, degree_),
        sweeps_(plan_sweeps()) {}

  [[nodiscard]] std::size_t size() const override { return n_; }
  [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + 32 * scales_.size(); }
  [[nodiscard]] std::size_t relative_cost() const override { return 4; }
  void reserve(Scratch& scratch, Team team) const override {
    scratch.series.reserve<double>(n_ + Values::size);
    scratch.values.reserve<double>(team.for_work(n_).size() * room());
  }

  Fluctuation fit(const double* x, Scratch& scratch, Team team) const override {
    auto* const profile = scratch.series.data<double>();
    const Summed summed = sum_up(x, profile);
    // Row 0 is for q = 2, whatever was asked.
    std::vector<double> logs((1 + powers_.size()) * scales_.size());
    constexpr std::size_t worth_a_checkpoint = 16384;
    const Team own = n_ * powers_.size() < worth_a_checkpoint ? Team() : team.for_work(n_);
    parallel_for(sweeps_.size() - 1, own, [&](std::size_t sweep, std::size_t member) {
      double* variances = scratch.values.data<double>() + member * room();
      measure(sweeps_[sweep], sweeps_[sweep + 1], profile, variances);
      for (std::size_t s = sweeps_[sweep]; s < sweeps_[sweep + 1]; variances += room_for(s++)) {
        logs[s] = log_fluctuation(variances, scales_[s], 2, summed.rounding);
        for (std::size_t k = 0; k < powers_.size(); ++k) {
          if (k > 0) own.member(member).checkpoint();
          logs[(k + 1) * scales_.size() + s] =
              powers_[k] == 2 ? logs[s]
                              : log_fluctuation(variances, scales_[s], powers_[k], summed.rounding);
        }
      }
    });
    const auto slope = [&](std::size_t row) {
      return std::inner_product(expected_.weights().begin(), expected_.weights().end(),
                                &logs[row * scales_.size()], 0.0);
    };
    Fluctuation result{corrected(slope(0)), sizes(), {}, {}};
    result.standard_deviation =
        unscaled_deviation(process_variance(summed.variance, n_, result.hurst), summed.exponent);
    result.fluctuation.assign(&logs[scales_.size()], logs.data() + logs.size());
    for (double& value : result.fluctuation)
      value = summed.exponent == 0 ? std::exp(value)
                                   : unscaled_deviation(std::exp(2 * value), summed.exponent);
    for (std::size_t k = 0; k < powers_.size(); ++k) result.alpha.push_back(slope(k + 1));
    return result;
  }

  [[nodiscard]] Fluctuation unusable() const override {
    return {EstimatorCore::unusable(), sizes(),
            std::vector(powers_.size() * scales_.size(), not_a_number),
            std::vector(powers_.size(), not_a_number)};
  }

 private:
  using Values = Pack<double, 2>;

  [[nodiscard]] std::vector<std::size_t> sizes() const {
    std::vector<std::size_t> found(scales_.size());
    for (std::size_t s = 0; s < scales_.size(); ++s) found[s] = scales_[s].size;
    return found;
  }

  /// Values of the profile that stay in the second cache.
  static constexpr std::size_t cached = 32768;

  [[nodiscard]] std::size_t room_for(std::size_t s) const {
    return scales_[s].count + Values::size;
  }
  [[nodiscard]] std::size_t room() const { return room_for(0); }

  /// The first scale of each sweep, and the end. A long profile would come from memory again for
  /// each scale, so as many as have room share a sweep over it.
  [[nodiscard]] std::vector<std::size_t> plan_sweeps() const {
    constexpr std::size_t most = 8;  // so that threads get even shares
    std::vector<std::size_t> firsts{0};
    std::size_t used = 0;
    for (std::size_t s = 0; s < scales_.size(); used += room_for(s++)) {
      if (used + room_for(s) <= room() && s - firsts.back() < most) continue;
      firsts.push_back(s);
      used = 0;
    }
    firsts.push_back(scales_.size());
    return firsts;
  }

  /// Writes the variances of one scale after another.
  void measure(std::size_t first_scale, std::size_t end_scale, const double* profile,
               double* variances) const {
    for (std::size_t start = 0; start < n_; start += cached) {
      double* own = variances;
      for (std::size_t s = first_scale; s < end_scale; own += room_for(s++)) {
        const auto [size, step, count] = scales_[s];
        const std::size_t first = start == 0 ? 0 : ceil_div(start, step);
        const std::size_t end =
            start + cached >= n_ ? count : std::min(count, ceil_div(start + cached, step));
        if (first < end)
          window_variances(degree_, profile + first * step, {size, step, end - first}, own + first);
      }
    }
  }

  struct Summed {
    int exponent;
    double variance;
    /// A window's variance up to this is the profile's rounding.
    double rounding;
  };

  /// The profile: the running sum of the series less its mean.
  Summed sum_up(const double* x, double* profile) const {
    const auto copy = [&](const Series& series) {
      for (std::size_t t = 0; t < n_; t += Values::size) series.from<2>(t).store(profile + t);
      return moments_of(profile, n_);
    };
    int exponent = 0;
    Moments moments = copy(Series(x, n_));
    if (!(moments.deviation > 1e-60 && moments.deviation < 1e60)) {
      const Series series = Series::checked(x, n_);
      exponent = series.exponent();
      moments = copy(series);
    }
    double sum = 0;
    double largest = 0;
    // Four values a step, so that only one addition in four waits for the one before.
    for (std::size_t t = 0; t < n_; t += 4) {
      double part = 0;
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < 4; ++k)
        profile[t + k] = sum + (part += profile[t + k] - moments.mean);
      sum += part;
      largest = std::max(largest, std::abs(profile[t]));
    }
    std::fill_n(profile + n_, Values::size, 0.0);
    return {exponent,
            moments.deviation * moments.deviation * static_cast<double>(n_ - 1) /
                static_cast<double>(n_),
            std::pow(1e-15 * largest, 2)};
  }

  /// It reads up to a pack past the end.
  static double plain_mean(const double* values, std::size_t count) {
    const std::size_t whole = count / Values::size * Values::size;
    Values sum = where_less(Values::counting_from(0), static_cast<double>(count - whole),
                            Values::load(values + whole), 0.0);
    for (std::size_t w = 0; w < whole; w += Values::size) sum = sum + Values::load(values + w);
    return sum.sum() / static_cast<double>(count);
  }

  static double log_fluctuation(const double* variances, Windows scale, double q, double rounding) {
    const auto mean_of = [&](const auto& function) {
      Values sum(0.0);
      for (std::size_t w = 0; w < scale.count; w += Values::size) {
        const Values terms = function(Values::load(variances + w, scale.count - w, variances[0]));
        sum = sum + where_less(Values::counting_from(0), static_cast<double>(scale.count - w),
                               terms, 0.0);
      }
      return sum.sum() / static_cast<double>(scale.count);
    };
    // The largest term sets the unit, so that no power overflows.
    const double unit = q == 2  ? plain_mean(variances, scale.count)
                        : q > 0 ? *std::max_element(variances, variances + scale.count)
                                : *std::min_element(variances, variances + scale.count);
    if (!(unit > rounding * static_cast<double>(scale.size))) {
      refuse_x("has no fluctuation in " + std::string(q > 0 ? "any" : "some") + " window of " +
               std::to_string(scale.size) + " points: use larger scales" +
               (q > 0 ? "" : ", or q above 0"));
    }
    if (q == 2) return std::log(unit) / 2;
    const auto log_ratio = [unit](const Values& values) {
      return log(max(values / unit, 1e-300)) * 0.5;
    };
    if (std::abs(q) < 1e-8) return std::log(unit) / 2 + mean_of(log_ratio);
    return std::log(unit) / 2 +
           std::log(mean_of([&](const Values& values) {
             return where_equal(values, 0.0, 0.0, exp(max(log_ratio(values) * q, -690.0)));
           })) /
               q;
  }

  [[nodiscard]] Estimate corrected(double alpha) const {
    const auto steepness = [this](double hurst) {
      return (expected_.mean(hurst + 1e-4) - expected_.mean(hurst - 1e-4)) / 2e-4;
    };
    double hurst = std::clamp(alpha, min_hurst, max_hurst);
    double slope = 1;
    for (int step = 0; step < 20; ++step) {
      const double before = hurst;
      slope = steepness(hurst);
      hurst = std::clamp(hurst + (alpha - expected_.mean(hurst)) / slope, min_hurst, max_hurst);
      if (std::abs(hurst - before) < 1e-6) break;
    }
    return {hurst, expected_.deviation(hurst) / slope, 0, n_,
            hurst == min_hurst || hurst == max_hurst};
  }

  std::size_t n_;
  std::size_t degree_;
  std::vector<double> powers_;
  std::vector<Windows> scales_;
  ExpectedSlope expected_;
  std::vector<std::size_t> sweeps_;
};

}
}
}

#endif
