// Two classical views of self-similarity: the variance-time plot and the rescaled range.
#ifndef FGNFAST_SCALING_HPP
#define FGNFAST_SCALING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimation/line_fit.hpp>
#include <fgnfast/detail/estimation/moments.hpp>
#include <fgnfast/detail/validation/blocks.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/scaling_plots.hpp>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Block sizes run from 1 to n / 8. The fit is by least squares on logarithms; a size with fewer
/// than 100 blocks weighs less in proportion.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
VarianceTime variance_time(const Range& x, const Execution& execution = {}) {
  SeriesView series(x);
  const std::size_t n = series.size();
  std::vector<double> sums =
      detail::standardised(series.doubles(), detail::checked_points(n, min_scaling_points));
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  VarianceTime result{detail::block_sizes(1, n / 8), {}, {}, 0, 0};
  for (const std::size_t size : result.sizes) {
    detail::Team(execution).checkpoint();
    result.variances.push_back(detail::variance_of_block_means(sums, size));
  }
  const double unit = result.variances[0];
  for (double& variance : result.variances) variance /= unit;

  const auto log_curve = [n](std::size_t size, double hurst) {
    const std::size_t blocks = n / size;
    return (2 * hurst - 2) * std::log(size) +
           std::log(-std::expm1((2 * hurst - 2) * std::log(blocks)));
  };
  const auto fit = [&](const auto& abscissa) {
    detail::LineFit line;
    for (std::size_t i = 0; i < result.sizes.size(); ++i) {
      const std::size_t weight = std::min<std::size_t>(n / result.sizes[i], 100);
      // Blocks of a whole period have equal means; the floor keeps their logarithm finite.
      line.add(abscissa(result.sizes[i]), std::log(std::max(result.variances[i], 1e-25)),
               static_cast<double>(weight));
    }
    return line;
  };
  const auto against_curve = [&](double hurst) {
    return fit([&](std::size_t size) { return log_curve(size, hurst); });
  };
  result.slope_hurst = 1 + fit([](std::size_t size) { return std::log(size); }).slope() / 2;
  result.hurst = brent_minimize([&](double hurst) { return against_curve(hurst).misfit(1); },
                                min_hurst, max_hurst)
                     .argument;
  const double level = against_curve(result.hurst).intercept(1);
  for (const std::size_t size : result.sizes)
    result.fitted.push_back(std::exp(level + log_curve(size, result.hurst)));
  return result;
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
VarianceTime variance_time(Pointer&& x, std::size_t n, const Execution& execution = {}) {
  return variance_time(SeriesView(x, n), execution);
}

/// Block sizes run from 8 to n / 2. Constant blocks are left out.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
RescaledRange rescaled_range(const Range& x, const Execution& execution = {}) {
  SeriesView series(x);
  const std::size_t n = series.size();
  const std::vector<double> z =
      detail::standardised(series.doubles(), detail::checked_points(n, min_scaling_points));
  RescaledRange result{};
  detail::LineFit line;
  for (const std::size_t size : detail::block_sizes(8, n / 2)) {
    detail::Team(execution).checkpoint();
    double sum = 0;
    double blocks = 0;
    for (std::size_t first = 0; first + size <= n; first += size) {
      const double ratio = detail::rescaled_range_of(&z[first], size);
      sum += ratio;
      blocks += ratio > 0 ? 1 : 0;
    }
    if (blocks == 0) continue;
    result.sizes.push_back(size);
    result.ratios.push_back(sum / blocks);
    line.add(std::log(size), std::log(sum / blocks), 1);
  }
  if (result.sizes.size() < 2)
    throw std::invalid_argument("x is constant in almost every block, so it has no rescaled range");
  result.hurst = line.slope();
  return result;
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
RescaledRange rescaled_range(Pointer&& x, std::size_t n, const Execution& execution = {}) {
  return rescaled_range(SeriesView(x, n), execution);
}

}
}

#endif
