// What a series has that fGn lacks, and that makes a rolling H wander: gaps, stretches where it
// stands still, and bursts of volatility. Simulated series are given the same.
#ifndef FGNFAST_DETAIL_ROLLING_TEXTURE_HPP
#define FGNFAST_DETAIL_ROLLING_TEXTURE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/moments.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <fgnfast/kind.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Sizes and places are those of the noise: for a path or prices, of the steps.
class Texture {
 public:
  /// That of fGn itself.
  explicit Texture(std::size_t size) : size_(size) {}

  Texture(const double* x, std::size_t n, Kind kind, bool has_volatility)
      : size_(n - (kind == Kind::noise ? 0 : 1)), noise_(size_), is_live_(size_), is_gap_(n) {
    const auto level = [&](std::size_t t) { return kind == Kind::price ? std::log(x[t]) : x[t]; };
    for (std::size_t t = 0; t < n; ++t) is_gap_[t] = !std::isfinite(level(t));
    for (std::size_t t = 0; t < size_; ++t) {
      const double value = kind == Kind::noise ? x[t] : level(t + 1) - level(t);
      is_live_[t] = std::isfinite(value);
      noise_[t] = is_live_[t] ? value : not_a_number;
    }
    find_frozen();
    standardise();
    if (has_volatility) measure_spread();
    for (std::size_t t = 0; t < size_; ++t)
      dead_before_.push_back(dead_before_.back() +
                             (is_frozen(t) || is_gap_[t + n - size_] ? 1 : 0));
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_plain() const { return dead_before_.back() == 0 && spread_.empty(); }
  [[nodiscard]] std::size_t frozen() const { return frozen_; }

  /// How many of `count` values are missing or frozen.
  [[nodiscard]] std::size_t dead(std::size_t first, std::size_t count) const {
    return is_plain() ? 0 : dead_before_[first + count] - dead_before_[first];
  }

  /// Writes standard fGn as a series of this texture and kind. A path or prices have one more
  /// value.
  void apply(const float* fgn, Kind kind, double* out) const {
    const auto noise = [&](std::size_t t) {
      if (is_frozen(t)) return noise_[t];
      return static_cast<double>(fgn[t]) * (spread_.empty() ? 1 : spread_[t]);
    };
    if (kind == Kind::noise) {
      for (std::size_t t = 0; t < size_; ++t)
        out[t] = !noise_.empty() && std::isnan(noise_[t]) ? not_a_number : noise(t);
      return;
    }
    double level = 0;
    for (std::size_t t = 0; t <= size_; ++t) {
      out[t] = kind == Kind::price ? std::exp(level / static_cast<double>(size_)) : level;
      if (!is_gap_.empty() && is_gap_[t]) out[t] = not_a_number;
      if (t < size_) level += noise(t);
    }
  }

 private:
  [[nodiscard]] bool is_frozen(std::size_t t) const {
    return !noise_.empty() && !is_live_[t] && !std::isnan(noise_[t]);
  }

  /// For each value, how many in a row up to it lie on the line through the two before. Filled
  /// values may have been rounded since, so a bend counts only if it is of the usual size.
  [[nodiscard]] std::vector<std::size_t> straight_runs() const {
    const auto bend = [this](std::size_t t) {
      return std::abs((noise_[t] - noise_[t - 1]) - (noise_[t - 1] - noise_[t - 2]));
    };
    std::vector<double> bends;
    for (std::size_t t = 2; t < size_; ++t)
      if (bend(t) > 0) bends.push_back(bend(t));
    const double slight = bends.empty() ? 0 : 0.03 * quantile_of(bends, 0.75);
    std::vector<std::size_t> runs(size_);
    for (std::size_t t = 2; t < size_; ++t) runs[t] = bend(t) <= slight ? runs[t - 1] + 1 : 0;
    return runs;
  }

  /// Values on one line: a halt, a stuck sensor, or a gap that was filled. Where short runs are
  /// common, as in sparse counts, only a far longer one is such a fault.
  void find_frozen() {
    const std::vector<std::size_t> runs = straight_runs();
    std::vector<double> lengths;
    const auto ends_at = [&](std::size_t t) { return t + 1 == size_ || runs[t + 1] == 0; };
    for (std::size_t t = 0; t < size_; ++t)
      if (ends_at(t)) lengths.push_back(static_cast<double>(runs[t]));
    const double shortest = std::max(10.0, 10 * quantile_of(lengths, 0.9));
    for (std::size_t t = 0; t < size_; ++t) {
      if (!ends_at(t) || static_cast<double>(runs[t] + 2) < shortest) continue;
      for (std::size_t at = t - runs[t] - 1; at <= t; ++at) {
        frozen_ += is_live_[at] ? 1 : 0;
        is_live_[at] = false;
      }
    }
  }

  template <class Term>
  [[nodiscard]] double live_mean(const Term& term) const {
    const auto count = static_cast<double>(std::count(is_live_.begin(), is_live_.end(), true));
    double mean = 0;
    for (std::size_t t = 0; t < size_; ++t) mean += is_live_[t] ? term(noise_[t]) / count : 0;
    return mean;
  }

  void standardise() {
    const double mean = live_mean([](double value) { return value; });
    const double unit = live_mean([&](double value) { return std::abs(value - mean); });
    if (!(unit > 0)) return;
    for (double& value : noise_) value = (value - mean) / unit;
    const double deviation = std::sqrt(live_mean([](double value) { return value * value; }));
    for (double& value : noise_) value /= deviation;
  }

  /// The root mean square of the live values nearby, under a Hann window.
  void measure_spread() {
    constexpr std::size_t reach = 12;
    std::array<double, 2 * reach + 1> weights{};
    for (std::size_t k = 0; k < weights.size(); ++k)
      weights[k] = 1 - std::cos(pi * static_cast<double>(k + 1) / (reach + 1));
    spread_.assign(size_, 1.0);
    for (std::size_t t = 0; t < size_; ++t) {
      double squares = 0;
      double total = 0;
      for (std::size_t at = t - std::min(t, reach); at < std::min(size_, t + reach + 1); ++at) {
        if (!is_live_[at]) continue;
        squares += weights[at + reach - t] * noise_[at] * noise_[at];
        total += weights[at + reach - t];
      }
      if (squares > 0) spread_[t] = std::sqrt(squares / total);
    }
  }

  std::size_t size_;
  std::size_t frozen_ = 0;
  std::vector<double> noise_;
  std::vector<bool> is_live_;
  std::vector<bool> is_gap_;  // of the values as they were given
  std::vector<std::size_t> dead_before_{0};
  std::vector<double> spread_;
};

}
}
}

#endif
