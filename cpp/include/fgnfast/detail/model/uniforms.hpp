// From Philox's blocks to the uniform numbers behind a cell of Gaussians.
//
// docs/seeds.md specifies the values; they must never change.
#ifndef FGNFAST_DETAIL_MODEL_UNIFORMS_HPP
#define FGNFAST_DETAIL_MODEL_UNIFORMS_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/fft/lane_fft.hpp>
#include <fgnfast/detail/model/philox.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// As many ciphers in lockstep as 16 registers hold.
inline constexpr std::size_t cells_at_once = 4;

/// What changes from one lane of a cell to the next.
enum class Across {
  rising_draws,
  /// They stand for negative frequencies, and so are conjugated.
  falling_draws,
  paths,
};

/// Cell k starts with draw number first + k * step, or first - k * step if draws fall.
struct Draws {
  std::uint64_t first;
  std::uint64_t step;
  Across lanes;
};

/// Blocks of Philox for consecutive cells, of which this takes the lanes that are so far along.
class BlockSequence {
 public:
  BlockSequence(std::uint64_t seed, std::uint64_t path, Draws draws, Philox::Lanes offsets)
      : philox_(seed, draws.lanes == Across::paths ? offsets + path : path),
        index_(draws.lanes == Across::paths          ? draws.first
               : draws.lanes == Across::rising_draws ? draws.first + offsets
                                                     : draws.first - offsets),
        step_(draws.lanes == Across::falling_draws ? 0 - draws.step : draws.step) {}

  template <std::size_t K>
  FGNFAST_INLINE Philox::Blocks<K> next() {
    Pack<std::uint64_t, K> index;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k, index_ += step_) index.part[k] = index_;
    return philox_.blocks(index);
  }

 private:
  Philox philox_;
  Philox::Lanes index_;
  Philox::Lanes step_;
};

/// Writes a number in (0, 1) as each cell's real part, and a phase in half turns as the other.
template <class Real>
class Uniforms;

template <>
class Uniforms<double> {
 public:
  Uniforms(std::uint64_t seed, std::uint64_t path, Draws draws)
      : blocks_(seed, path, draws, ramp<std::uint64_t>()),
        two_(draws.lanes == Across::falling_draws ? -2.0 : 2.0) {}

  FGNFAST_INLINE void write(Cell<double>* cell, const Cell<double>* end) {
    for (; cell < end; cell += cells_at_once) {
      // The top 52 bits become those of a number in [1, 2), and of one in [2, 4), whose extra
      // whole turn changes nothing.
      const auto [size, phase] = blocks_.next<cells_at_once>();
      const auto uniform = ((size >> 12).bits_as<double>() | 1.0) - (1 - 0x1p-53);
      const auto half_turns = (phase >> 12).bits_as<double>();
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < cells_at_once; ++k)
        cell[k] = {uniform.part[k], half_turns.part[k] | two_};
    }
  }

 private:
  BlockSequence blocks_;
  Vector<double> two_;
};

/// The same numbers, rounded. Even and odd lanes are drawn apart and merged without a shuffle.
template <>
class Uniforms<float> {
 public:
  Uniforms(std::uint64_t seed, std::uint64_t path, Draws draws)
      : even_(seed, path, draws, ramp<std::uint64_t>(2)),
        odd_(seed, path, draws, ramp<std::uint64_t>(2) + 1),
        unit_(draws.lanes == Across::falling_draws ? -0x1p-30F : 0x1p-30F) {}

  FGNFAST_INLINE void write(Cell<float>* cell, const Cell<float>* end) {
    constexpr std::uint64_t low_half = 0xFFFFFFFF;
    constexpr std::size_t count = cells_at_once / 2;
    for (; cell < end; cell += count) {
      const auto even = even_.next<count>();
      const auto odd = odd_.next<count>();
      const auto high_words = [&](std::size_t i) FGNFAST_INLINE_LAMBDA {
        return ((odd[i] & ~low_half) | (even[i] >> 32)).template bits_as<std::uint32_t>();
      };
      const auto low_words = ((odd[0] << 32) | (even[0] & low_half)).bits_as<std::uint32_t>();
      // A small uniform makes a large Gaussian, so it keeps more bits than one float holds.
      const auto head = high_words(0) >> 8;
      const auto tail = (high_words(0) << 24 >> 4) | (low_words >> 12);
      const auto uniform = fma(to_float(head), 0x1p-24F, fma(to_float(tail), 0x1p-52F, 0x1p-53F));
      const auto phase = to_float(high_words(1) >> 1);
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < count; ++k) cell[k] = {uniform.part[k], phase.part[k] * unit_};
    }
  }

 private:
  /// For values below 2^31.
  template <std::size_t K>
  static FGNFAST_INLINE Pack<float, K> to_float(const Pack<std::uint32_t, K>& integers) {
    Pack<float, K> result;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) {
      result.part[k] = xsimd::to_float(same_bits<std::int32_t>(integers.part[k]));
    }
    return result;
  }

  BlockSequence even_;
  BlockSequence odd_;
  Vector<float> unit_;
};

}
}
}

#endif
