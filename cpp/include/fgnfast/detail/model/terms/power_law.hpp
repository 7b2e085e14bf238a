// White noise through (1 - B)^-d, with an endless past: a power law of beta = 2 d, and FARIMA.
//
// The weight of a rate x is sin(pi d) / pi (2 sinh(x / 2))^-2d dx.
#ifndef FGNFAST_DETAIL_MODEL_TERMS_POWER_LAW_HPP
#define FGNFAST_DETAIL_MODEL_TERMS_POWER_LAW_HPP

#include <cmath>
#include <fgnfast/detail/model/family.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline double describe_fractional(double order, Variogram& variogram) {
  const double d = (order + 1) - 1;  // rounded as the powers of the tail will be
  variogram.at_one = std::tgamma(3 - 2 * d) / std::pow(std::tgamma(2 - d), 2) / 2;
  if (d == 1) {
    variogram.walk = 0.5;
    variogram.is_stationary = false;
  } else if (d != 0) {
    const double scale = std::sin(pi * (d > 0.5 ? 1 - d : d)) / pi;
    const auto density = [=](const RateNode& node) {
      return scale * std::exp(node.log_rate - (1 + d) * node.rate - 2 * d * node.log_loss);
    };
    variogram.spread(density, {1 - 2 * d});
  }
  return 1;
}

inline Family power_law_family() {
  const auto describe = [](const double* values, double /*step*/, Variogram& variogram) {
    return describe_fractional(values[0] / 2, variogram);
  };
  return {"powerlaw", {{"beta", Role::exponent, -1, 3}, {"std", Role::size}}, describe, true};
}

inline Family farima_family() {
  const auto describe = [](const double* values, double /*step*/, Variogram& variogram) {
    return describe_fractional(values[0], variogram);
  };
  return {
      "farima", {{"d", Role::exponent, -0.5, 1.5}, {"sigma", Role::size}}, describe, true, true};
}

}
}
}

#endif
