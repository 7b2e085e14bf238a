// Fractional Gaussian noise and its running sum, fractional Brownian motion.
//
// In the variogram of the motion, lag^2H / 2, the weight of a rate x is H / Gamma(1 - 2H) x^(-1-2H)
// dx.
#ifndef FGNFAST_DETAIL_MODEL_TERMS_FGN_HPP
#define FGNFAST_DETAIL_MODEL_TERMS_FGN_HPP

#include <algorithm>
#include <cmath>
#include <fgnfast/detail/model/family.hpp>
#include <fgnfast/detail/model/modes.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Of standard fBm, for a unit of log rate.
class MotionWeights {
 public:
  explicit MotionWeights(double hurst)
      : power_(-2 * hurst), scale_(hurst * (1 - 2 * hurst) / std::tgamma(2 - 2 * hurst)) {}

  [[nodiscard]] double scale() const { return scale_; }
  /// Times e^`exponent`.
  [[nodiscard]] double of(const RateNode& node, double exponent = 0) const {
    return scale_ * std::exp(power_ * node.log_rate + exponent);
  }

 private:
  double power_;
  double scale_;
};

inline Family fgn_family() {
  const auto describe = [](const double* values, double /*step*/, Variogram& variogram) {
    const double hurst = values[0];
    variogram.at_one = -2 * std::expm1((2 * hurst - 2) * ln_2);
    const auto density = [motion = MotionWeights(hurst)](const RateNode& node) {
      return -motion.of(node, 2 * node.log_loss);
    };
    if (hurst != 0.5) variogram.spread(density, {2 - 2 * hurst, 2 * hurst});
    return 1.0;
  };
  return {"fgn", {{"hurst", Role::exponent, 0, 1}, {"std", Role::size}}, describe, true};
}

inline Family fbm_family() {
  const auto describe = [](const double* values, double step, Variogram& variogram) {
    const double hurst = values[0];
    const double exposure = values[2];
    variogram.at_one = exposed_variance(hurst, exposure, 1) / 2;
    // A mean over the exposure multiplies a weight by (sinh(x / 2) / (x / 2))^2.
    const auto density = [exposure, motion = MotionWeights(hurst)](const RateNode& node) {
      const double x = node.rate * exposure;
      return motion.of(node, x - node.rate) * (x < 1e-100 ? 1 : std::pow(std::expm1(-x) / x, 2));
    };
    if (hurst == 0.5) {
      variogram.walk = 0.5;
      variogram.is_stationary = false;
    } else {
      variogram.spread(density, {-2 * hurst, 2 + 2 * hurst});
    }
    return std::pow(step, 2 * hurst);
  };
  return {"fbm",
          {{"hurst", Role::exponent, 0, 1}, {"std", Role::size}, {"exposure", Role::setting, 0, 1}},
          describe,
          false};
}

}
}
}

#endif
