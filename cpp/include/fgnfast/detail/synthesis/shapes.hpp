// The few orthonormal vectors, or "shapes", of which many others are made to rounding.
#ifndef FGNFAST_DETAIL_SYNTHESIS_SHAPES_HPP
#define FGNFAST_DETAIL_SYNTHESIS_SHAPES_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/pack.hpp>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Samples that are made at once. Blocks of 16 or 64 need more multiply-adds a sample.
inline constexpr std::size_t block_length = 32;
inline constexpr std::size_t most_shapes = 16;

/// What is left out, in standard deviations of the output. Shapes are paid for four at a time, so
/// more is borne before another four are begun.
inline constexpr double negligible_part = 2e-13;
inline constexpr double bearable_part = 1e-11;

template <std::size_t Size>
using InLanes = Pack<double, Size / lanes<double>>;

template <std::size_t Size>
FGNFAST_INLINE double dot(const std::array<double, Size>& a, const std::array<double, Size>& b) {
  using Values = InLanes<16>;
  Values sum(0.0);
  FGNFAST_UNROLL
  for (std::size_t i = 0; i < Size; i += Values::size)
    sum = fma(Values::load(&a[i]), Values::load(&b[i]), sum);
  return sum.sum();
}

template <std::size_t Size>
FGNFAST_INLINE void add_multiple(std::array<double, Size>& to, double factor,
                                 const std::array<double, Size>& other) {
  fma(InLanes<Size>::load(other.data()), factor, InLanes<Size>::load(to.data())).store(to.data());
}

template <std::size_t Size>
struct Shapes {
  using Shape = std::array<double, Size>;
  using Parts = std::array<Shape, 48>;

  /// Gram and Schmidt's method with pivots, which uses up the parts.
  void find(Parts& parts, std::size_t count, double deviation) {
    std::array<double, std::tuple_size_v<Parts>> sizes{};
    for (;; ++rank) {
      for (std::size_t j = 0; j < count && rank > 0; ++j) sizes[j] = dot(parts[j], each[rank - 1]);
      for (std::size_t j = 0; j < count; ++j) {
        if (rank > 0) add_multiple(parts[j], -sizes[j], each[rank - 1]);
        sizes[j] = dot(parts[j], parts[j]);
      }
      const auto pivot =
          static_cast<std::size_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
      const double most = sizes[pivot];
      Shape largest = parts[pivot];
      if (std::sqrt(most) <= (rank % 4 == 0 ? bearable_part : negligible_part) * deviation) return;
      if (rank == most_shapes) throw std::logic_error("the process's past has too many shapes");
      for (std::size_t k = 0; k < rank; ++k) add_multiple(largest, -dot(largest, each[k]), each[k]);
      add_multiple(each[rank], 1 / std::sqrt(dot(largest, largest)), largest);
    }
  }

  std::size_t rank = 0;
  std::array<Shape, most_shapes> each{};
};

/// Products of smaller floats would be subnormal, and slow.
template <class Real>
Real flushed(double value) {
  return static_cast<Real>(std::abs(value) < 1e-28 ? 0 : value);
}

}
}
}

#endif
