// Several vectors that are computed in lockstep.
//
// A polynomial or a cipher is one long chain of dependent instructions. Running K chains side by
// side keeps the processor's pipelines full, and the formulas still read as if for one number.
#ifndef FGNFAST_DETAIL_SIMD_PACK_HPP
#define FGNFAST_DETAIL_SIMD_PACK_HPP

#include <array>
#include <cstddef>
#include <fgnfast/detail/simd/vector.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// As many chains as the register file holds: AVX-512 has 32 registers, the others 16.
inline constexpr std::size_t lockstep = FGNFAST_VECTOR_BITS == 512 ? 4 : 2;

#define FGNFAST_EACH_PART(Result, expression)                        \
  Result result;                                                     \
  FGNFAST_UNROLL                                                     \
  for (std::size_t k = 0; k < K; ++k) result.part[k] = (expression); \
  return result

template <class T, std::size_t K = lockstep>
struct Pack {
  static constexpr std::size_t size = K * lanes<T>;

  std::array<Vector<T>, K> part;

  Pack() = default;
  FGNFAST_INLINE Pack(T value) {  // implicit, so that constants mix into formulas
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) part[k] = Vector<T>(value);
  }

  /// first, first + 1, ...
  static FGNFAST_INLINE Pack counting_from(T first) {
    FGNFAST_EACH_PART(Pack, Vector<T>(first) + (ramp<T>() + static_cast<T>(k * lanes<T>)));
  }

  static FGNFAST_INLINE Pack load(const T* from) {
    FGNFAST_EACH_PART(Pack, Vector<T>::load_unaligned(from + k * lanes<T>));
  }

  /// Reads `count` values, however few, and fills the other lanes.
  static FGNFAST_INLINE Pack load(const T* from, std::size_t count, T filler = 0) {
    if (count >= size) return load(from);
    FGNFAST_EACH_PART(Pack, count > k * lanes<T>
                                ? load_some(from + k * lanes<T>, count - k * lanes<T>, filler)
                                : Vector<T>(filler));
  }

  FGNFAST_INLINE void store(T* to, std::size_t count = size) const {
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) {
      if (count > k * lanes<T>) store_some(part[k], to + k * lanes<T>, count - k * lanes<T>);
    }
  }

  [[nodiscard]] FGNFAST_INLINE T first() const { return part[0].get(0); }

  [[nodiscard]] FGNFAST_INLINE T sum() const {
    Vector<T> total = part[0];
    FGNFAST_UNROLL
    for (std::size_t k = 1; k < K; ++k) total += part[k];
    return xsimd::reduce_add(total);
  }

  template <class U>
  [[nodiscard]] FGNFAST_INLINE Pack<U, K> bits_as() const {
    using Other = Pack<U, K>;
    FGNFAST_EACH_PART(Other, same_bits<U>(part[k]));
  }

#define FGNFAST_PACK_OPERATOR(op)                                        \
  friend FGNFAST_INLINE Pack operator op(const Pack& a, const Pack& b) { \
    FGNFAST_EACH_PART(Pack, a.part[k] op b.part[k]);                     \
  }
  FGNFAST_PACK_OPERATOR(+)
  FGNFAST_PACK_OPERATOR(-)
  FGNFAST_PACK_OPERATOR(*)
  FGNFAST_PACK_OPERATOR(/)
  FGNFAST_PACK_OPERATOR(&)
  FGNFAST_PACK_OPERATOR(|)
  FGNFAST_PACK_OPERATOR(^)
#undef FGNFAST_PACK_OPERATOR

  friend FGNFAST_INLINE Pack operator<<(const Pack& a, int shift) {
    FGNFAST_EACH_PART(Pack, a.part[k] << shift);
  }
  friend FGNFAST_INLINE Pack operator>>(const Pack& a, int shift) {
    FGNFAST_EACH_PART(Pack, a.part[k] >> shift);
  }
  friend FGNFAST_INLINE Pack fma(const Pack& a, const Pack& b, const Pack& c) {
    FGNFAST_EACH_PART(Pack, xsimd::fma(a.part[k], b.part[k], c.part[k]));
  }
  friend FGNFAST_INLINE Pack fms(const Pack& a, const Pack& b, const Pack& c) {
    FGNFAST_EACH_PART(Pack, xsimd::fms(a.part[k], b.part[k], c.part[k]));
  }
  friend FGNFAST_INLINE Pack sqrt(const Pack& a) {
    FGNFAST_EACH_PART(Pack, xsimd::sqrt(a.part[k]));
  }
  friend FGNFAST_INLINE Pack abs(const Pack& a) { FGNFAST_EACH_PART(Pack, xsimd::abs(a.part[k])); }
  friend FGNFAST_INLINE Pack min(const Pack& a, const Pack& b) {
    FGNFAST_EACH_PART(Pack, xsimd::min(a.part[k], b.part[k]));
  }
  friend FGNFAST_INLINE Pack max(const Pack& a, const Pack& b) {
    FGNFAST_EACH_PART(Pack, xsimd::max(a.part[k], b.part[k]));
  }
  friend FGNFAST_INLINE Pack multiply_low_halves(const Pack& a, const Pack& b) {
    FGNFAST_EACH_PART(Pack, multiply_low_halves(a.part[k], b.part[k]));
  }
  /// `then` in the lanes where a equals b, `otherwise` elsewhere.
  friend FGNFAST_INLINE Pack where_equal(const Pack& a, const Pack& b, const Pack& then,
                                         const Pack& otherwise) {
    FGNFAST_EACH_PART(Pack, xsimd::select(a.part[k] == b.part[k], then.part[k], otherwise.part[k]));
  }
  /// The same where a is less than b, which it is not if either is NaN.
  friend FGNFAST_INLINE Pack where_less(const Pack& a, const Pack& b, const Pack& then,
                                        const Pack& otherwise) {
    FGNFAST_EACH_PART(Pack, xsimd::select(a.part[k] < b.part[k], then.part[k], otherwise.part[k]));
  }
};

#undef FGNFAST_EACH_PART

/// A vector's values as doubles, and back.
template <class Real>
using Widened = Pack<double, lanes<Real> / lanes<double>>;

FGNFAST_INLINE Widened<double> widened(Vector<double> values) {
  Widened<double> wide;
  wide.part[0] = values;
  return wide;
}
FGNFAST_INLINE Vector<double> narrowed(const Widened<double>& wide) { return wide.part[0]; }

FGNFAST_INLINE Widened<float> widened(Vector<float> values) {
  Widened<float> wide;
#if FGNFAST_VECTOR_BITS == 256
  wide.part = {_mm256_cvtps_pd(_mm256_castps256_ps128(values)),
               _mm256_cvtps_pd(_mm256_extractf128_ps(values, 1))};
#else
  std::array<float, lanes<float>> narrow;
  values.store_unaligned(narrow.data());
  std::array<double, lanes<float>> each;
  for (std::size_t lane = 0; lane < lanes<float>; ++lane) each[lane] = narrow[lane];
  wide = Widened<float>::load(each.data());
#endif
  return wide;
}

FGNFAST_INLINE Vector<float> narrowed(const Widened<float>& wide) {
#if FGNFAST_VECTOR_BITS == 256
  return _mm256_set_m128(_mm256_cvtpd_ps(wide.part[1]), _mm256_cvtpd_ps(wide.part[0]));
#else
  std::array<float, lanes<float>> narrow;
  store_rounded(wide.part[0], narrow.data());
  store_rounded(wide.part[1], &narrow[lanes<double>]);
  return Vector<float>::load_unaligned(narrow.data());
#endif
}

}
}
}

#endif
