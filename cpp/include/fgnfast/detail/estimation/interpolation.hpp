// A smooth function between its values on an even grid.
#ifndef FGNFAST_DETAIL_ESTIMATION_INTERPOLATION_HPP
#define FGNFAST_DETAIL_ESTIMATION_INTERPOLATION_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Lagrange's polynomial through the six nodes that are nearest to a place.
class Stencil {
 public:
  static constexpr std::size_t width = 6;

  /// `place` counts nodes from 0, and lies within the grid.
  Stencil(double place, std::size_t nodes)
      : first_(std::min(static_cast<std::size_t>(std::max(place - 2, 0.0)), nodes - width)) {
    const double x = place - static_cast<double>(first_);
    const double low = x * (x - 1);
    const double middle = (x - 2) * (x - 3);
    const double high = (x - 4) * (x - 5);
    weights_ = {(x - 1) * middle * high * (-1.0 / 120), x * middle * high * (1.0 / 24),
                low * (x - 3) * high * (-1.0 / 12),     low * (x - 2) * high * (1.0 / 12),
                low * middle * (x - 5) * (-1.0 / 24),   low * middle * (x - 4) * (1.0 / 120)};
  }

  [[nodiscard]] double of(const double* values) const {
    double sum = 0;
    for (std::size_t k = 0; k < width; ++k) sum += weights_[k] * values[first_ + k];
    return sum;
  }

 private:
  std::size_t first_;
  std::array<double, width> weights_;
};

}
}
}

#endif
