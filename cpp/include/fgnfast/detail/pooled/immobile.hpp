// Tracks that only jitter about one place.
#ifndef FGNFAST_DETAIL_POOLED_IMMOBILE_HPP
#define FGNFAST_DETAIL_POOLED_IMMOBILE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/pooled/residual_tests.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The deviance with a variance of its own, of at most `most`, whose logarithm is uniform over ten
/// units (Laplace's approximation).
inline double own_scale_deviance(const Terms& terms, double most = HUGE_VAL) {
  return terms.deviance(std::min(terms.best_variance(), most)) +
         std::log(terms.freedom * 100 / (4 * pi));
}

/// For each member, how much likelier it is as jitter than as a moving track of any speed.
///
/// Jitter has the size of the measurement error, or any up to half the size of a typical step.
inline std::vector<double> odds_of_jitter(PoolWhitener& whitener, const PoolState& state) {
  std::vector<double> sorted = state.variances;
  std::sort(sorted.begin(), sorted.end());
  const double typical = sorted[sorted.size() / 2] + state.error_variance;
  const double most = std::max(typical / 4, state.error_variance);
  whitener.run(state.hurst, state.error_variance / typical);
  std::vector<double> odds;
  for (std::size_t i = 0; i < state.deviances.size(); ++i)
    odds.push_back(std::min(state.deviances[i], own_scale_deviance(whitener.terms()[i])));
  whitener.run(state.hurst, 1);
  for (std::size_t i = 0; i < odds.size(); ++i) {
    const Terms& terms = whitener.terms()[i];
    const auto against = [&](double still) {
      return std::exp(std::min((odds[i] - still) / 2, 300.0));
    };
    const double as_error =
        state.error_variance > 0 ? against(terms.deviance(state.error_variance)) : 0;
    odds[i] = (as_error + against(own_scale_deviance(terms, most))) / 2;
  }
  return odds;
}

/// Fits the share of immobile tracks. If that is significant, those members are immobile that more
/// likely are than not.
inline std::vector<bool> are_immobile(PoolWhitener& whitener, const PoolState& state) {
  const std::vector<double> odds = odds_of_jitter(whitener, state);
  const auto deviance = [&](double share) {
    double total = 0;
    for (const double own : odds) total -= 2 * std::log(1 - share + share * own);
    return total;
  };
  const auto count = static_cast<double>(odds.size());
  const Minimum best = minimise(deviance, 0.5 / count, 1 - 0.5 / count, 0.1 / count);
  const bool has_any = normal_tail(std::sqrt(std::max(-best.value, 0.0))) < alarm_level;
  std::vector<bool> immobile;
  immobile.reserve(odds.size());
  for (const double own : odds)
    immobile.push_back(has_any && best.argument * own > 1 - best.argument);
  return immobile;
}

}
}
}

#endif
