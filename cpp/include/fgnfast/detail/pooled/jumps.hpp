// Residuals that are far larger than the rest of their series.
#ifndef FGNFAST_DETAIL_POOLED_JUMPS_HPP
#define FGNFAST_DETAIL_POOLED_JUMPS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/pooled/residual_tests.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// If any residual is too large for the whole pool, the places of the series with one that a pool
/// of this size would seldom have. The whitener must hold residuals.
inline std::vector<std::size_t> series_with_jumps(const PoolWhitener& whitener) {
  const auto axes = static_cast<double>(whitener.setting().axes);
  double count = 0;
  for (const Terms& terms : whitener.terms()) count += terms.freedom / axes;
  std::vector<std::size_t> places;
  std::vector<double> residuals;
  std::vector<double> squares;
  double rarest = 1;
  for (std::size_t i = 0; i < whitener.members().size(); ++i) {
    const Terms& terms = whitener.terms()[i];
    squares.assign(whitener.members()[i].count(), 0.0);
    for (std::size_t a = 0; a < whitener.setting().axes; ++a) {
      whitener.residuals(i, a, residuals);
      for (std::size_t t = 0; t < residuals.size(); ++t) squares[t] += residuals[t] * residuals[t];
    }
    // A point's share of the squares has a beta distribution, and its logarithm about a chi-square
    // one (Bartlett 1938). Rounded steps are often exactly 0, so the rest count for a thousandth.
    const double rest = 1 - *std::max_element(squares.begin(), squares.end()) / terms.squares;
    const double value = -(terms.freedom - axes / 2 - 1) * std::log(std::max(rest, 1e-3));
    const double expected = chi_square_tail(value, axes) * count;
    rarest = std::min(rarest, expected);
    if (expected < 0.5) places.push_back(whitener.members()[i].place);
  }
  return rarest < alarm_level ? places : std::vector<std::size_t>{};
}

}
}
}

#endif
