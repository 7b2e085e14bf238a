// A few linear equations with a symmetric, positive matrix.
#ifndef FGNFAST_DETAIL_ESTIMATION_NORMAL_EQUATIONS_HPP
#define FGNFAST_DETAIL_ESTIMATION_NORMAL_EQUATIONS_HPP

#include <array>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct NormalEquations {
  static constexpr std::size_t most = 15;
  using Row = std::array<double, most>;

  std::size_t size = 0;
  /// The lower triangle.
  std::array<Row, most> matrix{};
  Row right{};

  /// By elimination. An unknown that the earlier ones explain is left at 0.
  [[nodiscard]] Row solve() const {
    auto lower = matrix;
    Row x = right;
    Row inverse{};
    for (std::size_t a = 0; a < size; ++a) {
      inverse[a] = lower[a][a] > 1e-13 * matrix[a][a] ? 1 / lower[a][a] : 0;
      for (std::size_t row = a + 1; row < size; ++row) {
        const double factor = lower[row][a] * inverse[a];
        for (std::size_t b = a + 1; b <= row; ++b) lower[row][b] -= factor * lower[b][a];
        x[row] -= factor * x[a];
      }
    }
    for (std::size_t a = size; a-- > 0;) {
      for (std::size_t row = a + 1; row < size; ++row) x[a] -= lower[row][a] * x[row];
      x[a] *= inverse[a];
    }
    return x;
  }
};

}
}
}

#endif
