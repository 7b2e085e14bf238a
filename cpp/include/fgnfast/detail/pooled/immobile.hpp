// Tracks that only jitter about one place.
#ifndef FGNFAST_DETAIL_POOLED_IMMOBILE_HPP
#define FGNFAST_DETAIL_POOLED_IMMOBILE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/pooled/residual_tests.hpp>
#include <numeric>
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

/// A track may be immobile; or move as the fit says, or so on a scale of its own; or move at one of
/// two speeds that the error nearly hides.
using Motions = std::array<double, 5>;

/// For each member, its likelihood in each case, over the largest.
///
/// Jitter has the size of the measurement error, or any up to half the size of a typical step.
inline std::vector<Motions> likelihoods_of_motion(PoolWhitener& whitener, const PoolState& state) {
  std::vector<double> sorted = state.variances;
  std::sort(sorted.begin(), sorted.end());
  const double error = state.error_variance;
  const double typical = sorted[sorted.size() / 2] + error;
  std::vector<Motions> all;
  all.reserve(sorted.size());
  whitener.run(state.hurst, error / typical);
  for (std::size_t i = 0; i < sorted.size(); ++i)
    all.push_back({0, state.moving_deviances[i], own_scale_deviance(whitener.terms()[i]), HUGE_VAL,
                   HUGE_VAL});
  for (std::size_t k = 3; k < 5 && error > 0; ++k) {
    const double share = k == 3 ? 0.8 : 0.5;
    whitener.run(state.hurst, share);
    for (std::size_t i = 0; i < all.size(); ++i)
      all[i][k] = whitener.terms()[i].deviance(error / share);
  }
  whitener.run(state.hurst, 1);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Terms& terms = whitener.terms()[i];
    Motions& own = all[i];
    own[0] = own_scale_deviance(terms, std::max(typical / 4, error));
    if (error > 0) own[0] = std::min(own[0], terms.deviance(error)) + std::log(4);
    const double least = *std::min_element(own.begin(), own.end());
    for (double& deviance : own) deviance = std::exp(std::max((least - deviance) / 2, -600.0));
  }
  return all;
}

inline double chance_of(const Motions& likelihoods, const Motions& shares) {
  return std::inner_product(likelihoods.begin(), likelihoods.end(), shares.begin(), 0.0);
}

/// Fits the share of each case by expectation and maximisation, from `shares`, in which 0 stays 0.
/// `known` more tracks are immobile. Returns the deviance.
inline double fit_motions(const std::vector<Motions>& all, double known, Motions& shares) {
  for (int round = 0; round < 30; ++round) {
    Motions counts{known};
    for (const Motions& own : all) {
      const double per_chance = 1 / chance_of(own, shares);
      for (std::size_t k = 0; k < counts.size(); ++k) counts[k] += shares[k] * own[k] * per_chance;
    }
    for (std::size_t k = 0; k < counts.size(); ++k)
      shares[k] = counts[k] / (static_cast<double>(all.size()) + known);
  }
  double deviance = 0;
  for (const Motions& own : all) deviance -= 2 * std::log(chance_of(own, shares));
  return deviance;
}

/// If there is good evidence of any, those members are immobile that more likely are than not.
/// `known` have been found before.
inline std::vector<bool> are_immobile(PoolWhitener& whitener, const PoolState& state,
                                      std::size_t known) {
  const std::vector<Motions> all = likelihoods_of_motion(whitener, state);
  Motions moving{0, 0.97, 0.01, 0.01, 0.01};
  Motions shares{0.01, 0.96, 0.01, 0.01, 0.01};
  const double gain =
      fit_motions(all, 0, moving) - fit_motions(all, static_cast<double>(known), shares);
  const bool has_any = known > 0 || normal_tail(std::sqrt(std::max(gain, 0.0))) < alarm_level;
  std::vector<bool> immobile;
  immobile.reserve(all.size());
  for (const Motions& own : all)
    immobile.push_back(has_any && shares[0] * own[0] > chance_of(own, shares) / 2);
  return immobile;
}

}
}
}

#endif
