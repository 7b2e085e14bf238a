// The filter behind Stream and Method::causal.
#ifndef FGNFAST_STREAM_FILTER_HPP
#define FGNFAST_STREAM_FILTER_HPP

#include <algorithm>
#include <fgnfast/detail/model/fgn_filter.hpp>
#include <fgnfast/detail/synthesis/causal_sampler.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// With white noise e: x = gain e + sum of weight[i] s[i], and then s[i] += e - decay[i] s[i].
/// Each of `decay` and `weight` is a `Modes`, an array of `modes` numbers.
struct StreamFilter : detail::FgnFilter {
  /// For H from min_hurst to max_hurst.
  explicit StreamFilter(double hurst) : FgnFilter(hurst) {}

  /// The states' stationary distribution, from `modes` independent standard Gaussians.
  [[nodiscard]] __attribute__((noinline)) Modes stationary_state(const double* gaussians) const {
    detail::StationaryStart<double>::FourStates states;
    detail::StationaryStart<double>(*this, detail::KeptModes(*this)).draw({gaussians, 0}, states);
    Modes state;
    std::copy_n(states.begin(), modes, state.begin());
    return state;
  }
};

}
}

#endif
