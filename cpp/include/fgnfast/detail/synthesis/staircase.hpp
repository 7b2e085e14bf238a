// Four rows times a small matrix whose columns end at different heights, as in a triangle.
//
// The columns lie in the lanes, so nothing is transposed. Each sum takes its terms in one order, so
// a row has the same bits whichever rows stand beside it.
#ifndef FGNFAST_DETAIL_SYNTHESIS_STAIRCASE_HPP
#define FGNFAST_DETAIL_SYNTHESIS_STAIRCASE_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/simd/vector.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// With three vectors of columns, their sums fill twelve of sixteen registers.
inline constexpr std::size_t rows_at_once = 4;

/// Value k of row r is first[r * row_step + k * step]. A lone row has a `row_step` of 0.
template <class Real>
struct FourRows {
  const Real* first;
  std::size_t row_step;
  std::size_t step = 1;
};

template <class Real>
struct Staircase {
  const Real* values;
  std::size_t stride;
  /// For each vector of columns, the rows that count. They rise or fall, and zeros follow them.
  const std::uint8_t* heights;
};

template <class Real>
struct Product {
  FourRows<Real> rows;
  Staircase<Real> matrix;
};

enum class Stairs { rising, falling };

/// A vector of columns in each of the four rows.
template <class Real>
using FourSums = std::array<Vector<Real>, rows_at_once>;

template <class Real, std::size_t Vectors>
using TileSums = std::array<FourSums<Real>, Vectors>;

/// The index of a tile's v-th vector of columns, counted from its tallest.
template <Stairs Order>
constexpr std::size_t after_tallest(std::size_t tallest, std::size_t v) {
  return Order == Stairs::rising ? tallest - v : tallest + v;
}

/// Adds the terms from k on, to fewer vectors as each one ends.
template <Stairs Order, std::size_t Live, class Real, std::size_t Vectors>
FGNFAST_INLINE void add_terms(TileSums<Real, Vectors>& sums, const Product<Real>& product,
                              std::size_t tallest, std::size_t k) {
  const auto& [rows, matrix] = product;
  const std::size_t end = matrix.heights[after_tallest<Order>(tallest, Live - 1)];
  const Real* const columns =
      matrix.values + (Order == Stairs::rising ? tallest - (Live - 1) : tallest) * lanes<Real>;
  const auto add_term = [&, rows = rows, stride = matrix.stride](
                            auto& to, std::size_t term) FGNFAST_INLINE_LAMBDA {
    std::array<Vector<Real>, Live> factors;
    FGNFAST_UNROLL
    for (std::size_t v = 0; v < Live; ++v) {
      const std::size_t place = Order == Stairs::rising ? Live - 1 - v : v;
      factors[v] = Vector<Real>::load_unaligned(columns + term * stride + place * lanes<Real>);
    }
    FGNFAST_UNROLL
    for (std::size_t r = 0; r < rows_at_once; ++r) {
      const Vector<Real> each(rows.first[term * rows.step + r * rows.row_step]);
      FGNFAST_UNROLL
      for (std::size_t v = 0; v < Live; ++v) to[v][r] = xsimd::fma(factors[v], each, to[v][r]);
    }
  };
  // Four sums alone would each wait for their last term, so a long run is summed in two halves.
  if constexpr (Live == 1 && Order == Stairs::falling) {
    if (k + 8 < end) {
      TileSums<Real, 1> others;
      others[0].fill(Vector<Real>(0));
      for (; k + 1 < end; k += 2) {
        add_term(sums, k);
        add_term(others, k + 1);
      }
      FGNFAST_UNROLL
      for (std::size_t r = 0; r < rows_at_once; ++r) sums[0][r] += others[0][r];
    }
  }
  for (; k < end; ++k) add_term(sums, k);
  if constexpr (Live > 1) add_terms<Order, Live - 1>(sums, product, tallest, k);
}

template <Stairs Order, std::size_t Vectors, class Real, class Store, class... More>
FGNFAST_INLINE void multiply_tile(std::size_t tallest, const Store& store,
                                  const Product<Real>& first, const More&... more) {
  TileSums<Real, Vectors> sums;
  FGNFAST_UNROLL
  for (std::size_t r = 0; r < rows_at_once; ++r) {
    FGNFAST_UNROLL
    for (std::size_t v = 0; v < Vectors; ++v) sums[v][r] = Vector<Real>(0);
  }
  add_terms<Order, Vectors>(sums, first, tallest, 0);
  (add_terms<Order, Vectors>(sums, more, tallest, 0), ...);
  FGNFAST_UNROLL
  for (std::size_t v = 0; v < Vectors; ++v)
    store(after_tallest<Order>(tallest, v) * lanes<Real>, sums[v]);
}

/// Calls store(column, FourSums) with the sum of the products, for so many vectors of columns.
template <Stairs Order, class Store, class... Products>
FGNFAST_INLINE void multiply(std::size_t vectors, const Store& store, const Products&... products) {
  const auto tallest = [&](std::size_t left) {
    return Order == Stairs::rising ? left - 1 : vectors - left;
  };
  std::size_t left = vectors;
  for (; left == 3 || left > 4; left -= 3)
    multiply_tile<Order, 3>(tallest(left), store, products...);
  for (; left >= 2; left -= 2) multiply_tile<Order, 2>(tallest(left), store, products...);
  if (left == 1) multiply_tile<Order, 1>(tallest(left), store, products...);
}

template <class Real>
struct StoreIn {
  Real* first;
  std::size_t row_step;

  FGNFAST_INLINE void operator()(std::size_t column, const FourSums<Real>& sums) const {
    FGNFAST_UNROLL
    for (std::size_t r = 0; r < rows_at_once; ++r)
      sums[r].store_unaligned(first + r * row_step + column);
  }
};

/// Where four rows of a process go, with their scale and mean.
template <class Real>
struct RowTargets {
  Real* first;
  std::size_t row_step;
  std::size_t columns;
  Real scale = 1;
  Real mean = 0;

  /// So many columns of the rows from this place on, which lie `step` apart.
  [[nodiscard]] RowTargets part(std::size_t row, std::size_t column, std::size_t count,
                                std::size_t step) const {
    return {first + row * row_step + column, step, count, scale, mean};
  }
  [[nodiscard]] std::size_t vectors() const { return ceil_div(columns, lanes<Real>); }
  FGNFAST_INLINE void operator()(std::size_t column, const FourSums<Real>& sums) const {
    FourSums<Real> values;
    FGNFAST_UNROLL
    for (std::size_t r = 0; r < rows_at_once; ++r)
      values[r] = xsimd::fma(sums[r], Vector<Real>(scale), Vector<Real>(mean));
    if (column + lanes<Real> <= columns) {
      StoreIn<Real>{first, row_step}(column, values);
    } else {
      store_last(column, FourSums<Real>(values));
    }
  }

  __attribute__((noinline)) void store_last(std::size_t column,
                                            const FourSums<Real>& values) const {
    for (std::size_t r = 0; r < rows_at_once; ++r)
      store_some(values[r], first + r * row_step + column, columns - column);
  }
};

template <class Real, std::size_t Columns>
using Heights = std::array<std::uint8_t, Columns / lanes<Real>>;

/// Of a triangle whose column t has t + 1 rows, but at most `rows`.
template <class Real, std::size_t Columns>
Heights<Real, Columns> triangle_heights(std::size_t rows = Columns) {
  Heights<Real, Columns> heights;
  for (std::size_t v = 0; v < heights.size(); ++v)
    heights[v] = static_cast<std::uint8_t>(std::min((v + 1) * lanes<Real>, rows));
  return heights;
}

}
}
}

#endif
