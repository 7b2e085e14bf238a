// The maximum of the exact likelihood, its profile over H, and the coefficients' errors.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_LIKELIHOOD_FIT_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_LIKELIHOOD_FIT_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/error_search.hpp>
#include <fgnfast/detail/likelihood/point_estimate.hpp>
#include <fgnfast/detail/likelihood/polynomial_search.hpp>
#include <fgnfast/detail/likelihood/restricted_likelihood.hpp>
#include <fgnfast/detail/model/distributions.hpp>
#include <fgnfast/detail/runtime/scratch.hpp>
#include <new>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Its large arrays are in the scratch memory, so that a plan allocates nothing and needs little
/// stack.
class LikelihoodFit {
  /// As a function of the error's share.
  auto deviance_at(double hurst) {
    return [this, hurst](double share) {
      Likelihood trial;
      evaluate(hurst, share, trial);
      return trial.deviance;
    };
  }

 public:
  static void* reserve(Scratch& scratch) { return scratch.state.reserve<Arrays>(1); }

  /// `start` is a rough estimate, with about the right standard error.
  LikelihoodFit(const Observations& data, const LikelihoodOptions& options, const Estimate& start,
                Scratch& scratch, Team team)
      : data_(data),
        options_(options),
        team_(team),
        standard_error_(start.standard_error),
        arrays_(*new (reserve(scratch)) Arrays),
        exposure_(options.exposure * data.frame()) {
    const auto plain = [this](double hurst) { return visit(hurst, 0); };
    const double curvature =
        search_by_polynomials(plain, {start.hurst, first_reach(start)}, options.tolerance, curve_);
    if (has_error()) {
      fit_measurement_error();
    } else {
      measure_curvature(curvature);
    }
  }

  /// Only an interval needs the points that this adds.
  void refine_interval() {
    if (has_error()) return;
    const Probe best = curve_.best();
    const auto deviance = [&](double hurst) {
      return is_parabolic() ? best.y + std::pow((hurst - best.x) / standard_error_, 2)
                            : visit(hurst, 0);
    };
    curve_.refine_ends(deviance, ProfileCurve::ninety_five, 0.3);
  }

  /// From the maximum to the mean or the median, if the options ask for one.
  void move_to_point() {
    if (options_.point == PointEstimate::max) return;
    const auto averaged = [this](double hurst) {
      return error_.averaged(hurst, deviance_at(hurst));
    };
    const double point = Density(averaged, curve_).point(options_.point);
    evaluate(point, best_share(point), best_);
  }

  [[nodiscard]] const ProfileCurve& curve() const { return curve_; }

  [[nodiscard]] Estimate estimate() const {
    const double deviation =
        deviation_of((1 - best_.error_share) / exposed_variance(best_.hurst, exposure_, 1)) /
        std::pow(data_.timing().unit, best_.hurst);
    if (std::isinf(deviation))
      refuse_x("is so large that its standard deviation overflows: rescale it");
    return {best_.hurst,
            standard_error_,
            deviation,
            data_.timing().count,
            curve_.best().x == min_hurst || curve_.best().x == max_hurst,
            not_a_number,
            curve_.intervals()};
  }

  [[nodiscard]] LikelihoodEstimate full_estimate() const {
    const double error = deviation_of(best_.error_share / errors_a_value(options_.kind));
    const Estimate plain = estimate();
    LikelihoodEstimate result{
        plain, plain.profile_intervals.value_or(Intervals{}), error, error_pvalue_, {}, {}};
    const std::size_t last = data_.width() - 1;
    const Spread spread = spread_over_hurst(result.intervals);
    for (std::size_t c = 0; c < last; ++c) {
      const double unit = data_.scale(last) / data_.scale(c);
      result.coefficients.push_back(best_.coefficients[c] * unit);
      result.coefficient_standard_errors.push_back(std::sqrt(spread[c]) * unit);
    }
    return result;
  }

 private:
  using Spread = std::array<double, max_coefficients>;

  struct Arrays {
    LikelihoodArrays evaluation;
    std::array<Likelihood, 64> visits;
  };

  [[nodiscard]] bool has_error() const {
    return options_.measurement_error || options_.known_error > 0;
  }

  /// Gaps bias the start by more than its standard error.
  [[nodiscard]] double first_reach(const Estimate& start) const {
    return std::max(2 * start.standard_error, data_.timing().lengths == nullptr ? 0 : 0.02);
  }

  /// A long series' profile has no skew to speak of.
  [[nodiscard]] bool is_parabolic() const {
    return standard_error_ < 0.03 * std::min(curve_.best().x, 1 - curve_.best().x);
  }

  void evaluate(double hurst, double error_share, Likelihood& result) {
    evaluate_likelihood(data_, hurst, {error_share, options_.kind != Kind::noise, exposure_},
                        arrays_.evaluation, team_, result);
    if (error_.known_variance() == 0) return;
    const std::size_t last = data_.width() - 1;
    const double variance = error_.known_variance() / error_share;
    result.deviance += cost_of_variance(static_cast<double>(data_.timing().count - last),
                                        result.variance, variance);
    for (std::size_t c = 0; c < last; ++c)
      result.coefficient_variances[c] *= variance / result.variance;
    result.variance = variance;
  }

  double visit(double hurst, double error_share) {
    Likelihood& found = arrays_.visits[std::min(visited_++, arrays_.visits.size() - 1)];
    evaluate(hurst, error_share, found);
    if (visited_ == 1 || found.deviance <= best_.deviance) best_ = found;
    return found.deviance;
  }

  [[nodiscard]] const Likelihood& nearest(double hurst) const {
    const auto closer = [hurst](const Likelihood& a, const Likelihood& b) {
      return std::abs(a.hurst - hurst) < std::abs(b.hurst - hurst);
    };
    return *std::min_element(arrays_.visits.data(),
                             arrays_.visits.data() + std::min(visited_, arrays_.visits.size()),
                             closer);
  }

  [[nodiscard]] double deviation_of(double share) const {
    const std::size_t last = data_.width() - 1;
    return std::sqrt(share * best_.variance) * data_.part(last, last) * data_.scale(last);
  }

  /// The curvature means nothing at a bound, where the start's standard error stays.
  void measure_curvature(double curvature) {
    const Probe best = curve_.best();
    if (best.x == min_hurst || best.x == max_hurst) return;
    if (curvature == 0 || !is_parabolic()) {
      const double step = std::min({standard_error_, best.x, 1 - best.x}) / 20;
      Likelihood below;
      Likelihood above;
      evaluate(best.x - step, 0, below);
      evaluate(best.x + step, 0, above);
      curvature = (below.deviance + above.deviance - 2 * best.y) / (step * step);
    }
    if (curvature > 0) standard_error_ = std::sqrt(2 / curvature);
  }

  double best_share(double hurst) { return error_.best_share(hurst, deviance_at(hurst)); }

  void fit_measurement_error() {
    const Probe plain = curve_.best();
    const auto profile = [this](double hurst) { return visit(hurst, best_share(hurst)); };
    const auto scan = [&](double known_error) {
      const std::size_t last = data_.width() - 1;
      error_ = ErrorSearch(true, known_error / data_.scale(last) / data_.part(last, last),
                           options_.kind, 1 / static_cast<double>(data_.timing().count));
      curve_ = {};
      visited_ = 0;
      curve_.add(plain.x, profile(plain.x));
      scan_hurst(profile, options_.tolerance, curve_);
      return curve_.best().y;
    };
    const double fitted = scan(0);
    if (options_.known_error > 0) {
      error_pvalue_ =
          2 * normal_tail(std::sqrt(std::max(scan(options_.known_error) - fitted, 0.0)));
    } else if (plain.y - fitted > 1e-6) {
      // No error is an edge of the model, so half of all series without it show no gain at all.
      error_pvalue_ = normal_tail(std::sqrt(plain.y - fitted));
    }
    refine_intervals(profile, 1, curve_);
    standard_error_ = standard_error_of(curve_.intervals());
  }

  /// The mean square error of each coefficient, averaged over H with the likelihood as weight.
  [[nodiscard]] Spread spread_over_hurst(const Intervals& intervals) const {
    const std::size_t last = data_.width() - 1;
    Spread spread;
    std::fill_n(spread.begin(), last, 0.0);
    double total = 0;
    for (std::size_t k = 0; k + 2 < Intervals::rungs; k += 2) {
      for (const auto side : {&Interval::low, &Interval::high}) {
        const double inner = intervals.rung[k].*side;
        const double outer = intervals.rung[k + 2].*side;
        const double hurst = std::clamp((inner + outer) / 2, min_hurst, max_hurst);
        const double weight =
            std::abs(outer - inner) * std::exp((curve_.best().y - curve_.at(hurst)) / 2);
        if (weight == 0) continue;
        std::size_t i = 1;
        while (i + 1 < curve_.size() && curve_[i].x < hurst) ++i;
        const Likelihood& a = nearest(curve_[i - 1].x);
        const Likelihood& b = nearest(curve_[i].x);
        const double share =
            &a == &b ? 0 : std::clamp((hurst - a.hurst) / (b.hurst - a.hurst), -2.0, 3.0);
        for (std::size_t c = 0; c < last; ++c) {
          const double shift = a.coefficients[c] + share * (b.coefficients[c] - a.coefficients[c]) -
                               best_.coefficients[c];
          // The level's variance has a pole at H = 1.
          const auto pole = [c](double h) { return c == 0 ? 1 / (1 - h) : 1; };
          const double from = a.coefficient_variances[c] / pole(a.hurst);
          const double to = b.coefficient_variances[c] / pole(b.hurst);
          spread[c] += weight * (from * std::pow(to / from, share) * pole(hurst) + shift * shift);
        }
        total += weight;
      }
    }
    const auto freedom = static_cast<double>(data_.timing().count - last);
    for (std::size_t c = 0; c < last; ++c)
      spread[c] = (total > 0 ? spread[c] / total : best_.coefficient_variances[c]) * freedom /
                  (freedom - 2);
    return spread;
  }

  const Observations& data_;
  const LikelihoodOptions& options_;
  Team team_;
  double standard_error_;
  Arrays& arrays_;
  double exposure_;
  ErrorSearch error_;
  double error_pvalue_ = 1;
  ProfileCurve curve_;
  std::size_t visited_ = 0;
  Likelihood best_;
};

}
}
}

#endif
