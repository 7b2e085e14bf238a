// Minimisation in one variable without derivatives (Brent 1973, chapter 5).
#ifndef FGNFAST_DETAIL_ESTIMATION_BRENT_HPP
#define FGNFAST_DETAIL_ESTIMATION_BRENT_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/minimum.hpp>
#include <limits>
#include <optional>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Probe {
  double x;
  double y;
};

/// The step from `best` to the vertex of the parabola through three probes; NaN or infinite if
/// they lie on a line.
inline double step_to_vertex(Probe best, Probe second, Probe third) {
  const double a = (best.x - second.x) * (best.y - third.y);
  const double b = (best.x - third.x) * (best.y - second.y);
  return ((best.x - third.x) * b - (best.x - second.x) * a) / (2 * (a - b));
}

/// The interval known to hold the minimum, and the three lowest probes.
struct Bracket {
  double low;
  double high;
  Probe best;
  Probe second;
  Probe third;

  void absorb(Probe probe) {
    if (probe.y <= best.y) {
      (probe.x < best.x ? high : low) = best.x;
      third = second;
      second = best;
      best = probe;
      return;
    }
    (probe.x < best.x ? low : high) = probe.x;
    if (probe.y <= second.y || second.x == best.x) {
      third = second;
      second = probe;
    } else if (probe.y <= third.y || third.x == best.x || third.x == second.x) {
      third = probe;
    }
  }
};

template <class Function>
Minimum minimise(const Function& function, double lower, double upper, double tolerance = 1e-7,
                 std::optional<Guess> guess = std::nullopt) {
  constexpr double golden = 0.3819660112501051;
  if (!(lower < upper) || !std::isfinite(upper - lower)) {
    throw std::invalid_argument("the bounds must be finite, with lower < upper");
  }
  if (!(tolerance > 0) || std::isinf(tolerance))
    reject("tolerance must be positive and finite", tolerance);
  std::size_t evaluations = 0;
  const auto probe = [&](double x) {
    ++evaluations;
    const double y = function(x);
    if (std::isnan(y)) reject("the function to minimise is NaN at an argument", x);
    return Probe{x, y};
  };
  const double reach = guess ? std::min(guess->reach, (upper - lower) / 8) : 0;
  const Probe first =
      probe(guess ? std::clamp(guess->argument, lower + 2 * reach, upper - 2 * reach)
                  : lower + golden * (upper - lower));
  Bracket bracket{lower, upper, first, first, first};
  if (reach > 0) {  // a step each way, or two steps downhill, gives the first parabola
    bracket.absorb(probe(first.x + reach));
    bracket.absorb(probe(first.x + (bracket.best.x == first.x ? -reach : 1.9 * reach)));
  }
  double step = reach > 0 ? upper - lower : 0;
  double earlier_step = step;
  for (;;) {
    const double x = bracket.best.x;
    const double least_step =
        tolerance / 2 + 4 * std::numeric_limits<double>::epsilon() * std::abs(x);
    const double room_below = x - bracket.low;
    const double room_above = bracket.high - x;
    if (std::max(room_below, room_above) <= 2 * least_step) break;
    const double wider_side = room_above > room_below ? room_above : -room_below;
    const double vertex = step_to_vertex(bracket.best, bracket.second, bracket.third);
    // The parabola is trusted only while its steps keep halving and stay inside the bracket.
    if (std::abs(earlier_step) > least_step && std::abs(vertex) < std::abs(earlier_step) / 2 &&
        vertex > -room_below && vertex < room_above) {
      const bool crowds_edge = std::min(room_below + vertex, room_above - vertex) < 2 * least_step;
      earlier_step = step;
      step = crowds_edge ? std::copysign(least_step, wider_side) : vertex;
    } else {
      earlier_step = wider_side;
      step = golden * wider_side;
    }
    bracket.absorb(probe(x + std::copysign(std::max(std::abs(step), least_step), step)));
  }
  // The search never lands on a bound, so one that it has not ruled out is tried last.
  for (const double bound : {lower, upper}) {
    if (bound != bracket.low && bound != bracket.high) continue;
    const Probe edge = probe(bound);
    if (edge.y <= bracket.best.y) return {bound, edge.y, true, evaluations};
  }
  return {bracket.best.x, bracket.best.y, false, evaluations};
}

}
}
}

#endif
