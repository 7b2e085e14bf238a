// Names the instruction set that this translation unit is compiled for.
//
// All that computes lives in an inline namespace of that name, so that files built with different
// flags never share a symbol whose vector width differs. Options and results are outside it.
#ifndef FGNFAST_DETAIL_RUNTIME_CONFIG_HPP
#define FGNFAST_DETAIL_RUNTIME_CONFIG_HPP

#if defined(__AVX512F__) && defined(__AVX512DQ__) && defined(__AVX512CD__)
#define FGNFAST_ISA avx512
#define FGNFAST_VECTOR_BITS 512
#elif defined(__AVX2__) && defined(__FMA__)
#define FGNFAST_ISA avx2
#define FGNFAST_VECTOR_BITS 256
#else
#define FGNFAST_ISA baseline
#define FGNFAST_VECTOR_BITS 128
#endif

#if !defined(__GNUC__) && !defined(__clang__)
#error "fgnfast needs GCC or Clang"
#endif

#include <fgnfast/detail/runtime/floating_point.hpp>

#define FGNFAST_JOIN_TOKENS(a, b) a##b
#define FGNFAST_JOIN(a, b) FGNFAST_JOIN_TOKENS(a, b)
#define FGNFAST_QUOTE_TOKEN(a) #a
#define FGNFAST_QUOTE(a) FGNFAST_QUOTE_TOKEN(a)

// Not #warning, which -Werror would turn into a failure.
#if !defined(__OPTIMIZE__) && !defined(FGNFAST_ALLOW_UNOPTIMIZED)
#pragma message(                                                                                  \
    "fgnfast is being compiled without optimisation, and will be many times slower. Add -O3, or " \
    "-DCMAKE_BUILD_TYPE=Release. Defining FGNFAST_ALLOW_UNOPTIMIZED hides this message.")
#endif

// For what runs seldom and briefly: one small copy, which is quick to compile.
#define FGNFAST_SELDOM __attribute__((cold, noinline))

// Forced inlining makes instrumented and debug builds very slow to compile, and buys them nothing.
#if defined(FGNFAST_NO_FORCED_INLINE) || !defined(__OPTIMIZE__)
#define FGNFAST_INLINE inline
#define FGNFAST_INLINE_LAMBDA
#define FGNFAST_UNROLL
#else
#define FGNFAST_INLINE inline __attribute__((always_inline))
#define FGNFAST_INLINE_LAMBDA __attribute__((always_inline))
#define FGNFAST_UNROLL _Pragma("GCC unroll 32")
#endif

#endif
