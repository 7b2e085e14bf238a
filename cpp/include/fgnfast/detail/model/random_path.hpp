// Philox4x32-10 and Box-Muller, on packs of draws.
//
// docs/seeds.md specifies the values; they must never change.
#ifndef FGNFAST_DETAIL_MODEL_RANDOM_PATH_HPP
#define FGNFAST_DETAIL_MODEL_RANDOM_PATH_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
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

inline constexpr std::uint64_t low_half = 0xFFFFFFFF;

/// The draws of one path.
class RandomPath {
 public:
  RandomPath(std::uint64_t seed, std::uint64_t path) : path_(path) {
    std::uint64_t low = seed & low_half;
    std::uint64_t high = seed >> 32U;
    for (auto& key : round_keys_) {
      key = {Vector<std::uint64_t>(low), Vector<std::uint64_t>(high)};
      low += 0x9E3779B9;
      high += 0xBB67AE85;
    }
  }

  /// Philox's four words for each index. Each word sits in the low half of a 64-bit lane. The high
  /// half is left dirty, since the multiply ignores it: that saves masking in every round.
  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE std::array<Pack<std::uint64_t, K>, 4> words(
      const Pack<std::uint64_t, K>& index, const Pack<std::uint64_t, K>& later_paths = 0) const {
    using Words = Pack<std::uint64_t, K>;
    const Words path = later_paths + path_;
    std::array<Words, 4> word{index, index >> 32, path, path >> 32};
    FGNFAST_UNROLL
    for (std::size_t round = 0; round < rounds; ++round) {
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < K; ++k) {
        const auto first = multiply_low_halves(word[0].part[k], Vector<std::uint64_t>(0xD2511F53));
        const auto second = multiply_low_halves(word[2].part[k], Vector<std::uint64_t>(0xCD9E8D57));
        word[0].part[k] = high_halves(second) ^ (word[1].part[k] ^ round_keys_[round][0]);
        word[2].part[k] = high_halves(first) ^ (word[3].part[k] ^ round_keys_[round][1]);
        word[1].part[k] = second;
        word[3].part[k] = first;
      }
    }
    return word;
  }

  /// A vector's worth of consecutive draws: numbers first, first + step, ... with step 1 or -1.
  struct Run {
    std::uint64_t first;
    bool descending;
  };

  /// Complex Gaussians with mean square `scale`^2: exponential power and uniform phase.
  template <class Real, std::size_t K>
  [[nodiscard]] FGNFAST_INLINE ComplexPack<Real, K> gaussians(const std::array<Run, K>& runs,
                                                              const Pack<Real, K>& scale) const {
    return gaussians_of([&](Vector<std::uint64_t> offsets)
                            FGNFAST_INLINE_LAMBDA { return words(indices(runs, offsets)); },
                        scale);
  }

  /// How many cells the functions below fill at a time. They round `count` up to a multiple.
  static constexpr std::size_t stage = 4;

  /// A cell for each of run_at(0), run_at(1), ..., times the vectors at `scales`. One that descends
  /// is conjugated.
  template <class Real, class Cell, class RunAt>
  void fill(Cell* cells, std::size_t count, const RunAt& run_at, const Real* scales) const {
    in_stages<Real>(
        cells, count,
        [&](std::size_t first, Vector<std::uint64_t> offsets) FGNFAST_INLINE_LAMBDA {
          std::array<Run, stage> runs{};
          FGNFAST_UNROLL
          for (std::size_t k = 0; k < stage; ++k) runs[k] = run_at(first + k);
          return words(indices(runs, offsets));
        },
        [&](std::size_t first, const Pack<Real, stage>& radius, const Pack<Real, stage>& half_turns)
            FGNFAST_INLINE_LAMBDA {
              auto z =
                  polar(radius * Pack<Real, stage>::load(scales + first * lanes<Real>), half_turns);
              FGNFAST_UNROLL
              for (std::size_t k = 0; k < stage; ++k)
                z.imag.part[k] = run_at(first + k).descending ? -z.imag.part[k] : z.imag.part[k];
              return z;
            });
  }

  /// Draws 0, 1, ... of mean square 1. Across paths, lane i holds those of the i-th path from this
  /// one; otherwise all lanes serve this path. One compiled loop does both, so they give the same
  /// bits.
  template <class Real, class Cell>
  __attribute__((noinline)) void fill(Cell* cells, std::size_t count, bool across_paths) const {
    const Vector<std::uint64_t> to_path(across_paths ? ~std::uint64_t{0} : 0);
    const std::uint64_t step = across_paths ? 1 : lanes<Real>;
    in_stages<Real>(
        cells, count,
        [&](std::size_t first, Vector<std::uint64_t> offsets) FGNFAST_INLINE_LAMBDA {
          Pack<std::uint64_t, stage> index;
          Pack<std::uint64_t, stage> later;
          FGNFAST_UNROLL
          for (std::size_t k = 0; k < stage; ++k) {
            index.part[k] = (offsets & ~to_path) + k * step + first * step;
            later.part[k] = offsets & to_path;
          }
          return words(index, later);
        },
        [](std::size_t /*first*/, const Pack<Real, stage>& radius,
           const Pack<Real, stage>& half_turns)
            FGNFAST_INLINE_LAMBDA { return polar(radius, half_turns); });
  }

 private:
  static constexpr std::size_t rounds = 10;

  /// Three short loops, with the cells as storage between them. As one loop it is a chain of some
  /// 200 cycles, which is longer than a processor looks ahead.
  template <class Real, class Cell, class WordsAt, class Finish>
  static FGNFAST_INLINE void in_stages(Cell* cells, std::size_t count, const WordsAt& words_at,
                                       const Finish& finish) {
    constexpr std::size_t cached = 64;
    using Values = Pack<Real, stage>;
    const auto load = [cells](std::size_t first, auto member) FGNFAST_INLINE_LAMBDA {
      Values values;
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < stage; ++k) values.part[k] = cells[first + k].*member;
      return values;
    };
    for (std::size_t start = 0; start < count; start += cached) {
      const std::size_t end = std::min(round_up(count, stage), start + cached);
      for (std::size_t first = start; first < end; first += stage) {
        Pack<Real, stage> uniform;
        Pack<Real, stage> half_turns;
        draw_uniforms([&](Vector<std::uint64_t> offsets)
                          FGNFAST_INLINE_LAMBDA { return words_at(first, offsets); },
                      uniform, half_turns);
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < stage; ++k)
          cells[first + k] = {uniform.part[k], half_turns.part[k]};
      }
      for (std::size_t first = start; first < end; first += stage) {
        const Values power = abs(log(load(first, &Cell::r)));
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < stage; ++k) cells[first + k].r = power.part[k];
      }
      for (std::size_t first = start; first < end; first += stage) {
        const auto z = finish(first, sqrt(load(first, &Cell::r)), load(first, &Cell::i));
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < stage; ++k) cells[first + k] = {z.real.part[k], z.imag.part[k]};
      }
    }
  }

  /// words_at(offsets) gives Philox's words for the lanes that are so far from the first.
  template <class WordsAt, class Real, std::size_t K>
  static FGNFAST_INLINE ComplexPack<Real, K> gaussians_of(const WordsAt& words_at,
                                                          const Pack<Real, K>& scale) {
    Pack<Real, K> uniform;
    Pack<Real, K> half_turns;
    draw_uniforms(words_at, uniform, half_turns);
    return polar(scale * sqrt(abs(log(uniform))), half_turns);
  }

  template <std::size_t K>
  static FGNFAST_INLINE Pack<std::uint64_t, K> indices(const std::array<Run, K>& runs,
                                                       Vector<std::uint64_t> offsets) {
    Pack<std::uint64_t, K> index;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) {
      const Vector<std::uint64_t> first(runs[k].first);
      index.part[k] = runs[k].descending ? first - offsets : first + offsets;
    }
    return index;
  }

  /// Two words give 52 mantissa bits of a number in [1, 2).
  template <std::size_t K>
  static FGNFAST_INLINE Pack<std::uint64_t, K> mantissa(const Pack<std::uint64_t, K>& high,
                                                        const Pack<std::uint64_t, K>& low) {
    return ((high << 32) | (low & low_half)) >> 12;
  }

  template <class WordsAt, std::size_t K>
  static FGNFAST_INLINE void draw_uniforms(const WordsAt& words_at, Pack<double, K>& uniform,
                                           Pack<double, K>& half_turns) {
    constexpr std::uint64_t bits_of_two = 0x4000000000000000;
    const auto word = words_at(ramp<std::uint64_t>());
    uniform = (mantissa(word[0], word[1]) | Fit<double>::bits_of_one).template bits_as<double>() -
              (1 - 0x1p-53);
    // In [2, 4): the extra whole turn changes nothing.
    half_turns = (mantissa(word[2], word[3]) | bits_of_two).template bits_as<double>();
  }

  /// The same numbers, rounded. Even and odd lanes are drawn apart and merged without a shuffle.
  template <class WordsAt, std::size_t K>
  static FGNFAST_INLINE void draw_uniforms(const WordsAt& words_at, Pack<float, K>& uniform,
                                           Pack<float, K>& half_turns) {
    const auto even = words_at(ramp<std::uint64_t>(2));
    const auto odd = words_at(ramp<std::uint64_t>(2) + 1);
    const auto merged = [&](std::size_t i) {
      return ((odd[i] << 32) | (even[i] & low_half)).template bits_as<std::uint32_t>();
    };
    // A small uniform makes a large Gaussian, so it keeps more bits than one float holds.
    const auto head = merged(0) >> 8;
    const auto tail = (merged(0) << 24 >> 4) | (merged(1) >> 12);
    uniform = fma(to_float(head), 0x1p-24F, fma(to_float(tail), 0x1p-52F, 0x1p-53F));
    half_turns = to_float(merged(2) >> 1) * 0x1p-30F;
  }

  /// For values below 2^31.
  template <std::size_t K>
  static FGNFAST_INLINE Pack<float, K> to_float(const Pack<std::uint32_t, K>& integers) {
    Pack<float, K> result;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) {
      result.part[k] = xsimd::to_float(xsimd::bitwise_cast<std::int32_t>(integers.part[k]));
    }
    return result;
  }

  std::uint64_t path_;
  std::array<std::array<Vector<std::uint64_t>, 2>, rounds> round_keys_;
};

}
}
}

#endif
