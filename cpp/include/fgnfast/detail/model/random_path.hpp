// Philox4x32-10 and Box-Muller, on packs of draws.
//
// docs/seeds.md specifies the values; they must never change.
#ifndef FGNFAST_DETAIL_MODEL_RANDOM_PATH_HPP
#define FGNFAST_DETAIL_MODEL_RANDOM_PATH_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline constexpr std::uint64_t first_stream_path = std::uint64_t{1} << 63U;

inline void check_path_numbers(std::uint64_t first, std::size_t count) {
  if (first > first_stream_path || count > first_stream_path - first) {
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
      key = {low, high};
      low += 0x9E3779B9;
      high += 0xBB67AE85;
    }
  }

  /// Philox's four words for each index. Each word sits in the low half of a 64-bit lane. The high
  /// half is left dirty, since the multiply ignores it: that saves masking in every round.
  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE std::array<Pack<std::uint64_t, K>, 4> words(
      const Pack<std::uint64_t, K>& index) const {
    using Words = Pack<std::uint64_t, K>;
    std::array<Words, 4> word{index, index >> 32, Words(path_), Words(path_ >> 32U)};
    FGNFAST_UNROLL
    for (std::size_t round = 0; round < rounds; ++round) {
      const Words first = multiply_low_halves(word[0], Words(0xD2511F53));
      const Words second = multiply_low_halves(word[2], Words(0xCD9E8D57));
      word[0] = (second >> 32) ^ word[1] ^ round_keys_[round][0];
      word[2] = (first >> 32) ^ word[3] ^ round_keys_[round][1];
      word[1] = second;
      word[3] = first;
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
    Pack<Real, K> uniform;
    Pack<Real, K> half_turns;
    draw_uniforms(runs, uniform, half_turns);
    return polar(scale * sqrt(abs(log(uniform))), half_turns);
  }

 private:
  static constexpr std::size_t rounds = 10;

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

  template <std::size_t K>
  FGNFAST_INLINE void draw_uniforms(const std::array<Run, K>& runs, Pack<double, K>& uniform,
                                    Pack<double, K>& half_turns) const {
    constexpr std::uint64_t bits_of_two = 0x4000000000000000;
    const auto word = words(indices(runs, ramp<std::uint64_t>()));
    uniform = (mantissa(word[0], word[1]) | Fit<double>::bits_of_one).template bits_as<double>() -
              (1 - 0x1p-53);
    // In [2, 4): the extra whole turn changes nothing.
    half_turns = (mantissa(word[2], word[3]) | bits_of_two).template bits_as<double>();
  }

  /// The same numbers, rounded. Even and odd lanes are drawn apart and merged without a shuffle.
  template <std::size_t K>
  FGNFAST_INLINE void draw_uniforms(const std::array<Run, K>& runs, Pack<float, K>& uniform,
                                    Pack<float, K>& half_turns) const {
    const auto even = words(indices(runs, ramp<std::uint64_t>(2)));
    const auto odd = words(indices(runs, ramp<std::uint64_t>(2) + 1));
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
  std::array<std::array<std::uint64_t, 2>, rounds> round_keys_{};
};

}
}
}

#endif
