// What a test of fit takes and returns.
#ifndef FGNFAST_FIT_TEST_HPP
#define FGNFAST_FIT_TEST_HPP

#include <cstddef>
#include <fgnfast/analysis.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/kind.hpp>
#include <optional>
#include <vector>

namespace fgnfast {

struct FarimaOrder {
  std::size_t ar = 0;
  std::size_t ma = 0;
};

struct FitTestOptions {
  Kind kind = Kind::noise;
  /// The model is FARIMA of this order, or else fGn.
  std::optional<FarimaOrder> farima = std::nullopt;
  /// For normality_test. Without it the values count as independent, and most fGn of high H fails.
  bool calibrated = true;
};

struct FitTest {
  double statistic;
  /// The chance of a statistic as extreme if the model is right. Small values reject it.
  double pvalue;
};

struct StationarityTest : FitTest {
  Estimate first;
  Estimate second;
};

/// `statistic` is the farthest that a window's H lies from `hurst`. `pvalue` is at least 0.0025.
struct ConstancyTest : FitTest {
  /// The mean of the windows' estimates.
  double hurst = 0;
  /// What the whole curve stays inside 95% of the time, if H is constant.
  Interval band;
  /// How many values lie in unusually long runs that are level or straight: halts and filled gaps.
  std::size_t frozen = 0;
  /// Windows that have an estimate, but are not tested: so much of each is missing or frozen that
  /// it has under half the real values of a typical one.
  std::vector<std::size_t> left_out;
  /// What the series has that can pass for a change of H: outliers, a cycle, a trend or another
  /// kind.
  std::vector<Finding> findings;
};

}

#endif
