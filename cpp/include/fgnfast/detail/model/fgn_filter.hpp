// The causal filter whose output is fGn.
#ifndef FGNFAST_DETAIL_MODEL_FGN_FILTER_HPP
#define FGNFAST_DETAIL_MODEL_FGN_FILTER_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/mixture.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/estimate.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline double checked_filter_hurst(double hurst,
                                   const char* purpose = "a stream or the causal method") {
  if (!(hurst >= min_hurst && hurst <= static_cast<float>(max_hurst)))  // which rounds up
    reject("hurst must be from " + as_text(min_hurst) + " to " + as_text(max_hurst) + " for " +
               purpose,
           hurst);
  return hurst;
}

/// r(k) = H (2H - 1) / Gamma(2 - 2H) * integral of y^(-1-2H) (1 - e^-y)^2 e^(-(k-1)y) dy
inline Mixture fgn_mixture(double hurst) {
  return {hurst * (2 * hurst - 1) / std::tgamma(2 - 2 * hurst), 1 - 2 * hurst,
          [hurst](double rate, double decay) { return std::pow(rate, -2 * hurst) * decay * decay; },
          Mixture::tail(0, -2 * hurst), Past::stationary};
}

struct FgnFilter : ExponentialFilter {
  // Never inlined, so that every caller gets the same bits.
  __attribute__((noinline)) explicit FgnFilter(double hurst)
      : ExponentialFilter(unscaled(fgn_mixture(checked_filter_hurst(hurst)))) {
    using Values = Pack<double, 2>;
    Values variance(0.0);
    for (std::size_t i = 0; i < modes; i += Values::size) {
      const Values own = Values::load(&decay[i]);
      for (std::size_t j = 0; j < modes; ++j)
        variance =
            variance + Values::load(&weight[i]) * weight[j] / joint_decay(own, Values(decay[j]));
    }
    gain = 1 / std::sqrt(1 + variance.sum());
    for (double& each : weight) each *= gain;
  }

 private:
  static ExponentialFilter unscaled(const Mixture& mixture) {
    return mixture.filter(1 - mixture.at_lag_one());
  }
};

}
}
}

#endif
