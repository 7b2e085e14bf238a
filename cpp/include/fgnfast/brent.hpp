// Brent's method: minimisation in one variable without derivatives.
#ifndef FGNFAST_BRENT_HPP
#define FGNFAST_BRENT_HPP

#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/minimum.hpp>
#include <optional>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A local minimum of `function` on [lower, upper], located to within `tolerance`, or to what
/// rounding allows. Throws std::invalid_argument for bad bounds, or if the function gives NaN.
template <class Function>
Minimum brent_minimize(const Function& function, double lower, double upper,
                       double tolerance = 1e-7, std::optional<Guess> guess = std::nullopt) {
  return detail::minimise(function, lower, upper, tolerance, guess);
}

}
}

#endif
