// Rolling estimates of simulated series whose H is constant.
#ifndef FGNFAST_DETAIL_ROLLING_CURVES_HPP
#define FGNFAST_DETAIL_ROLLING_CURVES_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/rolling/request.hpp>
#include <fgnfast/detail/rolling/texture.hpp>
#include <fgnfast/detail/synthesis/circulant_plan.hpp>
#include <fgnfast/detail/validation/fitted_process.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using fgnfast_detail::WindowEstimator;
using Curve = std::vector<double>;

/// Of those values that are not NaN.
inline double centre_of(const Curve& curve) {
  double sum = 0;
  double count = 0;
  for (const double hurst : curve) {
    if (std::isnan(hurst)) continue;
    sum += hurst;
    ++count;
  }
  return sum / count;
}

/// How far the curve strays from its centre.
inline double reach_of(const Curve& curve) {
  const double centre = centre_of(curve);
  double reach = 0;
  for (const double hurst : curve) reach = std::fmax(reach, std::abs(hurst - centre));
  return reach;
}

/// H in the windows at `starts` of each of `count` series, which lie back to back.
inline Curve estimate_windows(const WindowEstimator& estimator, const double* series, std::size_t n,
                              std::size_t count, const std::vector<std::size_t>& starts) {
  const std::size_t size = estimator.size;
  Curve hursts(count * starts.size());
  const std::size_t at_once = std::min(hursts.size(), ceil_div(std::size_t{1} << 19U, size));
  std::vector<double> windows(at_once * size);
  for (std::size_t first = 0; first < hursts.size(); first += at_once) {
    const std::size_t rows = std::min(at_once, hursts.size() - first);
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t k = first + row;
      std::copy_n(series + k / starts.size() * n + starts[k % starts.size()], size,
                  &windows[row * size]);
    }
    estimator.hursts_of({windows.data(), rows}, &hursts[first]);
  }
  return hursts;
}

/// Calls use(curve) for each of `count` series of exact fGn with this texture.
template <class Use>
void simulate_curves(const WindowEstimator& estimator, const Texture& texture, double hurst,
                     const std::vector<std::size_t>& starts, std::size_t count, Team team,
                     const Use& use) {
  // Any that users are unlikely to pick. With one for every H, its luck would shift all p-values.
  const std::uint64_t seed =
      0xD1B54A32D192ED03 + static_cast<std::uint64_t>(std::lround(500 * hurst));
  const std::size_t n = texture.size() + (estimator.kind == Kind::noise ? 0 : 1);
  const std::size_t at_once = std::min(count, ceil_div(std::size_t{1} << 20U, n));
  Workspace workspace;
  const CirculantPlan<float> plan(
      FittedProcess{hurst, std::nullopt}.autocorrelation(embedding_lags(texture.size()), 1, team),
      *workspace.slots(1), team);
  std::vector<double> series(at_once * n);
  for (std::size_t first = 0; first < count; first += at_once) {
    const std::size_t rows = std::min(at_once, count - first);
    plan.for_each_path(seed, first, rows, texture.size(), workspace, team,
                       [&](std::size_t row, const float* fgn, Team /*team*/) {
                         texture.apply(fgn, estimator.kind, &series[row * n]);
                       });
    const Curve hursts = estimate_windows(estimator, series.data(), n, rows, starts);
    for (std::size_t row = 0; row < rows; ++row) {
      const double* const curve = &hursts[row * starts.size()];
      use(Curve(curve, curve + starts.size()));
    }
  }
}

}
}
}

#endif
