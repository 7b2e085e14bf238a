// The minimum of a smooth deviance of up to three parameters, each of about unit size.
#ifndef FGNFAST_DETAIL_ESTIMATION_NEWTON_HPP
#define FGNFAST_DETAIL_ESTIMATION_NEWTON_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/normal_equations.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using NewtonPoint = std::array<double, 3>;

/// Newton's equations at `x`, where the deviance is `middle`, from differences.
template <class Deviance>
NormalEquations newton_equations(const Deviance& deviance, std::size_t size, const NewtonPoint& x,
                                 double middle) {
  constexpr double step = 0.01;
  const auto moved = [](NewtonPoint from, std::size_t k, double by) {
    from[k] += by;
    return from;
  };
  NormalEquations equations{size};
  NewtonPoint above{};
  for (std::size_t a = 0; a < size; ++a) {
    above[a] = deviance(moved(x, a, step));
    const double below = deviance(moved(x, a, -step));
    equations.right[a] = (below - above[a]) / (2 * step);
    equations.matrix[a][a] = (above[a] + below - 2 * middle) / (step * step);
    for (std::size_t b = 0; b < a; ++b) {
      const double both = deviance(moved(moved(x, a, step), b, step));
      equations.matrix[a][b] = (both - above[a] - above[b] + middle) / (step * step);
    }
  }
  return equations;
}

/// Moves the first `size` entries of `x` there, and returns the deviance. A step that is too long
/// or does not descend is damped (Marquardt 1963).
template <class Deviance>
double minimise_by_newton(const Deviance& deviance, std::size_t size, NewtonPoint& x) {
  double least = deviance(x);
  for (int round = 0; round < 50; ++round) {
    const NormalEquations plain = newton_equations(deviance, size, x, least);
    const double before = least;
    for (int attempt = 0; attempt < 12 && least == before; ++attempt) {
      const double damping = attempt == 0 ? 0 : 0.003 * std::pow(4, attempt);
      NormalEquations damped = plain;
      for (std::size_t a = 0; a < size; ++a)
        damped.matrix[a][a] += damping * (1 + std::abs(plain.matrix[a][a]));
      const NormalEquations::Row step = damped.solve();
      NewtonPoint next = x;
      double promise = 0;
      bool is_sound = true;
      for (std::size_t a = 0; a < size; ++a) {
        next[a] += step[a];
        promise += step[a] * plain.right[a] / 2;
        is_sound = is_sound && std::abs(step[a]) < 2 && (step[a] != 0 || plain.right[a] == 0);
      }
      if (!is_sound) continue;
      if (const double found = deviance(next); found < least) {
        least = found;
        x = next;
      }
      if (promise < 1e-3) return least;
    }
    if (least == before) break;
  }
  return least;
}

}
}
}

#endif
