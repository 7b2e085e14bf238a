// Lean elementary functions on packs.
//
// Each is good to a few units in the last place on its stated domain, and handles no special
// values: that is what makes them cheaper than general ones. The coefficients are
// Chebyshev fits (mpmath.chebyfit), lowest degree first.
#ifndef FGNFAST_DETAIL_SIMD_VECTOR_MATH_HPP
#define FGNFAST_DETAIL_SIMD_VECTOR_MATH_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/simd/pack.hpp>
#include <limits>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline constexpr double pi = 3.141592653589793;
inline constexpr double ln_2 = 0.6931471805599453;

template <class Real>
struct Minimax;

template <>
struct Minimax<double> {
  static constexpr std::uint64_t bits_of_one = 0x3FF0000000000000;
  static constexpr std::uint64_t bits_of_root_half = 0x3FE6A09E667F3BCD;
  // sin(pi y) / y and cos(pi y) in y^2, for |y| <= 1/2
  static constexpr std::array<double, 9> sine{
      3.141592653589793,     -5.167712780049969,      2.5501640398773007,
      -0.5992645293189447,   0.0821458865731029,      -0.007370430505916944,
      0.0004662998161898394, -2.1903497074626018e-05, 7.697826768224191e-07};
  static constexpr std::array<double, 9> cosine{1.0,
                                                -4.934802200544676,
                                                4.058712126416497,
                                                -1.335262768843447,
                                                0.23533063012953284,
                                                -0.025806888737002202,
                                                0.0019295562724817132,
                                                -0.00010456655338748738,
                                                4.149564353942586e-06};
  // 2 atanh(s) / s in s^2, for |s| <= 3 - 2 sqrt(2)
  static constexpr std::array<double, 8> atanh{2.0,
                                               0.6666666666666765,
                                               0.3999999999930191,
                                               0.2857142876073828,
                                               0.22222197046404274,
                                               0.18183632241617026,
                                               0.153125131147383,
                                               0.14809867572313062};
  // exp(r), for |r| <= ln(2) / 2
  static constexpr std::array<double, 12> exponential{1.0,
                                                      1.0,
                                                      0.5000000000000019,
                                                      0.1666666666666668,
                                                      0.04166666666648799,
                                                      0.008333333333319592,
                                                      0.0013888888952343797,
                                                      0.00019841269890069431,
                                                      2.4801485451264055e-05,
                                                      2.7557240894691074e-06,
                                                      2.76326511328741e-07,
                                                      2.5110046444457486e-08};
};

template <>
struct Minimax<float> {
  static constexpr std::uint32_t bits_of_one = 0x3F800000;
  static constexpr std::uint32_t bits_of_root_half = 0x3F3504F3;
  static constexpr std::array<float, 5> sine{3.14159264F, -5.16771008F, 2.55007739F, -0.598290411F,
                                             0.0776559123F};
  static constexpr std::array<float, 6> cosine{1.0F,         -4.93480214F, 4.05870915F,
                                               -1.33521195F, 0.234937069F, -0.0243959321F};
  static constexpr std::array<float, 4> atanh{2.0F, 0.666668154F, 0.399748454F, 0.299245304F};
};

template <class Real>
inline constexpr int mantissa_bits = std::numeric_limits<Real>::digits - 1;

/// Adding this rounds a small number to an integer, which lands in the low mantissa bits.
template <class Real>
inline constexpr Real rounding_shift = Real(3) * Real(Bits<Real>{1} << (mantissa_bits<Real> - 1));

template <class Real, std::size_t K, std::size_t N>
FGNFAST_INLINE Pack<Real, K> polynomial(const std::array<Real, N>& coefficients,
                                        const Pack<Real, K>& x) {
  Pack<Real, K> sum(coefficients[N - 1]);
  FGNFAST_UNROLL
  for (std::size_t i = 2; i <= N; ++i) sum = fma(sum, x, coefficients[N - i]);
  return sum;
}

/// For positive, finite, normal x. With AVX-512, a refined estimate beats the divider.
template <class Real, std::size_t K>
FGNFAST_INLINE Pack<Real, K> positive_root(const Pack<Real, K>& x) {
#if FGNFAST_VECTOR_BITS == 512
  if constexpr (std::is_same_v<Real, double>) {
    Pack<double, K> inverse;
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < K; ++k) inverse.part[k] = _mm512_rsqrt14_pd(x.part[k]);
    // The series of (1 - miss)^(-1/2), where the miss is below 2^-13.
    const auto root = x * inverse;
    const auto miss = fms(root, inverse, 1.0);
    return fma(root * miss, polynomial(std::array{-0.5, 0.375, -0.3125}, miss), root);
  }
#endif
  return sqrt(x);
}

/// For positive, finite, normal x.
template <class Real, std::size_t K>
FGNFAST_INLINE Pack<Real, K> log(const Pack<Real, K>& x) {
  using Integer = Bits<Real>;
  constexpr int shift = mantissa_bits<Real>;
  constexpr Integer bias = Minimax<Real>::bits_of_one >> shift;
  constexpr Integer mantissa_mask = (Integer{1} << shift) - 1;
  // x = 2^exponent * m, with m in [sqrt(1/2), sqrt(2)).
  const auto bits = x.template bits_as<Integer>() +
                    (Minimax<Real>::bits_of_one - Minimax<Real>::bits_of_root_half);
  const auto m =
      ((bits & mantissa_mask) + Minimax<Real>::bits_of_root_half).template bits_as<Real>();
  const auto exponent = ((bits >> shift) | ((bias + shift) << shift)).template bits_as<Real>() -
                        static_cast<Real>(mantissa_mask + 1 + bias);
  const auto s = (m - Real(1)) / (m + Real(1));
  return fma(s, polynomial(Minimax<Real>::atanh, s * s), exponent * static_cast<Real>(ln_2));
}

/// For |x| < 700.
template <std::size_t K>
FGNFAST_INLINE Pack<double, K> exp(const Pack<double, K>& x) {
  constexpr double ln_2_head = 0.693145751953125;  // few bits, so its multiples are exact
  constexpr double ln_2_tail = 1.4286068203094173e-06;
  const auto shifted = fma(x, 1 / ln_2, rounding_shift<double>);
  const auto twos = shifted - rounding_shift<double>;
  const auto rest = fma(twos, -ln_2_tail, fma(twos, -ln_2_head, x));
  const auto scaled =
      polynomial(Minimax<double>::exponential, rest).template bits_as<std::uint64_t>() +
      (shifted.template bits_as<std::uint64_t>() << mantissa_bits<double>);
  return scaled.template bits_as<double>();
}

/// 1 - exp(-x) for x >= 0, with all its digits at small x too.
template <std::size_t K>
FGNFAST_INLINE Pack<double, K> decayed_share(const Pack<double, K>& x) {
  constexpr const auto& series = Minimax<double>::exponential;
  const auto small = min(x, ln_2 / 2);
  Pack<double, K> ratio(series.back());
  FGNFAST_UNROLL
  for (std::size_t i = series.size() - 2; i > 0; --i) ratio = fma(ratio, 0.0 - small, series[i]);
  return where_equal(small, x, small * ratio, 1.0 - exp(0.0 - min(x, 50.0)));
}

/// sin(pi y) / y, for |y| <= 1/2.
template <class Real, std::size_t K>
FGNFAST_INLINE Pack<Real, K> sine_ratio(const Pack<Real, K>& y) {
  return polynomial(Minimax<Real>::sine, y * y);
}

template <class Real, std::size_t K = lockstep>
struct ComplexPack {
  Pack<Real, K> real;
  Pack<Real, K> imag;
};

/// radius * exp(i pi half_turns), for half_turns of moderate size.
template <class Real, std::size_t K>
FGNFAST_INLINE ComplexPack<Real, K> polar(const Pack<Real, K>& radius,
                                          const Pack<Real, K>& half_turns) {
  const auto shifted = half_turns + rounding_shift<Real>;
  const auto y = half_turns - (shifted - rounding_shift<Real>);
  // An odd number of whole half turns flips the sign.
  const auto sign = shifted.template bits_as<Bits<Real>>() << (8 * sizeof(Real) - 1);
  const auto signed_radius = radius ^ sign.template bits_as<Real>();
  return {signed_radius * polynomial(Minimax<Real>::cosine, y * y),
          signed_radius * (y * sine_ratio(y))};
}

/// The same functions as calls, for use outside hot loops: each inlined copy is slow to compile.
namespace called {

template <std::size_t K>
__attribute__((noinline)) Pack<double, K> log(const Pack<double, K>& x) {
  return detail::log(x);
}

template <std::size_t K>
__attribute__((noinline)) Pack<double, K> exp(const Pack<double, K>& x) {
  return detail::exp(x);
}

template <std::size_t K>
__attribute__((noinline)) ComplexPack<double, K> polar(const Pack<double, K>& radius,
                                                       const Pack<double, K>& half_turns) {
  return detail::polar(radius, half_turns);
}

}

}
}
}

#endif
