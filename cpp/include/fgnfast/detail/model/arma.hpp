// The short-range part of FARIMA: x[t] = sum of ar[k] x[t-1-k] + e[t] + sum of ma[k] e[t-1-k].
#ifndef FGNFAST_DETAIL_MODEL_ARMA_HPP
#define FGNFAST_DETAIL_MODEL_ARMA_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/simd/pack.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Whether every mode of the recursion with coefficients sign * a[k] decays faster than radius^t.
/// Levinson's recursion backwards: all partial correlations must lie inside (-1, 1).
inline bool decays_within(std::vector<double> a, double radius, double sign = 1) {
  for (std::size_t k = 0; k < a.size(); ++k)
    a[k] *= sign / std::pow(radius, static_cast<double>(k + 1));
  while (!a.empty()) {
    const double partial = a.back();
    if (!(std::abs(partial) < 1)) return false;
    a.pop_back();
    const std::vector<double> longer = a;
    for (std::size_t k = 0; k < a.size(); ++k) {
      a[k] = (longer[k] + partial * longer[a.size() - 1 - k]) / (1 - partial * partial);
    }
  }
  return true;
}

/// Steps of a filter between two checkpoints: a few milliseconds with the most coefficients.
inline constexpr std::size_t filter_run = 4096;

/// Runs the AR recursion over x[first ... end), which goes on from the values before it.
inline void continue_ar(const std::vector<double>& ar, double* x, std::size_t first,
                        std::size_t end) {
  for (std::size_t t = first; t < end; ++t) {
    double sum = x[t];
    for (std::size_t k = std::min(t, ar.size()); k-- > 0;) sum += ar[k] * x[t - 1 - k];
    x[t] = sum;
  }
}

/// In place, starting from rest.
inline void filter_arma(const std::vector<double>& ar, const std::vector<double>& ma, double* x,
                        std::size_t n, Team team) {
  using Values = Pack<double>;
  std::size_t end = ma.empty() ? 0 : n;
  for (; end >= ma.size() + Values::size; end -= Values::size) {
    if (end % filter_run < Values::size) team.checkpoint();
    double* const first = x + end - Values::size;
    Values sum = Values::load(first);
    for (std::size_t k = 0; k < ma.size(); ++k) sum = fma(Values::load(first - 1 - k), ma[k], sum);
    sum.store(first);
  }
  for (std::size_t t = end; t-- > 0;) {
    for (std::size_t k = 0; k < std::min(t, ma.size()); ++k) x[t] += ma[k] * x[t - 1 - k];
  }
  // The last value stays in a register: reading it back would double the time of each step.
  const double nearest = ar.empty() ? 0 : ar[0];
  double last = 0;
  for (std::size_t first = ar.empty() ? n : 0; first < n; first += filter_run) {
    team.checkpoint();
    for (std::size_t t = first; t < std::min(n, first + filter_run); ++t) {
      double sum = x[t];
      for (std::size_t k = std::min(t, ar.size()); k > 1; --k) sum += ar[k - 1] * x[t - k];
      x[t] = last = sum + nearest * last;
    }
  }
}

/// After how many steps the filter has forgotten its start, to rounding: the response is down to
/// 1e-9 by half way. This rule decides seeded output, so it must never change.
inline std::size_t settling_time(const std::vector<double>& ar, const std::vector<double>& ma,
                                 Team team) {
  if (ar.empty()) return ma.size();
  // The response is made a run at a time, after the last values of the run before.
  std::vector<double> window(ar.size() + filter_run);
  double* const response = window.data() + ar.size();
  response[0] = 1;
  double total = 0;
  std::size_t done = 0;
  for (std::size_t length = 32; length <= (std::size_t{1} << 24U); length *= 2) {
    const double early = total;
    double late = 0;
    while (done < length) {
      team.checkpoint();
      const std::size_t run = std::min(filter_run, length - done);
      continue_ar(ar, window.data(), ar.size(), ar.size() + run);
      for (std::size_t t = 0; t < run; ++t) {
        total += std::abs(response[t]);
        late += std::abs(response[t]);
      }
      std::copy_n(window.data() + run, ar.size(), window.data());
      std::fill_n(response, run, 0.0);
      done += run;
    }
    if (length >= 4 * ar.size() && late <= 1e-9 * early) return length + ma.size();
  }
  throw std::invalid_argument("ar is too close to a unit root: its memory exceeds 2^24 steps");
}

}
}
}

#endif
