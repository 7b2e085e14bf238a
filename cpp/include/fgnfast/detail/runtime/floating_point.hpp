// Refuses the compiler flags under which results would be silently wrong.
//
// The vector functions round by adding and subtracting a constant, and flip signs with the bits of
// -0. Bad input is found by testing for NaN and infinity. All of that needs IEEE arithmetic.
#ifndef FGNFAST_DETAIL_RUNTIME_FLOATING_POINT_HPP
#define FGNFAST_DETAIL_RUNTIME_FLOATING_POINT_HPP

#include <cstdint>
#include <cstring>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0)
#error "fgnfast needs IEEE arithmetic: drop -Ofast, -ffast-math or the part of it that you use"
#elif defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ < 0)
#error "fgnfast needs IEEE arithmetic without excess precision: drop -mfpmath=387"
#endif

// Clang has no macro for -funsafe-math-optimizations and its parts, but rejects this under them.
#if defined(__clang__) && defined(__x86_64__)
#pragma float_control(except, on, push)  // fgnfast needs IEEE arithmetic: drop unsafe math flags
#pragma float_control(pop)
#endif

#if __has_attribute(error)
namespace fgnfast_floating_point {

__attribute__((
    error("fgnfast needs IEEE arithmetic: drop the flag or pragma that relaxes it"))) void
refuse();

/// For what sets no macro, such as -fno-honor-nans. Never called: an optimiser that knows any of
/// these answers without knowing x has dropped a rule that the library needs.
__attribute__((used)) static void probe(double x) {
  const double rounded = (x + 0x1.8p52) - 0x1.8p52;
  std::uint64_t before = 0;
  std::uint64_t after = 0;
  std::memcpy(&before, &x, sizeof x);
  std::memcpy(&after, &rounded, sizeof x);
  if (__builtin_constant_p(__builtin_isnan(x)) || __builtin_constant_p(__builtin_isinf(x)) ||
      __builtin_constant_p(before == after)) {
    refuse();
  }
}

}
#endif

#endif
