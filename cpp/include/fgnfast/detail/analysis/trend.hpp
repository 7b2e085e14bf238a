// A straight line and clear level shifts, found and taken out in time.
#ifndef FGNFAST_DETAIL_ANALYSIS_TREND_HPP
#define FGNFAST_DETAIL_ANALYSIS_TREND_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/analysis.hpp>
#include <fgnfast/detail/analysis/gappy.hpp>
#include <numeric>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Trend {
  static constexpr std::size_t curve_degree = 4;

  std::vector<LevelShift> shifts;
  bool is_curved = false;
  /// Of the line or curve, from the first point to the last.
  double rise = 0;
};

/// Least squares for a polynomial without a constant, beside a level for each part between shifts.
template <std::size_t Degree>
class TrendFit {
 public:
  TrendFit(const Gappy& x, const std::vector<LevelShift>& shifts)
      : step_(2 / static_cast<double>(x.size() - 1)) {
    for (std::size_t k = 0; k <= shifts.size(); ++k)
      add_part(x, k == 0 ? 0 : shifts[k - 1].index,
               k == shifts.size() ? x.size() : shifts[k].index);
    for (std::size_t a = 0; a < Degree; ++a) {
      products_[a][a] += 1e-12;
      for (std::size_t row = 0; row < Degree; ++row) {
        const double factor = row == a ? 0 : products_[row][a] / products_[a][a];
        for (std::size_t b = a; b <= Degree; ++b) products_[row][b] -= factor * products_[a][b];
      }
    }
    for (std::size_t a = 0; a < Degree; ++a)
      coefficients_[a] = products_[a][Degree] / products_[a][a];
  }

  void take_out(Gappy& x, Trend& trend) const {
    for (std::size_t k = 0; k < parts_.size(); ++k) {
      const double own = level(parts_[k]);
      for (std::size_t t = parts_[k].first; t < parts_[k].end; ++t)
        x[t] -= own + polynomial_at(row_of(t, 0));
      if (k > 0) trend.shifts[k - 1].size += own - level(parts_[k - 1]);
    }
    trend.rise += polynomial_at(row_of(x.size() - 1, 0)) - polynomial_at(row_of(0, 0));
  }

 private:
  /// The powers of time, which runs from -1 to 1, and then the value.
  using Row = std::array<double, Degree + 1>;

  struct Part {
    std::size_t first;
    std::size_t end;
    Row means;
  };

  [[nodiscard]] Row row_of(std::size_t t, double value) const {
    Row row{static_cast<double>(static_cast<std::ptrdiff_t>(t)) * step_ - 1};
    for (std::size_t a = 1; a < Degree; ++a) row[a] = row[a - 1] * row[0];
    row[Degree] = value;
    return row;
  }

  [[nodiscard]] double polynomial_at(const Row& row) const {
    return std::inner_product(coefficients_.begin(), coefficients_.end(), row.begin(), 0.0);
  }
  [[nodiscard]] double level(const Part& part) const {
    return part.means[Degree] - polynomial_at(part.means);
  }

  void add_part(const Gappy& x, std::size_t first, std::size_t end) {
    Row means{};
    double count = 0;
    for (std::size_t t = first; t < end; ++t) {
      if (!is_present(x[t])) continue;
      const Row row = row_of(t, x[t]);
      for (std::size_t a = 0; a <= Degree; ++a) means[a] += row[a];
      count += 1;
    }
    for (double& mean : means) mean /= std::max(count, 1.0);
    std::array<Row, Degree> products = products_;
    for (std::size_t t = first; t < end; ++t) {
      if (!is_present(x[t])) continue;
      const Row row = row_of(t, x[t]);
      for (std::size_t a = 0; a < Degree; ++a) {
        for (std::size_t b = 0; b <= Degree; ++b)
          products[a][b] += (row[a] - means[a]) * (row[b] - means[b]);
      }
    }
    products_ = products;
    parts_.push_back({first, end, means});
  }

  double step_;
  std::vector<Part> parts_;
  std::array<Row, Degree> products_{};
  std::array<double, Degree> coefficients_{};
};

/// The trend's sizes grow by what is taken out.
inline void remove_trend(Gappy& x, Trend& trend) {
  if (trend.is_curved) {
    TrendFit<Trend::curve_degree>(x, trend.shifts).take_out(x, trend);
  } else {
    TrendFit<1>(x, trend.shifts).take_out(x, trend);
  }
}

/// Whether the two slowest waves are far stronger than the next ones would let any fGn make them.
inline bool shows_curve(const std::vector<double>& power) {
  constexpr std::size_t first = 4;
  constexpr std::size_t end = 13;
  if (power.size() < 4 * end) return false;
  double steepest = 0;
  for (std::size_t j = first; j < end; ++j)
    steepest += power[j] * static_cast<double>(j) / (end - first);
  return power[1] + power[2] > 7 * steepest;
}

/// Adds the places where the mean of the next points differs from that of the last ones by far more
/// than it does anywhere else. That yardstick holds under any dependence.
inline bool find_shifts(const Gappy& x, std::vector<LevelShift>& shifts) {
  constexpr std::size_t most = 20;
  const std::size_t n = x.size();
  const std::size_t window = std::min<std::size_t>(32, n / 16);
  if (window < 6) return false;
  Gappy contrast(n, gap);
  std::array<double, 2> sums{};
  std::array<double, 2> counts{};
  const auto enter = [&](std::size_t side, double value, double sign) {
    sums[side] += sign * or_zero(value);
    counts[side] += is_present(value) ? sign : 0;
  };
  for (std::size_t t = 0; t < 2 * window; ++t) enter(t / window, x[t], 1);
  for (std::size_t t = window; t + window < n; ++t) {
    if (std::min(counts[0], counts[1]) > 0.7 * static_cast<double>(window))
      contrast[t] = sums[1] / counts[1] - sums[0] / counts[0];
    enter(0, x[t - window], -1);
    enter(0, x[t], 1);
    enter(1, x[t], -1);
    enter(1, x[t + window], 1);
  }
  const auto roughness = [&](std::size_t first, std::size_t end) {
    double total = 0;
    for (std::size_t t = first + 1; t < end; ++t) total += or_zero(std::abs(x[t] - x[t - 1]));
    return total / static_cast<double>(end - first);
  };
  const Bulk bulk = bulk_of(contrast);
  const double windows = static_cast<double>(n) / static_cast<double>(window);
  const double limit = bulk.inner * rare_deviation(8 * windows, windows);
  const double usual_roughness = roughness(0, n);
  const std::size_t before = shifts.size();
  const auto height = [&](std::size_t t) { return or_zero(std::abs(contrast[t] - bulk.centre)); };
  for (std::size_t t = window; t + window < n && limit > 0 && shifts.size() < most; ++t) {
    if (!(height(t) > limit)) continue;
    bool is_peak = true;
    for (std::size_t k = 1; k < window && is_peak; ++k)
      is_peak = height(t - k) < height(t) && height(t + k) <= height(t);
    const auto is_near = [&](const LevelShift& shift) {
      return shift.index < t + window && t < shift.index + window;
    };
    // A burst of large values is no shift.
    if (is_peak && height(t) * usual_roughness > limit * roughness(t - window, t + window) &&
        std::none_of(shifts.begin(), shifts.end(), is_near))
      shifts.push_back({t, 0});
  }
  std::sort(shifts.begin(), shifts.end(),
            [](const LevelShift& a, const LevelShift& b) { return a.index < b.index; });
  return shifts.size() > before;
}

}
}
}

#endif
