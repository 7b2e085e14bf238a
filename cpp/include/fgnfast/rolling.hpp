// An estimate of H for each window of a series.
#ifndef FGNFAST_ROLLING_HPP
#define FGNFAST_ROLLING_HPP

#include <cstddef>
#include <fgnfast/estimator.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Window k holds the plan's size() values from x[k * step]. One that cannot be used, since it is
/// constant or holds NaN, gets NaN. No window is copied.
template <class Result>
std::vector<Result> rolling(Estimator<Result>& plan, const double* x, std::size_t n,
                            std::size_t step = 1, const Execution& execution = {}) {
  if (step == 0) throw std::invalid_argument("step must be at least 1, got 0");
  std::vector<Result> results((detail::checked_points(n, plan.size()) - plan.size()) / step + 1);
  plan.estimate_usable({x, results.size(), step}, results.data(), plan.workspace(), execution);
  return results;
}

}
}

#endif
