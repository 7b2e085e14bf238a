// The periodogram, on the scale of the spectrum.
#ifndef FGNFAST_PERIODOGRAM_HPP
#define FGNFAST_PERIODOGRAM_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <fgnfast/estimator.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// |X[j]|^2 / n at the frequencies 2 pi j / n, for j = 1 ... (n - 1) / 2. For fGn its expectation
/// is close to the variance times the spectrum.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
std::vector<double> periodogram(const Range& x, const Execution& execution = {}) {
  SeriesView series(x);
  const std::size_t n = series.size();
  const detail::Team team(execution);
  detail::Scratch scratch;
  const detail::Ordinates ordinates =
      detail::PeriodogramPlan(detail::checked_points(n, min_periodogram_points), team)
          .compute(series.doubles(), scratch, team);
  std::vector<double> power(ordinates.values, ordinates.values + ordinates.count);
  if (ordinates.exponent == 0) return power;
  for (double& value : power) {
    const double scaled = value;
    value = std::ldexp(scaled, 2 * ordinates.exponent);
    if (std::isinf(value) || (value == 0 && scaled != 0)) {
      throw std::invalid_argument(
          "the squares of x are out of range for a periodogram: rescale it");
    }
  }
  return power;
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
std::vector<double> periodogram(Pointer&& x, std::size_t n, const Execution& execution = {}) {
  return periodogram(SeriesView(x, n), execution);
}

}
}

#endif
