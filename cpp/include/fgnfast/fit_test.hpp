// What a test of fit takes and returns.
#ifndef FGNFAST_FIT_TEST_HPP
#define FGNFAST_FIT_TEST_HPP

#include <cstddef>
#include <fgnfast/estimate.hpp>
#include <fgnfast/kind.hpp>
#include <optional>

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

}

#endif
