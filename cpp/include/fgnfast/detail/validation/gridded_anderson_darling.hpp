// The Anderson-Darling statistic without a sort.
#ifndef FGNFAST_DETAIL_VALIDATION_GRIDDED_ANDERSON_DARLING_HPP
#define FGNFAST_DETAIL_VALIDATION_GRIDDED_ANDERSON_DARLING_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/estimation/moments.hpp>
#include <fgnfast/detail/model/distributions.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A^2 = n * integral of (F_n - Phi)^2 / (Phi (1 - Phi)) dPhi, summed on a fixed grid of z.
/// A histogram stands in for the sort, which makes a thousand simulations affordable.
class GriddedAndersonDarling {
 public:
  GriddedAndersonDarling() {
    for (std::size_t edge = 0; edge < edges; ++edge) {
      const double z = (static_cast<double>(edge) + 0.5) / per_unit - reach;
      below_[edge] = normal_tail(-z);
      weight_[edge] =
          std::exp(-z * z / 2) / (std::sqrt(2 * pi) * per_unit * below_[edge] * normal_tail(z));
    }
  }

  template <class Real>
  double operator()(const Real* x, std::size_t n) const {
    const Moments moments = moments_of(x, n);
    const double scale = per_unit / moments.deviation;
    const double shift = reach * per_unit + 0.5 - moments.mean * scale;
    std::array<std::uint32_t, edges + 1> counts{};
    for (std::size_t t = 0; t < n; ++t) {
      ++counts[static_cast<std::size_t>(static_cast<int>(
          std::clamp(static_cast<double>(x[t]) * scale + shift, 0.0, double{edges})))];
    }
    double sum = 0;
    double so_far = 0;
    for (std::size_t edge = 0; edge < edges; ++edge) {
      so_far += counts[edge];
      const double excess = so_far - static_cast<double>(n) * below_[edge];
      sum += excess * excess * weight_[edge];
    }
    return sum / static_cast<double>(n);
  }

 private:
  static constexpr std::size_t edges = 1280;
  static constexpr double reach = 5;
  static constexpr double per_unit = edges / (2 * reach);

  std::array<double, edges> below_{};
  std::array<double, edges> weight_{};
};

}
}
}

#endif
