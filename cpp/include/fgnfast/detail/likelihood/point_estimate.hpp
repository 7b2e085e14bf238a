// The mean or the median of a profile likelihood, taken as a density of H.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_POINT_ESTIMATE_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_POINT_ESTIMATE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/interpolation.hpp>
#include <fgnfast/detail/estimation/profile_curve.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <fgnfast/likelihood_options.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// `curve` says where the likelihood has its mass.
template <class Profile>
double point_of(PointEstimate point, const Profile& profile, const ProfileCurve& curve) {
  if (point == PointEstimate::max) return curve.best().x;
  const Interval mass = curve.within(25);  // five standard errors
  const double low = std::max(mass.low, min_hurst);
  const double high = std::min(mass.high, max_hurst);
  // Nodes crowd at the ends, since beside a bound the profile bends sharply.
  const auto hurst_at = [&](double share) {
    return std::min(high, low + (high - low) * (1 - std::cos(pi * share)) / 2);
  };
  constexpr std::size_t steps = 24;
  std::array<double, steps + 1> density{};
  for (std::size_t k = 1; k < steps; ++k) {
    const double share = static_cast<double>(k) / steps;
    density[k] = std::sin(pi * share) * std::exp((curve.best().y - profile(hurst_at(share))) / 2);
  }
  constexpr std::size_t cells = 256;
  std::array<double, cells + 1> below{};
  double moment = 0;
  for (std::size_t k = 0; k < cells; ++k) {
    const double share = (static_cast<double>(k) + 0.5) / cells;
    const double weight = std::max(Stencil(share * steps, steps + 1).of(density.data()), 0.0);
    below[k + 1] = below[k] + weight;
    moment += weight * hurst_at(share);
  }
  if (!(below[cells] > 0 && std::isfinite(moment))) return curve.best().x;
  if (point == PointEstimate::mean) return moment / below[cells];
  const double half = below[cells] / 2;
  std::size_t k = 0;
  while (below[k + 1] < half) ++k;
  return hurst_at((static_cast<double>(k) + (half - below[k]) / (below[k + 1] - below[k])) / cells);
}

}
}
}

#endif
