// A likelihood taken as a density: its total, its mean and its median.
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
#include <numeric>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Of a parameter that has the range of H.
class Density {
 public:
  /// It is negligible beyond five standard errors.
  static constexpr double depth = 25;

  /// `curve` says where it has its mass, and about how low the deviance goes.
  template <class Deviance>
  Density(const Deviance& deviance, const ProfileCurve& curve)
      : range_(curve.within(depth)), least_(curve.best().y) {
    for (std::size_t k = 1; k < steps; ++k) {
      const double share = static_cast<double>(k) / steps;
      const double x = std::clamp(place_of(share), min_hurst, max_hurst);
      heights_[k] = std::sin(pi * share) * std::exp(std::min((least_ - deviance(x)) / 2, 300.0));
    }
  }

  /// -2 log of the integral.
  [[nodiscard]] double deviance() const {
    const double sum = std::accumulate(heights_.begin(), heights_.end(), 0.0);
    return least_ - 2 * std::log(sum * (range_.high - range_.low) * pi / (2 * steps) + 1e-300);
  }

  /// The mean or the median.
  [[nodiscard]] double point(PointEstimate which) const {
    constexpr std::size_t cells = 256;
    std::array<double, cells + 1> below{};
    double moment = 0;
    for (std::size_t k = 0; k < cells; ++k) {
      const double share = (static_cast<double>(k) + 0.5) / cells;
      const double weight = std::max(Stencil(share * steps, steps + 1).of(heights_.data()), 1e-300);
      below[k + 1] = below[k] + weight;
      moment += weight * place_of(share);
    }
    const double half = below[cells] / 2;
    std::size_t k = 0;
    while (below[k + 1] < half) ++k;
    const double middle =
        (static_cast<double>(k) + (half - below[k]) / (below[k + 1] - below[k])) / cells;
    return std::clamp(which == PointEstimate::mean ? moment / below[cells] : place_of(middle),
                      min_hurst, max_hurst);
  }

 private:
  static constexpr std::size_t steps = 24;

  /// Nodes crowd at the ends, since beside a bound a deviance bends sharply.
  [[nodiscard]] double place_of(double share) const {
    return range_.low + (range_.high - range_.low) * (1 - std::cos(pi * share)) / 2;
  }

  Interval range_;
  double least_;
  std::array<double, steps + 1> heights_{};
};

}
}
}

#endif
