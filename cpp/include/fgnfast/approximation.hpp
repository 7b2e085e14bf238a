// The ways to evaluate the spectrum of fGn.
#ifndef FGNFAST_APPROXIMATION_HPP
#define FGNFAST_APPROXIMATION_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {

/// How the spectrum's infinite sum is evaluated.
enum class Approximation {
  exact,      ///< to rounding, and the cheapest
  paxson,     ///< the first terms (3 by default) and an integral for the rest: equation 7
  corrected,  ///< 3 terms with both corrections of appendix A
  truncated,  ///< the first terms alone (200 by default)
};

inline constexpr std::size_t max_terms = 100000;

}

#endif
