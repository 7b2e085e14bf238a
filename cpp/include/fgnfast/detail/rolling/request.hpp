// The windows of a series, and what the test of a constant H works from. Callers that are built for
// another instruction set fill these in, so they lie outside its namespace.
#ifndef FGNFAST_DETAIL_ROLLING_REQUEST_HPP
#define FGNFAST_DETAIL_ROLLING_REQUEST_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/batch_rules.hpp>
#include <fgnfast/detail/runtime/refusal.hpp>
#include <fgnfast/kind.hpp>
#include <fgnfast/rows.hpp>
#include <functional>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

namespace fgnfast_detail {

/// Window k holds `size` of the n values, from x[k * step].
template <class Real>
fgnfast::Rows<const Real> windows_of(const Real* x, std::size_t n, std::size_t size,
                                     std::size_t step) {
  if (step == 0) throw std::invalid_argument("step must be at least 1, got 0");
  if (n < size) refuse_length(n, size);
  return {x, (n - size) / step + 1, step};
}

struct RollingSeries {
  const double* x;
  std::size_t n;
  fgnfast::Kind kind;
  std::size_t step;
  /// H, or NaN, for each window.
  const double* hursts;
};

struct WindowEstimator {
  std::size_t size;
  /// That of the series, or noise if the estimator is to be given its steps.
  fgnfast::Kind kind;
  /// Writes H, or NaN, for each row.
  std::function<void(fgnfast::Rows<const double>, double*)> hursts_of;
  /// It counts the rows that hursts_of has done, and the test adds those that it is going to give.
  Progress* progress;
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
