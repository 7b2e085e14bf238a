// Complex Gaussians by Box and Muller's method: exponential power and uniform phase.
//
// docs/seeds.md specifies the values; they must never change.
#ifndef FGNFAST_DETAIL_MODEL_RANDOM_PATH_HPP
#define FGNFAST_DETAIL_MODEL_RANDOM_PATH_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/fft/lane_fft.hpp>
#include <fgnfast/detail/model/uniforms.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <fgnfast/synthesis_options.hpp>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void check_path_numbers(std::uint64_t first, std::size_t count) {
  if (first > path_limit || count > path_limit - first) {
    throw std::invalid_argument("path numbers must be below 2^63");
  }
}

/// Memory that the caller will soon write.
template <class Real>
struct Upcoming {
  const Real* values = nullptr;
  std::size_t count = 0;
};

/// The draws of one path.
class RandomPath {
 public:
  /// How many cells fill() makes at a time. It rounds `count` up to a multiple.
  static constexpr std::size_t stage = cells_at_once;

  RandomPath(std::uint64_t seed, std::uint64_t path, double mean_square = 1)
      : seed_(seed), path_(path), mean_square_(mean_square) {}

  [[nodiscard]] RandomPath later(std::uint64_t paths) const {
    return {seed_, path_ + paths, mean_square_};
  }
  /// Whose real and imaginary parts are each a standard Gaussian.
  [[nodiscard]] RandomPath standard() const { return {seed_, path_, 2}; }

  /// Of the mean square, times a vector for each cell from `scales`, if that is given. One compiled
  /// loop serves all callers, so a draw has the same bits wherever it stands.
  ///
  /// It is three short loops, with the cells as storage between them. As one loop it is a chain of
  /// some 200 cycles, which is longer than a processor looks ahead. They leave the memory idle, so
  /// `upcoming` is fetched meanwhile.
  template <class Real>
  __attribute__((noinline)) void fill(Cell<Real>* cells, std::size_t count, Draws draws,
                                      const Real* scales = nullptr,
                                      Upcoming<Real> upcoming = {}) const {
    constexpr std::size_t cached = 64;
    using Values = Pack<Real, stage>;
    const std::size_t share = upcoming.count == 0 ? 0 : upcoming.count / round_up(count, stage);
    const auto mean_square = static_cast<Real>(mean_square_);
    Uniforms<Real> uniforms(seed_, path_, draws);
    const auto load = [cells](std::size_t first, auto member) FGNFAST_INLINE_LAMBDA {
      Values values;
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < stage; ++k) values.part[k] = cells[first + k].*member;
      return values;
    };
    for (std::size_t start = 0; start < count; start += cached) {
      const std::size_t end = std::min(round_up(count, stage), start + cached);
      if (scales != nullptr) prefetch(scales + start * lanes<Real>, (end - start) * lanes<Real>);
      uniforms.write(cells + start, cells + end);
      for (std::size_t first = start; first < end; first += stage) {
        const Values power = abs(log(load(first, &Cell<Real>::r))) * mean_square;
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < stage; ++k) cells[first + k].r = power.part[k];
      }
      for (std::size_t first = start; first < end; first += stage) {
        prefetch(upcoming.values + first * share, stage * share);
        Values radius = positive_root(load(first, &Cell<Real>::r));
        if (scales != nullptr) radius = radius * Values::load(scales + first * lanes<Real>);
        const auto z = polar(radius, load(first, &Cell<Real>::i));
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < stage; ++k) cells[first + k] = {z.real.part[k], z.imag.part[k]};
      }
    }
  }

 private:
  std::uint64_t seed_;
  std::uint64_t path_;
  double mean_square_;
};

}
}
}

#endif
