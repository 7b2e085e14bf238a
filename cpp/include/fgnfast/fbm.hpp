// Fractional Brownian motion: the running sum of fGn.
#ifndef FGNFAST_FBM_HPP
#define FGNFAST_FBM_HPP

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/synthesizer.hpp>
#include <limits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

/// The standard deviation at the time `length`.
template <class Real>
double checked_spread(double hurst, double length) {
  if (!(length > 0) || std::isinf(length)) reject("length must be positive and finite", length);
  const double spread = std::pow(length, checked_hurst(hurst));
  if (spread > static_cast<double>(std::numeric_limits<Real>::max()) / 40)
    reject("length is so large that the path would overflow the output type", length);
  return spread;
}

}

/// Turns unit fGn in path[1] ... path[n] into fBm at n + 1 even times from 0 to `length`.
template <class Real>
void integrate_noise(Real* path, std::size_t n, double hurst, double length = 1) {
  const double spread = detail::checked_spread<Real>(hurst, length);
  const double scale = spread * std::pow(static_cast<double>(n), -hurst);
  double sum = 0;  // double even for float paths, whose rounding would otherwise pile up
  path[0] = 0;
  for (std::size_t t = 1; t <= n; ++t) {
    sum += static_cast<double>(path[t]);
    path[t] = static_cast<Real>(scale * sum);
  }
}

/// n + 1 points from 0, with variance t^2H at time t.
template <class Real = double, Method NoiseMethod = Method::exact>
std::vector<Real> fbm(std::size_t n, double hurst, std::uint64_t seed, double length = 1,
                      const Execution& execution = {}) {
  static_assert(NoiseMethod != Method::paxson, "its running sum returns to 0, as a bridge does");
  Synthesizer<Real> synthesizer(n, hurst, seed, {NoiseMethod}, execution);
  std::vector<Real> path(n + 1);
  synthesizer.sample(path.data() + 1, 1, execution);
  integrate_noise(path.data(), n, hurst, length);
  return path;
}

}
}

#endif
