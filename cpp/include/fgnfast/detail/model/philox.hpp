// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011), a block for each 64-bit lane.
//
// docs/seeds.md specifies the values; they must never change.
#ifndef FGNFAST_DETAIL_MODEL_PHILOX_HPP
#define FGNFAST_DETAIL_MODEL_PHILOX_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/simd/pack.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// For the counters (index, path).
///
/// A round multiplies words 0 and 2. The high halves of the products, with the low halves from the
/// round before and a key, become the next words 2 and 0. So the state is two vectors of 32 bits:
/// `words` and `lows`. Each four lanes serve two blocks, a and b. One shuffle collects the high
/// halves if the order of the lanes is allowed to turn, with a period of four rounds:
///
///   a0 b0 a2 b2  ->  a2 a0 b2 b0  ->  a2 b2 a0 b0  ->  a0 a2 b0 b2
class Philox {
 public:
  using Lanes = Vector<std::uint64_t>;

  /// A block's words (w0, w1, w2, w3) as w0 * 2^32 + w1 and w2 * 2^32 + w3.
  template <std::size_t K>
  using Blocks = std::array<Pack<std::uint64_t, K>, 2>;

  Philox(std::uint64_t seed, Lanes paths)
      : path_products_(halves(multiply_low_halves(paths, Lanes(factor_of_2)))) {
    auto low = static_cast<std::uint32_t>(seed);
    auto high = static_cast<std::uint32_t>(seed >> 32U);
    FGNFAST_UNROLL
    for (std::size_t round = 0; round < rounds; ++round, low += 0x9E3779B9, high += 0xBB67AE85)
      keys_[round] = in_order_of(round + 1, low, high);
    // The path is the same in every block, so its share of the first round goes into the key.
    keys_[0] ^= in_fours<1, 5, 3, 7>(halves(paths), path_products_);
  }

  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Blocks<K> blocks(const Pack<std::uint64_t, K>& index) const {
    std::array<Words, K> words;
    std::array<Words, K> lows;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) {
      const Lanes products = multiply_low_halves(index.part[k], Lanes(factor_of_0));
      words[k] = in_fours<0, 5, 2, 7>(halves(products >> 32), halves(index.part[k])) ^ keys_[0];
      lows[k] = in_fours<0, 2, 4, 6>(halves(products), path_products_);
    }
    FGNFAST_UNROLL
    for (std::size_t round = 1; round < rounds - 1; ++round) {
      const Words factors = in_order_of(round, factor_of_0, factor_of_2);
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < K; ++k) {
        const auto [even, odd] = multiply(words[k], factors);
        const Words highs =
            round % 2 == 0 ? in_fours<1, 3, 5, 7>(even, odd) : in_fours<1, 3, 5, 7>(odd, even);
        const Words next = xor_of(highs, lows[k], keys_[round]);
        // AVX2 has no shuffle for these, and multiplies again in less time than two take.
        lows[k] = FGNFAST_VECTOR_BITS == 256 ? words[k] * factors : in_fours<0, 4, 2, 6>(even, odd);
        words[k] = next;
      }
    }
    // In the last round each product holds two words of the result, side by side.
    Blocks<K> result;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) {
      const auto [even, odd] =
          multiply(words[k], in_order_of(rounds - 1, factor_of_0, factor_of_2));
      const Words keyed = lows[k] ^ keys_.back();
      result[0].part[k] = pairs(even ^ in_fours<2, 6, 3, 7>(Words(0), keyed));
      result[1].part[k] = pairs(odd ^ in_fours<0, 4, 1, 5>(Words(0), keyed));
    }
    return result;
  }

 private:
  using Words = Vector<std::uint32_t>;

  static constexpr std::size_t rounds = 10;
  static constexpr std::uint32_t factor_of_0 = 0xD2511F53;
  static constexpr std::uint32_t factor_of_2 = 0xCD9E8D57;

  static FGNFAST_INLINE Words halves(Lanes pairs) { return same_bits<std::uint32_t>(pairs); }
  static FGNFAST_INLINE Lanes pairs(Words halves) { return same_bits<std::uint64_t>(halves); }

  /// A value for each lane, by the word that it holds in this round.
  static FGNFAST_INLINE Words in_order_of(std::size_t round, std::uint32_t for_0,
                                          std::uint32_t for_2) {
    const Words first(round % 4 == 0 || round % 4 == 3 ? for_0 : for_2);
    const Words other(round % 4 == 0 || round % 4 == 3 ? for_2 : for_0);
    return round % 2 == 0 ? in_fours<0, 1, 6, 7>(first, other) : in_fours<0, 5, 2, 7>(first, other);
  }

  /// The whole products of the even lanes, and of the odd ones.
  static FGNFAST_INLINE std::array<Words, 2> multiply(Words words, Words factors) {
    return {halves(multiply_low_halves(pairs(words), pairs(factors))),
            halves(multiply_low_halves(pairs(words) >> 32, pairs(factors) >> 32))};
  }

  Words path_products_;
  std::array<Words, rounds> keys_;
};

}
}
}

#endif
