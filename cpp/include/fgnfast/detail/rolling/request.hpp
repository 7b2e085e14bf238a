// What the test of a constant H works from. Callers that are built for another instruction set
// fill these in, so they lie outside its namespace.
#ifndef FGNFAST_DETAIL_ROLLING_REQUEST_HPP
#define FGNFAST_DETAIL_ROLLING_REQUEST_HPP

#include <cstddef>
#include <fgnfast/kind.hpp>
#include <fgnfast/rows.hpp>
#include <functional>
#include <map>
#include <utility>
#include <vector>

namespace fgnfast_constancy {

struct RollingSeries {
  const double* x;
  std::size_t n;
  fgnfast::Kind kind;
  std::size_t step;
  /// H, or NaN, for each window.
  const double* hursts;
  bool has_volatility;
};

struct WindowEstimator {
  std::size_t size;
  /// That of the series, or noise if the estimator is to be given its steps.
  fgnfast::Kind kind;
  /// Writes H, or NaN, for each row.
  std::function<void(fgnfast::Rows<const double>, double*)> hursts_of;
};

struct Simulations {
  double hurst;
  /// How much of a curve's reach is missed between looks.
  double shortfall;
  /// Rising.
  std::vector<double> reaches;
};

/// By the centre of the curve, and the windows from one look to the next.
using KeptSimulations = std::map<std::pair<double, std::size_t>, Simulations>;

}

#endif
