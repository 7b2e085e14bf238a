// Lone values that are far out, and jumps of the level, found in a fit's residuals.
//
// Each leaves its own pattern in the one-step errors, which is sought by a matched filter (Chen and
// Liu 1993). The strongest is taken out first, so that its echo is not found again.
#ifndef FGNFAST_DETAIL_FIT_SURPRISES_HPP
#define FGNFAST_DETAIL_FIT_SURPRISES_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/objective.hpp>
#include <fgnfast/detail/model/distributions.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The standardised innovations that follow a spike, in a record at the usual spacing.
inline std::vector<double> spike_pattern(const StateSpace& space, const Design& design,
                                         const Spacing& spacing, Team team) {
  const std::size_t length = std::min(design.count() / 4, 24 + space.nearest.size());
  std::vector<double> values(3 * length);
  values[2 * length] = 1;
  const std::vector<double> lengths(values.size(), spacing.usual);
  const std::vector<double> errors(
      values.size(), design.error_variances().empty() ? 0 : median_of(design.error_variances()));
  const bool is_whole = spacing.is_on_grid && spacing.usual == 1;
  const Columns columns{values.size(),
                        {values.data()},
                        is_whole ? nullptr : lengths.data(),
                        spacing.is_on_grid,
                        errors[0] == 0 ? nullptr : errors.data()};
  std::vector<double> pattern(values.size());
  KalmanFilter({&space}, columns).run(team, {{1}, pattern.data()});
  return {pattern.data() + 2 * length, pattern.data() + pattern.size()};
}

/// Adds their places to the misfit. One clean Gaussian record in a hundred shows any.
inline void find_surprises(std::vector<double> e, const std::vector<double>& spike, Misfit& misfit,
                           Team team) {
  using Values = Pack<double>;
  const std::size_t n = e.size();
  std::array<std::vector<double>, 2> patterns{spike, spike};
  for (std::size_t k = 1; k < spike.size(); ++k) patterns[1][k] += patterns[1][k - 1];
  e.resize(n + spike.size() + Values::size);
  const double threshold = normal_quantile_above(0.01 / (4 * static_cast<double>(n)));
  std::array<double, 2> spread{};
  std::vector<std::pair<double, std::size_t>> suspects;
  std::vector<double> scores(n);
  for (const std::size_t kind : {0U, 1U}) {
    const double norm = std::sqrt(inner(patterns[kind], patterns[kind]));
    for (double& value : patterns[kind]) value /= norm;
    for (std::size_t t = 0; t < n; t += Values::size) {
      if (t % 65536 == 0) team.checkpoint();
      Values sum(0.0);
      for (std::size_t k = 0; k < spike.size(); ++k)
        sum = fma(Values::load(&e[t + k]), patterns[kind][k], sum);
      abs(sum).store(&scores[t], n - t);
    }
    // The median keeps outliers from hiding each other. It is uncertain in a short record, and 0
    // where most values are tied.
    std::vector<double> some;
    for (std::size_t t = 0; t < n; t += 1 + n / 2048) some.push_back(scores[t]);
    const double robust =
        1.4826 * median_of(some) * (1 + 2.5 / std::sqrt(static_cast<double>(some.size())));
    spread[kind] = std::max(
        robust, kind == 0 ? 0.1 * std::sqrt(inner(e, e) / static_cast<double>(n)) : spread[0]);
    for (std::size_t t = 0; t < n; ++t)
      if (scores[t] > threshold * spread[kind]) suspects.emplace_back(-scores[t] / spread[kind], t);
  }
  std::sort(suspects.begin(), suspects.end());
  for (const auto& [strength, t] : suspects) {
    std::array<double, 2> match{};
    for (const std::size_t kind : {0U, 1U})
      for (std::size_t k = 0; k < spike.size(); ++k) match[kind] += patterns[kind][k] * e[t + k];
    const std::size_t kind =
        t + 1 < n && std::abs(match[1]) / spread[1] > std::abs(match[0]) / spread[0] ? 1 : 0;
    if (std::abs(match[kind]) < threshold * spread[kind]) continue;
    const std::size_t length = std::min(spike.size(), n - t);
    double share = 0;
    for (std::size_t k = 0; k < length; ++k) share += patterns[kind][k] * patterns[kind][k];
    for (std::size_t k = 0; k < length; ++k) e[t + k] -= match[kind] / share * patterns[kind][k];
    // A jump just after the first value is that value.
    (kind == 0 || t <= 1 ? misfit.outliers : misfit.jumps).push_back(kind == 1 && t <= 1 ? 0 : t);
  }
  for (std::vector<std::size_t>* places : {&misfit.outliers, &misfit.jumps}) {
    std::sort(places->begin(), places->end());
    places->erase(std::unique(places->begin(), places->end()), places->end());
  }
}

}
}
}

#endif
