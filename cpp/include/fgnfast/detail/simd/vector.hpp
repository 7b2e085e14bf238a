// The vector register type, and the operations on it that move data.
#ifndef FGNFAST_DETAIL_SIMD_VECTOR_HPP
#define FGNFAST_DETAIL_SIMD_VECTOR_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/config.hpp>
#include <type_traits>
#include <utility>

// GCC 12 warns about the deliberately undefined operands inside its own AVX-512 intrinsics.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
// The build makes this private copy, in a namespace that the macro names (cmake/ThirdParty.cmake).
#define FGNFAST_XSIMD FGNFAST_JOIN(fgnfast_xsimd_, FGNFAST_ISA)
#include <fgnfast/third_party/xsimd/xsimd.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

namespace xsimd = ::FGNFAST_XSIMD;

#if FGNFAST_VECTOR_BITS == 512
using Arch = xsimd::avx512dq;
#elif FGNFAST_VECTOR_BITS == 256
using Arch = xsimd::fma3<xsimd::avx2>;
#elif FGNFAST_XSIMD_WITH_SSE2
using Arch = xsimd::sse2;
#elif FGNFAST_XSIMD_WITH_NEON64
using Arch = xsimd::neon64;
#else
using Arch = xsimd::default_arch;
#endif

template <class T>
using Vector = xsimd::batch<T, Arch>;

template <class T>
inline constexpr std::size_t lanes = Vector<T>::size;

/// The unsigned integer as wide as T.
template <class T>
using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;

/// Not xsimd::bitwise_cast: for NEON that inlines so many constructors that GCC 12 crashes on an
/// unrolled loop of them.
template <class To, class From>
FGNFAST_INLINE Vector<To> same_bits(Vector<From> values) {
  return reinterpret_cast<typename Vector<To>::register_type>(values.data);
}

constexpr std::size_t ceil_div(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
constexpr std::size_t round_up(std::size_t a, std::size_t b) { return ceil_div(a, b) * b; }

template <class T, std::size_t... Lane>
FGNFAST_INLINE Vector<T> ramp(T step, std::index_sequence<Lane...> /*lanes*/) {
  return Vector<T>(static_cast<T>(step * static_cast<T>(Lane))...);
}

/// 0, step, 2 step, ...
template <class T>
FGNFAST_INLINE Vector<T> ramp(T step = 1) {
  return ramp(step, std::make_index_sequence<lanes<T>>());
}

/// Reads `count` values, however few, and fills the other lanes.
template <class T>
FGNFAST_INLINE Vector<T> load_some(const T* from, std::size_t count, T filler = 0) {
  if (count >= lanes<T>) return Vector<T>::load_unaligned(from);
#if FGNFAST_VECTOR_BITS == 512
  if constexpr (std::is_same_v<T, double>) {
    return _mm512_mask_loadu_pd(Vector<T>(filler), static_cast<__mmask8>((1U << count) - 1), from);
  }
#endif
  std::array<T, lanes<T>> padded;
  for (std::size_t lane = 0; lane < lanes<T>; ++lane) {
    padded[lane] = lane < count ? from[lane] : filler;
  }
  return Vector<T>::load_unaligned(padded.data());
}

/// Writes the first `count` lanes and touches nothing after them.
template <class T>
FGNFAST_INLINE void store_some(Vector<T> values, T* to, std::size_t count) {
  if (count >= lanes<T>) {
    values.store_unaligned(to);
    return;
  }
#if FGNFAST_VECTOR_BITS == 512
  if constexpr (std::is_same_v<T, double>) {
    _mm512_mask_storeu_pd(to, static_cast<__mmask8>((1U << count) - 1), values);
  } else {
    _mm512_mask_storeu_ps(to, static_cast<__mmask16>((1U << count) - 1), values);
  }
#else
  std::array<T, lanes<T>> padded;
  values.store_unaligned(padded.data());
  FGNFAST_UNROLL
  for (std::size_t lane = 0; lane < lanes<T>; ++lane) {
    if (lane < count) to[lane] = padded[lane];
  }
#endif
}

/// Writes double lanes as Real.
template <class Real>
FGNFAST_INLINE void store_rounded(Vector<double> values, Real* to) {
  std::array<double, lanes<double>> wide;
  values.store_unaligned(wide.data());
  for (std::size_t lane = 0; lane < lanes<double>; ++lane) to[lane] = static_cast<Real>(wide[lane]);
}

/// Lanes of a, then of b, chosen by index. Not xsimd::shuffle: in version 14.1 it mistakes the
/// pattern 0, n, 2, n + 2, ... for a zip.
template <class T, Bits<T>... Index>
FGNFAST_INLINE Vector<T> shuffled(Vector<T> a, Vector<T> b) {
#if defined(__clang__)
  return __builtin_shufflevector(a.data, b.data, Index...);
#else
  typedef Bits<T> Indices __attribute__((vector_size(sizeof(a))));
  return __builtin_shuffle(a.data, b.data, Indices{Index...});
#endif
}

template <class T, std::size_t... Lane>
FGNFAST_INLINE Vector<T> reversed(Vector<T> values, std::index_sequence<Lane...> /*lanes*/) {
  return shuffled<T, (lanes<T> - 1 - Lane)...>(values, values);
}

template <class T>
FGNFAST_INLINE Vector<T> reversed(Vector<T> values) {
  return reversed(values, std::make_index_sequence<lanes<T>>());
}

template <std::size_t First, class T, std::size_t... Lane>
FGNFAST_INLINE Vector<T> interleaved(Vector<T> a, Vector<T> b,
                                     std::index_sequence<Lane...> /*lanes*/) {
  return shuffled<T, (First + Lane / 2 + Lane % 2 * lanes<T>)...>(a, b);
}

/// Lanes of a and b in turn, from lane `First` on.
template <std::size_t First, class T>
FGNFAST_INLINE Vector<T> interleaved(Vector<T> a, Vector<T> b) {
  return interleaved<First>(a, b, std::make_index_sequence<lanes<T>>());
}

template <std::uint32_t... Pick, std::size_t... Lane>
FGNFAST_INLINE Vector<float> in_fours(Vector<float> a, Vector<float> b,
                                      std::index_sequence<Lane...> /*lanes*/) {
  constexpr std::array<std::uint32_t, 4> picks{(Pick / 4 * lanes<float> + Pick % 4)...};
  return shuffled<float, (Lane / 4 * 4 + picks[Lane % 4])...>(a, b);
}

/// The same choice in every four lanes: 0 to 3 are those of a, and 4 to 7 those of b. As floats,
/// since x86 has more shuffles for them.
template <std::uint32_t... Pick>
FGNFAST_INLINE Vector<std::uint32_t> in_fours(Vector<std::uint32_t> a, Vector<std::uint32_t> b) {
  return same_bits<std::uint32_t>(in_fours<Pick...>(same_bits<float>(a), same_bits<float>(b),
                                                    std::make_index_sequence<lanes<float>>()));
}

/// A square of values, one vector a row.
template <class T>
using Tile = std::array<Vector<T>, lanes<T>>;

/// Swaps the off-diagonal Step x Step blocks of a tile, then those half the size, and so on.
template <std::size_t Step, class T, std::size_t... Lane>
FGNFAST_INLINE void swap_blocks(Tile<T>& tile, std::index_sequence<Lane...> sequence) {
  constexpr std::size_t other = lanes<T>;
  FGNFAST_UNROLL
  for (std::size_t row = 0; row < lanes<T>; ++row) {
    if ((row & Step) != 0) continue;
    const Vector<T> a = tile[row];
    const Vector<T> b = tile[row + Step];
    tile[row] = shuffled<T, ((Lane & Step) != 0 ? other + Lane - Step : Lane)...>(a, b);
    tile[row + Step] = shuffled<T, ((Lane & Step) != 0 ? other + Lane : Lane + Step)...>(a, b);
  }
  if constexpr (Step > 1) swap_blocks<Step / 2, T>(tile, sequence);
}

template <class T>
FGNFAST_INLINE void transpose(Tile<T>& tile) {
  swap_blocks<lanes<T> / 2, T>(tile, std::make_index_sequence<lanes<T>>());
}

/// Vector k holds value t + k of each row.
FGNFAST_INLINE Tile<double> load_columns(const double* const* rows, std::size_t t) {
  Tile<double> tile;
#if FGNFAST_VECTOR_BITS == 256
  // Loading halves into place saves the shuffles that cross halves, which are the slow ones.
  FGNFAST_UNROLL
  for (std::size_t k = 0; k < 4; k += 2) {
    const __m256d even = _mm256_loadu2_m128d(rows[2] + t + k, rows[0] + t + k);
    const __m256d odd = _mm256_loadu2_m128d(rows[3] + t + k, rows[1] + t + k);
    tile[k] = _mm256_unpacklo_pd(even, odd);
    tile[k + 1] = _mm256_unpackhi_pd(even, odd);
  }
#else
  FGNFAST_UNROLL
  for (std::size_t lane = 0; lane < lanes<double>; ++lane)
    tile[lane] = Vector<double>::load_unaligned(rows[lane] + t);
  transpose<double>(tile);
#endif
  return tile;
}

/// The 64-bit product of the low 32 bits of each lane; xsimd has no widening multiply.
FGNFAST_INLINE Vector<std::uint64_t> multiply_low_halves(Vector<std::uint64_t> a,
                                                         Vector<std::uint64_t> b) {
#if FGNFAST_VECTOR_BITS == 512
  return _mm512_mul_epu32(a, b);
#elif FGNFAST_VECTOR_BITS == 256
  return _mm256_mul_epu32(a, b);
#elif FGNFAST_XSIMD_WITH_SSE2
  return _mm_mul_epu32(a, b);
#elif FGNFAST_XSIMD_WITH_NEON64
  return vmull_u32(vmovn_u64(a), vmovn_u64(b));
#else
  const Vector<std::uint64_t> low(0xFFFFFFFFU);
  return (a & low) * (b & low);
#endif
}

/// a ^ b ^ c, in one instruction where there is one.
FGNFAST_INLINE Vector<std::uint32_t> xor_of(Vector<std::uint32_t> a, Vector<std::uint32_t> b,
                                            Vector<std::uint32_t> c) {
#if FGNFAST_VECTOR_BITS == 512
  return _mm512_ternarylogic_epi32(a, b, c, 0x96);
#else
  return a ^ (b ^ c);
#endif
}

/// Whether store_streaming goes past the caches.
inline constexpr bool can_stream = FGNFAST_VECTOR_BITS >= 256;

/// Writes to aligned memory without reading its cache line first. Other threads see the values only
/// after finish_streaming().
template <class T>
FGNFAST_INLINE void store_streaming(Vector<T> values, void* to) {
#if FGNFAST_VECTOR_BITS == 512
  _mm512_stream_pd(static_cast<double*>(to), same_bits<double>(values));
#elif FGNFAST_VECTOR_BITS == 256
  _mm256_stream_pd(static_cast<double*>(to), same_bits<double>(values));
#else
  values.store_aligned(static_cast<T*>(to));
#endif
}

FGNFAST_INLINE void finish_streaming() {
#if FGNFAST_VECTOR_BITS >= 256
  _mm_sfence();
#endif
}

/// Asks for the cache lines of `count` values ahead of their use.
template <class T>
FGNFAST_INLINE void prefetch(const T* values, std::size_t count) {
  const auto* const bytes = reinterpret_cast<const char*>(values);
  for (std::size_t offset = 0; offset < count * sizeof(T); offset += 64) {
    __builtin_prefetch(bytes + offset, 0, 2);
  }
}

}
}
}

#endif
