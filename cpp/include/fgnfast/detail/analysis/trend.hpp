// A line or a curve, and clear level shifts, found and taken out in time.
#ifndef FGNFAST_DETAIL_ANALYSIS_TREND_HPP
#define FGNFAST_DETAIL_ANALYSIS_TREND_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/analysis.hpp>
#include <fgnfast/detail/analysis/outliers.hpp>
#include <fgnfast/detail/estimation/normal_equations.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Runs from -1 to 1 over a record: evenly, or as the logarithm of the time from an origin outside
/// it. That suits what settles after a start, or runs away towards an end.
class Clock {
 public:
  Clock(std::size_t n, std::optional<double> origin)
      : origin_(origin), first_(raw(0)), step_(2 / (raw(n - 1) - first_)) {}

  [[nodiscard]] double at(std::size_t t) const { return (raw(t) - first_) * step_ - 1; }

 private:
  [[nodiscard]] double raw(std::size_t t) const {
    return origin_ ? std::log(std::abs(static_cast<double>(t) - *origin_)) : static_cast<double>(t);
  }

  std::optional<double> origin_;
  double first_;
  double step_;
};

struct Trend {
  /// Of the powers of the clock's time.
  std::array<double, 5> coefficients{};
  std::size_t degree = 1;
  std::vector<LevelShift> shifts = {};
  std::optional<double> origin = std::nullopt;

  [[nodiscard]] bool is_curved() const { return degree > 1; }
  [[nodiscard]] double rise() const { return 2 * (coefficients[1] + coefficients[3]); }

  void subtract_from(Gappy& x) const {
    const Clock clock(x.size(), origin);
    const auto& c = coefficients;
    for (std::size_t t = 0; t < x.size(); ++t) {
      const double time = clock.at(t);
      x[t] -= c[0] + time * (c[1] + time * (c[2] + time * (c[3] + time * c[4])));
    }
    for (const LevelShift& shift : shifts) {
      for (std::size_t t = shift.index; t < x.size(); ++t) x[t] -= shift.size;
    }
  }
};

/// Least squares on the differences with this carry (Prais and Winsten), across gaps too. The
/// trend's sizes grow by what is taken out, and x is left with a mean of 0.
inline void remove_trend(Gappy& x, Trend& trend, double carry) {
  const std::size_t powers = trend.degree + 1;
  const Clock clock(x.size(), trend.origin);
  NormalEquations equations{powers + trend.shifts.size()};
  NormalEquations::Row before{};
  NormalEquations::Row row{};
  double value_before = 0;
  double carried = 0;
  for (std::size_t t = 0; t < x.size(); ++t, carried *= carry) {
    if (!is_present(x[t])) continue;
    const double weight = carry == 0 ? 1 : 1 / (1 - carried * carried);
    const double value = x[t] - carried * value_before;
    const double time = clock.at(t);
    double power = 1;
    for (std::size_t a = 0; a < equations.size; ++a, power *= time) {
      const double own =
          a < powers ? power : static_cast<double>(t >= trend.shifts[a - powers].index);
      row[a] = own - carried * std::exchange(before[a], own);
      equations.right[a] += weight * row[a] * value;
      for (std::size_t b = 0; b <= a; ++b) equations.matrix[a][b] += weight * row[a] * row[b];
    }
    value_before = x[t];
    carried = 1;
  }
  const NormalEquations::Row sizes = equations.solve();
  Trend found{{}, trend.degree, trend.shifts, trend.origin};
  for (std::size_t a = 0; a < powers; ++a)
    trend.coefficients[a] += found.coefficients[a] = sizes[a];
  for (std::size_t k = 0; k < trend.shifts.size(); ++k)
    trend.shifts[k].size += found.shifts[k].size = sizes[powers + k];
  found.subtract_from(x);
  const double mean = carry == 0 ? 0 : shape_of(x).mean;
  for (double& value : x) value -= mean;
  trend.coefficients[0] += mean;
}

/// Looks for places where the mean of the next points differs from that of the last ones by far
/// more than it does anywhere else. That yardstick holds under any dependence.
class ShiftSearch {
 public:
  ShiftSearch(const Gappy& x, double grain) : x_(x), grain_(grain), n_(x.size()), sums_(n_ + 1) {
    for (std::size_t t = 0; t < n_; ++t)
      sums_[t + 1] = {sums_[t][0] + or_zero(x[t]), sums_[t][1] + (is_present(x[t]) ? 1 : 0)};
  }

  /// The new ones, each with its contrast as its size. It stops once there are too many.
  [[nodiscard]] std::vector<LevelShift> find(std::size_t window,
                                             const std::vector<LevelShift>& known) const {
    const Bulk bulk = usual_contrast(window);
    const double windows = static_cast<double>(n_) / static_cast<double>(window);
    const double limit = window == 1 ? outlier_limit(bulk, n_, grain_)
                                     : std::max(bulk.inner * rare_deviation(8 * windows, windows),
                                                threshold::usual_moves * grain_);
    const auto height = [&](std::size_t t) {
      return t < window || t + window > n_ ? 0
                                           : or_zero(std::abs(contrast(t, window) - bulk.centre));
    };
    std::vector<LevelShift> shifts;
    double usual_roughness = 0;
    for (std::size_t t = window; t + window < n_ && limit > 0; ++t) {
      const double own = height(t);
      if (own < 0.7 * limit) t += window / 8;  // a contrast takes a whole window to build up
      bool is_peak = own > limit;
      for (std::size_t k = 1; k < window && is_peak; ++k)
        is_peak = height(t - k) < own && height(t + k) <= own;
      const auto is_near = [&](const LevelShift& shift) {
        return shift.index < t + window && t < shift.index + window;
      };
      if (!is_peak || std::any_of(known.begin(), known.end(), is_near)) continue;
      if (usual_roughness == 0) usual_roughness = roughness(0, n_);
      // A burst of large values is no shift.
      if (own * usual_roughness > limit * roughness(t, std::max<std::size_t>(window, 16)))
        shifts.push_back({t, contrast(t, window) - bulk.centre});
      if (shifts.size() > threshold::most_shifts) break;
    }
    return shifts;
  }

  /// Whether the level changes far faster at this end than elsewhere.
  [[nodiscard]] bool is_unsettled(bool at_start) const {
    const std::size_t window = n_ / 32;
    const Bulk bulk = usual_contrast(window);
    return std::abs(contrast(at_start ? window : n_ - window, window) - bulk.centre) >
           bulk.inner * rare_deviation(1, 32);
  }

 private:
  [[nodiscard]] Bulk usual_contrast(std::size_t window) const {
    Gappy sample;
    for (std::size_t t = window; t + window < n_; t += (std::max(window / 8, n_ / 8192) | 1U))
      sample.push_back(contrast(t, window));
    return bulk_of(sample);
  }

  [[nodiscard]] double contrast(std::size_t t, std::size_t window) const {
    const auto mean = [&](std::size_t first) {
      const double count = sums_[first + window][1] - sums_[first][1];
      return count > 0.7 * static_cast<double>(window)
                 ? (sums_[first + window][0] - sums_[first][0]) / count
                 : gap;
    };
    return window == 1 ? x_[t] - x_[t - 1] : mean(t) - mean(t - window);
  }

  /// The mean size of the steps around t, without its own.
  [[nodiscard]] double roughness(std::size_t t, std::size_t reach) const {
    const std::size_t first = t - std::min(t, reach);
    const std::size_t end = std::min(n_, t + reach);
    double total = 0;
    for (std::size_t k = first + 1; k < end; ++k)
      total += k == t ? 0 : or_zero(std::abs(x_[k] - x_[k - 1]));
    return total / static_cast<double>(end - first);
  }

  const Gappy& x_;
  double grain_;
  std::size_t n_;
  /// Of the values before each point, and their count.
  std::vector<std::array<double, 2>> sums_;
};

}
}
}

#endif
