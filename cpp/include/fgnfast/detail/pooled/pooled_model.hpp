// From a pool to its estimates.
#ifndef FGNFAST_DETAIL_POOLED_POOLED_MODEL_HPP
#define FGNFAST_DETAIL_POOLED_POOLED_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/pooled/displacements.hpp>
#include <fgnfast/detail/pooled/immobile.hpp>
#include <fgnfast/detail/pooled/jumps.hpp>
#include <fgnfast/detail/pooled/pooled_fit.hpp>
#include <fgnfast/detail/pooled/residual_tests.hpp>
#include <fgnfast/detail/pooled/shared_signal.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Moves the immobile members' places to `immobile`, unless all are. Returns whether it did.
inline bool drop_immobile(const std::vector<bool>& is_immobile, Members& members,
                          std::vector<std::size_t>& immobile) {
  const auto count =
      static_cast<std::size_t>(std::count(is_immobile.begin(), is_immobile.end(), true));
  if (count == 0 || count == members.size()) return false;
  Members moving;
  for (std::size_t i = 0; i < members.size(); ++i)
    is_immobile[i] ? immobile.push_back(members[i].place) : moving.push_back(members[i]);
  members = std::move(moving);
  return true;
}

inline void describe_pool(PoolWhitener& whitener, PooledFit& fit, PoolState state,
                          PooledEstimate& result) {
  const Setting& setting = whitener.setting();
  const PoolTests tests = ResidualTests(whitener).run(state);
  const std::vector<double> drift = whitener.drift();
  const SharedSignal signal = shared_signal(whitener);
  // A constant drift is a shared signal too, but one that can be fitted.
  const bool has_drift = tests.no_drift < alarm_level;
  const bool has_signal = !has_drift && signal.pvalue < alarm_level;
  result.jumps = series_with_jumps(whitener);
  // Each may be the cause of those after it.
  for (const auto& [is_found, finding] :
       {std::pair{has_drift, PooledFinding::drift},
        std::pair{has_signal, PooledFinding::shared_signal},
        std::pair{!result.jumps.empty(), PooledFinding::jumps},
        std::pair{tests.same_axes < alarm_level, PooledFinding::unequal_axes},
        std::pair{tests.same_scale < alarm_level, PooledFinding::mixed_scales},
        std::pair{tests.same_hurst < alarm_level, PooledFinding::mixed_hurst}}) {
    if (is_found) result.findings.push_back(finding);
  }
  if (!result.findings.empty()) fit.widen(has_signal ? signal.widening : 1);
  if (setting.options.point != PointEstimate::max) state = fit.at(fit.point());
  result.displacements = DisplacementSums(whitener.members(), setting, state, drift).means();
  if (tests.shape < alarm_level) {
    result.findings.push_back(DisplacementSums::bends_up(result.displacements)
                                  ? PooledFinding::bends_up
                                  : PooledFinding::bends_down);
  }
  static_cast<Estimate&>(result) = fit.estimate(state);
  result.fit_pvalue = tests.shape;
  result.heterogeneity_pvalue = tests.same_hurst;
  result.series = whitener.members().size();
  result.error_standard_deviation =
      setting.options.known_error > 0
          ? setting.options.known_error
          : std::sqrt(state.error_variance / errors_a_value(setting.options.kind)) * setting.scale;
  for (std::size_t a = 0; setting.options.drift && a < setting.axes; ++a)
    result.drift.push_back((setting.drift_taken[a] + drift[a] * setting.scale) / setting.frame);
}

inline PooledEstimate estimate_pool(const Pool& pool, Team team) {
  if (pool.members.empty()) {
    throw std::invalid_argument(pool.constant.empty()
                                    ? "no series has the 3 points that are needed"
                                    : "every series is constant, so there is no Hurst parameter");
  }
  PooledEstimate result{};
  result.too_short = pool.too_short;
  result.immobile = pool.constant;
  Members members = pool.members;
  Setting setting = pool.setting;
  // Immobile tracks distort the fit that finds them, so more may show once the first have gone.
  for (int round = 0;; ++round) {
    setting.options.own_scales = setting.options.own_scales && members.size() > 1;
    PoolWhitener whitener(members, setting, team);
    PooledFit fit(whitener);
    PoolState state = fit.at(fit.best_hurst());
    if (round < 3 && !setting.is_noise() && members.size() > 1 &&
        drop_immobile(are_immobile(whitener, state, pool.members.size() - members.size()), members,
                      result.immobile))
      continue;
    describe_pool(whitener, fit, std::move(state), result);
    std::sort(result.immobile.begin(), result.immobile.end());
    return result;
  }
}

/// `results` has an entry for each of the caller's series, and those of the members are set.
inline void estimate_members(const Pool& pool, Team team, std::vector<Estimate>& results) {
  parallel_for(pool.members.size(), team, [&](std::size_t i, std::size_t thread) {
    const Members one{pool.members[i]};
    PoolWhitener whitener(one, pool.setting, team.member(thread));
    PooledFit fit(whitener);
    results[one[0].place] = fit.estimate(fit.at(fit.point()));
  });
}

}
}
}

#endif
