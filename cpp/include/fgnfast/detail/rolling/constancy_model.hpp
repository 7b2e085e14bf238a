// The reach of a rolling estimate, ranked among those of simulated series.
//
// Simulated curves are seen only a few times a window. Short pilot series, seen at finer steps,
// show how much of the reach that misses, and the estimator's bias.
#ifndef FGNFAST_DETAIL_ROLLING_CONSTANCY_MODEL_HPP
#define FGNFAST_DETAIL_ROLLING_CONSTANCY_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/rolling/curves.hpp>
#include <fgnfast/detail/validation/pvalues.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using fgnfast_detail::KeptSimulations;
using fgnfast_detail::RollingSeries;
using fgnfast_detail::Simulations;

class ConstancyModel {
 public:
  ConstancyModel(const RollingSeries& rolling, bool has_volatility, WindowEstimator estimator,
                 Team team)
      : estimator_(std::move(estimator)),
        texture_(rolling.x, rolling.n, rolling.kind, has_volatility),
        window_(estimator_.size - (estimator_.kind == Kind::noise ? 0 : 1)),
        step_(rolling.step),
        curve_(rolling.hursts, rolling.hursts + (texture_.size() - window_) / step_ + 1),
        team_(team) {
    if (usable(curve_) < 2)
      throw std::invalid_argument("the test needs at least two windows with an estimate");
    leave_out_sparse_windows();
    skip_ = std::max(std::size_t{1}, std::min(window_ / step_, usable(curve_)) / looks_a_window);
  }

  /// `kept` serves later series of the same length, windows and estimator.
  [[nodiscard]] ConstancyTest test(KeptSimulations& kept) const {
    const Curve sound = with_at_most(0);
    const double rounded =
        hurst_to_simulate(centre_of(2 * usable(sound) >= usable(curve_) ? sound : curve_));
    Simulations& plain = kept[{rounded, skip_}];
    const bool is_textured = !texture_.is_plain() || usable(curve_) < curve_.size();
    if (is_textured) estimator_.progress->total += simulations * looks(curve_).size();
    if (plain.reaches.empty()) plain = simulate_plain(rounded);
    Simulations found = plain;
    if (is_textured) {
      found.reaches = reaches(texture_, plain.hurst, looks(curve_));
      // A curve that wanders more also does so between looks.
      found.shortfall *= std::max(1.0, centre_of(found.reaches) / centre_of(plain.reaches));
    }
    ConstancyTest result{};
    result.statistic = reach_of(curve_);
    const auto beyond =
        std::count_if(found.reaches.begin(), found.reaches.end(),
                      [&](double reach) { return reach + found.shortfall >= result.statistic; });
    result.pvalue = static_cast<double>(1 + beyond) / (1 + simulations);
    result.hurst = centre_of(curve_);
    const double reach = found.reaches[simulations - (simulations + 1) / 20] + found.shortfall;
    result.band = {std::max(0.0, result.hurst - reach), std::min(1.0, result.hurst + reach)};
    result.frozen = texture_.frozen();
    result.left_out = left_out_;
    return result;
  }

 private:
  static constexpr std::size_t simulations = 399;
  static constexpr std::size_t looks_a_window = 8;
  static constexpr std::size_t pilots = 48;
  static constexpr std::size_t windows_a_pilot = 6;
  static constexpr std::size_t most_looks_between = 32;

  static std::size_t usable(const Curve& curve) {
    return static_cast<std::size_t>(
        std::count_if(curve.begin(), curve.end(), [](double hurst) { return !std::isnan(hurst); }));
  }

  /// The curve, with NaN where a window has more values than this that are missing or frozen.
  [[nodiscard]] Curve with_at_most(std::size_t dead) const {
    Curve curve = curve_;
    for (std::size_t k = 0; k < curve.size(); ++k)
      if (texture_.dead(k * step_, window_) > dead) curve[k] = not_a_number;
    return curve;
  }

  /// Those with under half the real values of a typical one would set the band for all.
  void leave_out_sparse_windows() {
    std::vector<double> dead;
    for (std::size_t k = 0; k < curve_.size(); ++k)
      if (!std::isnan(curve_[k]))
        dead.push_back(static_cast<double>(texture_.dead(k * step_, window_)));
    Curve tested = with_at_most((window_ + static_cast<std::size_t>(quantile_of(dead, 0.5))) / 2);
    for (std::size_t k = 0; k < curve_.size(); ++k)
      if (std::isnan(tested[k]) && !std::isnan(curve_[k])) left_out_.push_back(k);
    curve_ = std::move(tested);
  }

  /// Where the windows start that stand for all those with an estimate.
  [[nodiscard]] std::vector<std::size_t> looks(const Curve& curve) const {
    std::vector<std::size_t> starts;
    for (std::size_t k = 0; k < curve.size(); k += std::isnan(curve[k]) ? 1 : skip_)
      if (!std::isnan(curve[k])) starts.push_back(k * step_);
    return starts;
  }

  [[nodiscard]] std::vector<double> reaches(const Texture& texture, double hurst,
                                            const std::vector<std::size_t>& starts) const {
    std::vector<double> found;
    simulate_curves(estimator_, texture, hurst, starts, simulations, team_,
                    [&](const Curve& curve) { found.push_back(reach_of(curve)); });
    std::sort(found.begin(), found.end());
    return found;
  }

  [[nodiscard]] Simulations simulate_plain(double centre) const {
    const std::size_t between = std::min(skip_, most_looks_between);
    const std::size_t coarse = skip_ * step_;
    const std::size_t length =
        std::min(texture_.size(), std::max(windows_a_pilot * window_, window_ + 2 * coarse));
    std::vector<std::size_t> starts;
    while (starts.size() * coarse / between + window_ <= length)
      starts.push_back(starts.size() * coarse / between);
    const std::vector<std::size_t> all_looks = looks(Curve(curve_.size()));
    estimator_.progress->total += pilots * starts.size() + simulations * all_looks.size();
    double bias = 0;
    double shortfall = 0;
    simulate_curves(estimator_, Texture(length), centre, starts, pilots, team_,
                    [&](const Curve& fine) {
                      Curve seen;
                      for (std::size_t k = 0; k < fine.size(); k += between)
                        seen.push_back(fine[k]);
                      bias += (centre_of(fine) - centre) / pilots;
                      shortfall += (reach_of(fine) - reach_of(seen)) / pilots;
                    });
    // What is missed grows as the root of the step (Siegmund 1979).
    if (skip_ > between) shortfall *= (1 - 1 / std::sqrt(skip_)) / (1 - 1 / std::sqrt(between));
    const double hurst = std::clamp(centre - bias, min_hurst, max_hurst);
    return {hurst, shortfall, reaches(Texture(texture_.size()), hurst, all_looks)};
  }

  WindowEstimator estimator_;
  Texture texture_;
  std::size_t window_;  // in values of noise
  std::size_t step_;
  Curve curve_;
  Team team_;
  std::vector<std::size_t> left_out_;
  std::size_t skip_ = 1;  // windows from one look to the next
};

}
}
}

#endif
