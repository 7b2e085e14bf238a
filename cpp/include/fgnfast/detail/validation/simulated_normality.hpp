// The Anderson-Darling statistic of dependent values, ranked among those of simulated series.
#ifndef FGNFAST_DETAIL_VALIDATION_SIMULATED_NORMALITY_HPP
#define FGNFAST_DETAIL_VALIDATION_SIMULATED_NORMALITY_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/synthesis/circulant_plan.hpp>
#include <fgnfast/detail/validation/fitted_process.hpp>
#include <fgnfast/detail/validation/gridded_anderson_darling.hpp>
#include <fgnfast/detail/validation/kept_distances.hpp>
#include <fgnfast/detail/validation/pvalues.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Of exact Gaussian paths of n values. `covariance` holds embedding_lags(n) values.
inline std::vector<double> simulated_distances(const std::vector<double>& covariance, std::size_t n,
                                               std::size_t count, std::uint64_t seed, Team team) {
  Workspace workspace;
  const GriddedAndersonDarling statistic;
  std::vector<double> simulated(count);
  CirculantPlan<float>(covariance, *workspace.slots(1), team)
      .for_each_path(seed, 0, count, n, workspace, team,
                     [&](std::size_t row, const float* path, Team /*team*/) {
                       simulated[row] = statistic(path, n);
                     });
  return simulated;
}

/// A long series is compared by every so many of its points.
inline std::size_t thinning_of(std::size_t n) { return ceil_div(n, 32768); }

/// What series of n points give if they are the process.
inline const std::vector<double>& normality_simulations(FittedProcess process, std::size_t n,
                                                        fgnfast_detail::KeptDistances& known,
                                                        Team team) {
  constexpr std::uint64_t seed = 0x9E3779B97F4A7C15;  // any that users are unlikely to pick
  const std::size_t step = thinning_of(n);
  const std::size_t kept = ceil_div(n, step);
  process.hurst = hurst_to_simulate(process.hurst);
  const FarimaProcess filter = process.farima.value_or(FarimaProcess{});
  std::vector<double>& simulated =
      known[{n, process.hurst, process.farima.has_value(), filter.ar, filter.ma}];
  if (simulated.empty()) {
    simulated = simulated_distances(process.autocorrelation(embedding_lags(kept), step, team), kept,
                                    999, seed, team);
  }
  return simulated;
}

inline double normality_pvalue(const double* x, std::size_t n,
                               const std::vector<double>& simulated) {
  std::vector<double> kept;
  for (std::size_t t = 0; t < n; t += thinning_of(n)) kept.push_back(x[t]);
  const bool is_constant =
      std::all_of(kept.begin(), kept.end(), [x](double value) { return value == x[0]; });
  const double observed =
      is_constant
          ? HUGE_VAL
          : GriddedAndersonDarling()(standardised(kept.data(), kept.size()).data(), kept.size());
  const auto beyond = std::count_if(simulated.begin(), simulated.end(),
                                    [observed](double value) { return value >= observed; });
  return static_cast<double>(1 + beyond) / static_cast<double>(1 + simulated.size());
}

}
}
}

#endif
