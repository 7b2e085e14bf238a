// Which lengths are transformed, and how a length is folded into a rectangle.
#ifndef FGNFAST_DETAIL_FFT_FFT_SHAPE_HPP
#define FGNFAST_DETAIL_FFT_FFT_SHAPE_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/simd/pack.hpp>
#include <limits>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The least even number, not below n, with no prime factor above 5.
/// This rule decides seeded output, so it must never change.
inline std::size_t good_length(std::size_t n) {
  std::size_t best = std::numeric_limits<std::size_t>::max();
  for (std::size_t fives = 2; fives < best; fives *= 5) {
    for (std::size_t threes = fives; threes < best; threes *= 3) {
      std::size_t length = threes;
      while (length < n) length *= 2;
      best = std::min(best, length);
    }
  }
  return best;
}

/// Frequency k is column + columns * row. Time t is row + rows * column.
struct FftShape {
  std::size_t columns;
  std::size_t rows;

  [[nodiscard]] std::size_t length() const { return columns * rows; }

  /// A real series' spectrum is its own mirror image, so only these columns are kept.
  [[nodiscard]] std::size_t kept_columns() const { return columns / 2 + 1; }

  /// Whether a row's kept frequencies lie above Nyquist's, as mirror images of those below.
  [[nodiscard]] bool mirrored(std::size_t row) const { return 2 * row >= rows; }

  /// The frequency, from 0 to length / 2, that a kept place stands for.
  [[nodiscard]] std::size_t frequency(std::size_t column, std::size_t row) const {
    const std::size_t k = column + columns * row;
    return mirrored(row) ? length() - k : k;
  }
};

/// The rough cost of one lane transform and its share of the data movement, in radix-2 steps.
inline double lane_fft_cost(std::size_t length) {
  constexpr double call = 40;
  constexpr double movement = 3;
  constexpr std::size_t fits_first_cache = 100;
  constexpr std::size_t fits_second_cache = 4096;
  constexpr std::array<double, 12> radix_cost{0, 0, 1, 2.2, 0, 3, 0, 4.2, 0, 0, 0, 6};
  double steps = 0;
  std::size_t rest = length;
  for (std::size_t factor = 2; rest > 1; ++factor) {
    if (factor * factor > rest) factor = rest;
    for (; rest % factor == 0; rest /= factor) {
      steps += factor < radix_cost.size() ? radix_cost[factor] : static_cast<double>(factor);
    }
  }
  const double slowdown = length <= fits_first_cache ? 1 : length <= fits_second_cache ? 1.6 : 3;
  return call + static_cast<double>(length) * (movement + slowdown * steps);
}

/// `column_cost` is the caller's own work on each vector of frequencies.
template <class Real>
double fft_cost(FftShape shape, double column_cost = 0) {
  const auto groups = static_cast<double>(ceil_div(shape.kept_columns(), lanes<Real>));
  const auto blocks = static_cast<double>(ceil_div(shape.rows, 2 * lanes<Real>));
  const auto padded_rows = static_cast<double>(round_up(shape.rows, 8));
  return groups * (lane_fft_cost(shape.rows) + padded_rows * column_cost) +
         blocks * lane_fft_cost(shape.columns);
}

/// The cheapest rectangle. The choice changes results only by rounding.
template <class Real>
FftShape best_shape(std::size_t length, double column_cost = 0) {
  FftShape best{length, 1};
  double least = fft_cost<Real>(best, column_cost);
  for (std::size_t side = 2; side * side <= length; ++side) {
    if (length % side != 0) continue;
    for (const FftShape shape : {FftShape{side, length / side}, FftShape{length / side, side}}) {
      // The last term breaks ties towards a square, whose transforms need the least cache.
      const double cost = fft_cost<Real>(shape, column_cost) *
                          (1 + 1e-5 * static_cast<double>(std::max(shape.rows, shape.columns)));
      if (cost < least) {
        least = cost;
        best = shape;
      }
    }
  }
  return best;
}

}
}
}

#endif
