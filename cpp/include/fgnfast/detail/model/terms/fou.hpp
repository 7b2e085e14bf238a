// The stationary fractional Ornstein-Uhlenbeck process, dX = -a X dt + dB.
//
// Its weights are those of fBm times x^2 / (x^2 - a^2), and it has one more mode at the pole.
#ifndef FGNFAST_DETAIL_MODEL_TERMS_FOU_HPP
#define FGNFAST_DETAIL_MODEL_TERMS_FOU_HPP

#include <algorithm>
#include <cmath>
#include <fgnfast/detail/model/terms/fgn.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The variogram at a lag of 1, by a power series or an asymptotic one. They are right to 1e-8
/// where they meet.
inline double fou_variogram_at_one(double hurst, double a) {
  const double variance = std::tgamma(2 * hurst + 1) / 2 * std::pow(a, -2 * hurst);
  double term = 0.5;
  double sum = 0;
  if (a > 18) {
    for (int k = 0; k < 18; k += 2) sum += term *= (2 * hurst - k) * (2 * hurst - k - 1) / (a * a);
    return variance * (1 - std::exp(-a) * std::pow(std::sin(pi * hurst), 2)) - sum;
  }
  for (int k = 0; term > 1e-17 * sum; k += 2) {
    sum += term;
    term *= a * a / ((2 * hurst + k + 1) * (2 * hurst + k + 2));
  }
  return sum - 2 * variance * std::pow(std::sinh(a / 2), 2);
}

/// Between nodes, the trapezoid rule misses a multiple of the residue at the pole.
inline void spread_fou(double hurst, double a, Variogram& variogram) {
  const MotionWeights motion(hurst);
  const auto density = [&](const RateNode& node) {
    return motion.of(node, -node.rate) * node.rate * node.rate /
           ((node.rate - a) * (node.rate + a));
  };
  variogram.spread(density, {2 - 2 * hurst, std::numeric_limits<double>::infinity(), a});
  const double missed = pi / 2 * motion.scale() / std::tan(pi * variogram.rates->place_of(a));
  const double own = hurst * std::tgamma(2 * hurst) * std::pow(std::sin(pi * hurst), 2);
  variogram.add_beside_nodes(Mode::at(a, (own - missed) * std::pow(a, -2 * hurst)));
}

inline Family fou_family() {
  const auto describe = [](const double* values, double step, Variogram& variogram) {
    const double hurst = values[0];
    const double a = values[1] * step;
    if (hurst == 0.5) {
      variogram.modes.push_back(Mode::at(a, 1 / (2 * a)));
      variogram.at_one = -std::expm1(-a) / (2 * a);
      return step;
    }
    // On a node two weights are infinite and cancel, so the process is interpolated across it.
    constexpr double margin = 1e-4;
    const double place = variogram.rates->place_of(a);
    const double offset = place - std::round(place);
    if (std::abs(offset) > margin) {
      spread_fou(hurst, a, variogram);
    } else {
      for (const double side : {-margin, margin}) {
        Variogram beside(*variogram.rates);
        spread_fou(hurst, a * std::exp((offset - side) * variogram.rates->step()), beside);
        variogram.add(beside, (1 + offset / side) / 2);
      }
    }
    variogram.at_one = fou_variogram_at_one(hurst, a);
    return std::pow(step, 2 * hurst);
  };
  return {"fou",
          {{"hurst", Role::exponent, 0, 1}, {"reversion", Role::rate}, {"sigma", Role::size}},
          describe,
          false};
}

}
}
}

#endif
