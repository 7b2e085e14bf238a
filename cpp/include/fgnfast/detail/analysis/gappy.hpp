// Statistics of a series in which NaN marks a gap.
#ifndef FGNFAST_DETAIL_ANALYSIS_GAPPY_HPP
#define FGNFAST_DETAIL_ANALYSIS_GAPPY_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/thresholds.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/moments.hpp>
#include <fgnfast/detail/model/distributions.hpp>
#include <iterator>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using Gappy = std::vector<double>;

inline constexpr double gap = not_a_number;

/// The series is `values` * `unit` + `offset`.
struct ScaledSeries {
  Gappy values;
  double unit = 1;
  double offset = 0;
  /// Where fill values stood, which are gaps in `values`.
  std::vector<std::size_t> fills = {};
};

inline bool is_present(double value) { return !std::isnan(value); }
inline double or_zero(double value) { return is_present(value) ? value : 0; }

inline std::size_t count_present(const Gappy& x) {
  return static_cast<std::size_t>(std::count_if(x.begin(), x.end(), is_present));
}

/// The largest size of a value that is under the limit.
inline double largest_below(const Gappy& x, double limit) {
  double largest = 0;
  for (const double value : x)
    largest = std::max(largest, std::abs(value) < limit ? std::abs(value) : 0);
  return largest;
}

/// x[t] - carry * x[t - 1], at the index of the point at which it lands.
inline Gappy differences(const Gappy& x, double carry = 1) {
  if (carry == 0) return x;
  Gappy steps(x.size(), gap);
  for (std::size_t t = 1; t < x.size(); ++t) steps[t] = x[t] - carry * x[t - 1];
  return steps;
}

struct Shape {
  double count;
  double mean;
  double variance;
  double skewness;
  double kurtosis;  // the excess over 3

  /// Jarque and Bera's statistic, as it is for independent values.
  [[nodiscard]] double distance_from_normal() const {
    return count * (skewness * skewness / 6 + kurtosis * kurtosis / 24);
  }
};

inline Shape shape_of(const Gappy& x) {
  double count = 0;
  double total = 0;
  for (const double value : x) {
    count += is_present(value) ? 1 : 0;
    total += or_zero(value);
  }
  const double mean = total / count;
  std::array<double, 3> sums{};
  for (const double value : x) {
    const double d = or_zero(value - mean);
    sums[0] += d * d;
    sums[1] += d * d * d;
    sums[2] += d * d * (d * d);
  }
  const double variance = sums[0] / count;
  if (!(variance > 0)) return {count, mean, 0, 0, 0};
  return {count, mean, variance, sums[1] / count / (variance * std::sqrt(variance)),
          sums[2] / count / (variance * variance) - 3};
}

/// The correlation of neighbours if it is high, and else 0. Differences with this carry make least
/// squares as good on a path as on noise.
inline double persistence(const Gappy& x) {
  double products = 0;
  double squares = 0;
  for (std::size_t t = 1; t < x.size(); ++t) {
    products += or_zero(2 * x[t] * x[t - 1]);
    squares += or_zero(x[t] * x[t] + x[t - 1] * x[t - 1]);
  }
  return products > threshold::persistent * squares ? std::min(products / squares, 1 - 1e-9) : 0;
}

/// The values that are there, or some thousands of them. Their steps follow the golden ratio, with
/// which no cycle keeps in step.
inline std::vector<double> sample_of(const Gappy& x) {
  constexpr std::size_t most = 8192;
  std::vector<double> sample;
  sample.reserve(std::min(x.size(), most));
  for (std::size_t k = 0; x.size() > 2 * most && k < most; ++k) {
    const double turns = static_cast<double>(k) * 0.6180339887498949;
    const double value =
        x[static_cast<std::size_t>((turns - std::floor(turns)) * static_cast<double>(x.size()))];
    if (is_present(value)) sample.push_back(value);
  }
  if (sample.size() >= most / 8) return sample;
  sample.clear();
  std::copy_if(x.begin(), x.end(), std::back_inserter(sample), is_present);
  return sample;
}

/// The middle of most values, and their standard deviation as two quantiles show it.
struct Bulk {
  double centre = 0;
  double inner = 0;  // from the middle half
  double outer = 0;  // from the middle 95%
};

inline Bulk bulk_of(const Gappy& x) {
  std::vector<double> sample = sample_of(x);
  if (sample.empty()) return {};
  const double centre = quantile_of(sample, 0.5);
  for (double& value : sample) value = std::abs(value - centre);
  return {centre, quantile_of(sample, 0.5) / 0.6745, quantile_of(sample, 0.95) / 1.96};
}

/// How many standard deviations any of `count` normal values reaches once in a thousand series,
/// when that deviation is itself estimated with so many degrees of freedom.
inline double rare_deviation(double count, double freedom) {
  const double z = normal_quantile_above(threshold::outlier_chance / 2 / count);
  return std::sqrt(freedom * std::expm1(z * z / freedom));
}

}
}
}

#endif
