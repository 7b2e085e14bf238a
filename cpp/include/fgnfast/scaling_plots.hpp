// What variance_time and rescaled_range return.
#ifndef FGNFAST_SCALING_PLOTS_HPP
#define FGNFAST_SCALING_PLOTS_HPP

#include <cstddef>
#include <vector>

namespace fgnfast {

struct VarianceTime {
  std::vector<std::size_t> sizes;
  /// Of the means of blocks of each size, over that of the series.
  std::vector<double> variances;
  /// The fitted finite-sample curve, proportional to m^(2H-2) - n^(2H-2).
  std::vector<double> fitted;
  double hurst;
  /// From the slope of a straight line, which is too low at high H.
  double slope_hurst;
};

struct RescaledRange {
  std::vector<std::size_t> sizes;
  /// The mean R/S of the blocks of each size.
  std::vector<double> ratios;
  /// The slope of log R/S, which is biased towards about 0.7.
  double hurst;
};

}

#endif
