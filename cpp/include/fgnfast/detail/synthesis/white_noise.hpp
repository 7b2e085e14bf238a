// Standard Gaussians in the order of time: draw j of a path gives the values 2j and 2j + 1.
//
// docs/seeds.md specifies the values; they must never change.
#ifndef FGNFAST_DETAIL_SYNTHESIS_WHITE_NOISE_HPP
#define FGNFAST_DETAIL_SYNTHESIS_WHITE_NOISE_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/random_path.hpp>
#include <fgnfast/detail/synthesis/staircase.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The draws from this one on are the past of a path.
inline constexpr std::uint64_t first_draw_of_past = std::uint64_t{1} << 63U;

/// A piece of the noise of one path, or of a group of them.
template <class Real>
class WhiteNoise {
 public:
  static constexpr std::size_t group = std::max(lanes<Real>, rows_at_once);
  /// Values of one path, or of each in a group: enough to repay setting up the generator.
  static constexpr std::size_t most = 512;
  static constexpr std::size_t most_in_group = most / rows_at_once;

  const Real* draw(const RandomPath& random, std::uint64_t first_draw, std::size_t count,
                   Upcoming<Real> upcoming = {}) {
    draw_into(cells_.data(), random, first_draw, count, upcoming);
    return values();
  }

  /// Of the paths from `random`'s own on: a path in each lane, if there are four lanes.
  void draw_group(const RandomPath& random, std::uint64_t first_draw, std::size_t count,
                  Upcoming<Real> upcoming = {}) {
    if constexpr (width < rows_at_once) {
      for (std::size_t k = 0; k < group; ++k)
        draw_into(&cells_[k * most_in_group / (2 * width)], random.later(k), first_draw, count, {});
    } else {
      random.standard().fill<Real>(cells_.data(), ceil_div(count, 2),
                                   {first_draw, 1, Across::paths}, nullptr, upcoming);
    }
  }

  /// The values from t on of the group's first four paths, or of a later four.
  [[nodiscard]] FourRows<Real> rows(std::size_t four, std::size_t t) const {
    if constexpr (width < rows_at_once) return {values() + t, most_in_group};
    return {values() + t * width + four * rows_at_once, 1, width};
  }

 private:
  static constexpr std::size_t width = lanes<Real>;

  static void draw_into(Cell<Real>* cells, const RandomPath& random, std::uint64_t first_draw,
                        std::size_t count, Upcoming<Real> upcoming) {
    const std::size_t size = ceil_div(count, 2 * width);
    random.standard().fill<Real>(cells, size, {first_draw, width, Across::rising_draws}, nullptr,
                                 upcoming);
    for (std::size_t k = 0; k < size; ++k) {
      const Cell<Real> cell = cells[k];
      cells[k] = {interleaved<0>(cell.r, cell.i), interleaved<width / 2>(cell.r, cell.i)};
    }
  }

  [[nodiscard]] const Real* values() const { return reinterpret_cast<const Real*>(cells_.data()); }

  std::array<Cell<Real>, group * most_in_group / (2 * width)> cells_;
};

}
}
}

#endif
