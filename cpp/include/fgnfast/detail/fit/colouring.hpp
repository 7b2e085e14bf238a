// Records of any model at any times that it takes: the Kalman filter, run from its innovations.
#ifndef FGNFAST_DETAIL_FIT_COLOURING_HPP
#define FGNFAST_DETAIL_FIT_COLOURING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/spacing.hpp>
#include <fgnfast/detail/likelihood/kalman.hpp>
#include <fgnfast/rows.hpp>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Multiplies each row of n values by the Cholesky factor of the noise's covariance.
inline void colour(const Noise& noise, const std::vector<double>& times, Rows<double> paths,
                   std::size_t n, Team team) {
  const FitOptions options{times};
  const Grid grid(options);
  grid.require_for(noise);
  std::vector<std::size_t> rows(n);
  std::iota(rows.begin(), rows.end(), 0);
  const Spacing spacing = grid.spacing(rows, noise);
  const std::vector<double> values = noise.values();
  const Rates rates(spacing.span, spacing.is_on_grid, 1e-9);
  const auto in_units_of = [&](double unit) {
    return state_space(noise, values, rates, spacing.step, unit, spacing.is_on_grid, 1e13);
  };
  const double unit = std::sqrt(in_units_of(1).variance);
  const StateSpace space = in_units_of(unit > 0 ? unit : 1);
  team = team.for_work(32 * paths.count * n);
  parallel_for(paths.count, team, [&](std::size_t row, std::size_t member) {
    double* const path = paths.row(row, n);
    const Columns columns{
        n, {path}, spacing.lengths.empty() ? nullptr : spacing.lengths.data(), spacing.is_on_grid};
    if (unit > 0)
      KalmanFilter({&space}, columns).run(team.member(member), {{}, nullptr, path, path});
    for (std::size_t t = 0; t < n; ++t) path[t] *= unit;
    if (!std::isfinite(path[n - 1]))
      throw std::invalid_argument("the model is too smooth to be sampled at times so close");
  });
}

}
}
}

#endif
