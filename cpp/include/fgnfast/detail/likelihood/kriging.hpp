// Fills the unobserved points of a series of noise or of a path, with a mean that may be unknown.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_KRIGING_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_KRIGING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/smoother.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Kriging {
 public:
  /// Points from `known` on, and those at which x is NaN, are to be filled.
  Kriging(const double* x, std::size_t known, std::size_t size, bool is_path, double hurst,
          Team team)
      : is_path_(is_path), smoother_(plan(x, known, size, hurst, team)) {
    for (const Stretch stretch : smoother_.observed())
      level_.push_back(stretch.end - stretch.start);
    exposure_ = smoother_.means(level_, team);
    for (std::size_t k = 0; k < exposure_.size(); ++k)
      exposure_[k] = smoother_.targets()[k].end - smoother_.targets()[k].start - exposure_[k];
    level_precision_ = whitened_product(level_, level_);
  }

  struct Moments {
    /// Of the noise.
    double mean;
    /// Its estimate by restricted likelihood; NaN if no value is left for it.
    double variance;
  };

  /// Overwrites the unobserved points of `values` with their conditional means.
  Moments fill(double* values, std::optional<double> mean, Team team) const {
    // A first guess at the mean comes out beforehand, or a large offset would cost digits.
    std::vector<double> innovations;
    for (const Stretch stretch : smoother_.observed())
      innovations.push_back(values[point(stretch.end)] -
                            (is_path_ ? values[point(stretch.start)] : 0));
    const auto length = [&](std::size_t i) {
      return smoother_.observed()[i].end - smoother_.observed()[i].start;
    };
    const double guess = mean ? *mean : innovations[0] / length(0);
    for (std::size_t i = 0; i < innovations.size(); ++i) innovations[i] -= guess * length(i);
    const std::vector<double> means = smoother_.means(innovations, team);
    const double correction = mean ? 0 : whitened_product(level_, innovations) / level_precision_;
    for (std::size_t k = 0; k < means.size(); ++k) {
      const Stretch stretch = smoother_.targets()[k];
      const double change =
          means[k] + guess * (stretch.end - stretch.start) + correction * exposure_[k];
      const double base = is_path_ ? values[point(k < leading_ ? stretch.end : stretch.start)] : 0;
      values[point_of(k)] = k < leading_ ? base - change : base + change;
    }
    for (std::size_t i = 0; i < innovations.size(); ++i) innovations[i] -= correction * level_[i];
    return {guess + correction, whitened_product(innovations, innovations) /
                                    static_cast<double>(innovations.size() - (mean ? 0 : 1))};
  }

  /// Overwrites the unobserved points with their conditional variances, for noise of variance 1.
  void fill_variances(double* variances, bool is_mean_known) const {
    for (std::size_t k = 0; k < exposure_.size(); ++k) {
      variances[point_of(k)] = std::max(0.0, smoother_.variances()[k]) +
                               (is_mean_known ? 0 : exposure_[k] * exposure_[k] / level_precision_);
    }
  }

 private:
  /// Point t of noise is the increment that ends at time t.
  static std::size_t point(double time) { return static_cast<std::size_t>(time); }
  [[nodiscard]] std::size_t point_of(std::size_t k) const {
    return point(k < leading_ ? smoother_.targets()[k].start : smoother_.targets()[k].end);
  }

  Smoother plan(const double* x, std::size_t known, std::size_t size, double hurst, Team team) {
    const auto is_observed = [&](std::size_t t) { return t < known && !std::isnan(x[t]); };
    while (is_path_ && !is_observed(leading_)) ++leading_;
    std::vector<Stretch> observed;
    std::vector<Stretch> targets;
    auto anchor = static_cast<double>(leading_);
    for (std::size_t t = 0; t < size; ++t) {
      const auto time = static_cast<double>(t);
      if (t < leading_) targets.push_back({time, anchor});
      if (is_path_ && t <= leading_) continue;
      (is_observed(t) ? observed : targets).push_back({is_path_ ? anchor : time - 1, time});
      if (is_observed(t)) anchor = time;
    }
    return {hurst, static_cast<double>(size), std::move(observed), std::move(targets), team};
  }

  [[nodiscard]] double whitened_product(const std::vector<double>& a,
                                        const std::vector<double>& b) const {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
      sum += a[i] * b[i] / smoother_.innovation_variances()[i];
    return sum;
  }

  bool is_path_;
  std::size_t leading_ = 0;  // the points of a path before its first observed one
  Smoother smoother_;
  std::vector<double> level_;     // the innovations of a mean of 1
  std::vector<double> exposure_;  // how much of such a mean each target's prediction misses
  double level_precision_ = 0;
};

}
}
}

#endif
