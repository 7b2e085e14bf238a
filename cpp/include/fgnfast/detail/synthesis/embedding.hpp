// Finds a circulant embedding of any covariance that has no negative eigenvalue.
//
// A path of n values fixes only the first n lags, so the rest are free. The last lag is held first,
// which is valid for any convex covariance. Failing that, the lags go on as those of the
// autoregression that they define. That is a covariance if they are one, so its embedding is valid
// once it has faded. Every constant here decides seeded output.
#ifndef FGNFAST_DETAIL_SYNTHESIS_EMBEDDING_HPP
#define FGNFAST_DETAIL_SYNTHESIS_EMBEDDING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fft/toeplitz.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/synthesis/circulant_plan.hpp>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Embedding {
 public:
  /// From the correlations at the lags below n.
  Embedding(std::vector<double> correlation, Scratch& scratch, Team team)
      : lags(std::move(correlation)) {
    const std::size_t n = lags.size();
    lags.resize(embedding_lags(n), lags.back());
    double shortfall = shortfall_of(scratch, team);
    if (shortfall == 0) return;
    std::size_t size = lags.size();
    lags.resize(n);
    const std::vector<double> weights = autoregression(team);
    const std::size_t most =
        weights.empty() ? 0 : n + std::min(most_added, most_work / weights.size());
    for (; size <= most; size = 2 * size - 1) {
      while (lags.size() < size) {
        if (lags.size() % 1024 == 0) team.checkpoint();
        const double next =
            sum_of_products(weights.data(), &lags[lags.size() - weights.size()], weights.size());
        lags.push_back(flushed(next));
      }
      shortfall = std::min(shortfall, shortfall_of(scratch, team));
      if (shortfall == 0) return;
    }
    throw std::invalid_argument(
        "autocovariance has no valid circulant embedding: all that were tried, of up to " +
        std::to_string(std::max(lags.size(), embedding_lags(n))) +
        " lags, have a negative eigenvalue. " +
        (weights.size() + 1 < n ? "It may not be a covariance, or it has" : "It has") +
        " a cycle or a smooth part that does not fade within its " + std::to_string(n) +
        " lags. Give more lags and keep the start of each path" +
        (shortfall < 0.1
             ? ", or add white noise by multiplying lag 0 by 1 + " + as_text(1.1 * shortfall, 2)
             : ", or draw a cycle apart and add it"));
  }

  /// Half of the circulant's first row, and one more.
  std::vector<double> lags;

 private:
  /// Eigenvalues down to minus this count as rounding. No correlation then moves by more.
  static constexpr double rounding = 1e-9;
  /// These keep a refusal to a few seconds and 100 MB.
  static constexpr std::size_t most_order = std::size_t{1} << 15U;
  static constexpr std::size_t most_added = std::size_t{1} << 20U;
  static constexpr std::size_t most_work = std::size_t{1} << 33U;

  /// Subnormal numbers are slow.
  static double flushed(double value) { return std::abs(value) < 1e-100 ? 0 : value; }

  /// The size of the lowest eigenvalue, if it is negative beyond rounding, and otherwise 0.
  [[nodiscard]] double shortfall_of(Scratch& scratch, Team team) const {
    const auto [least, most] = Convolution::symmetric(lags, scratch, team).eigenvalue_range();
    return -least > std::max(rounding, 1e-14 * most) ? -least : 0;
  }

  /// By Levinson's recursion, with the oldest lag's weight first. A trace of white noise keeps it
  /// stable for smooth processes. Empty if it breaks down where rounding could be the cause.
  [[nodiscard]] std::vector<double> autoregression(Team team) const {
    std::vector<double> weights;
    std::vector<double> next;
    double variance = 1 + rounding / 2;
    for (std::size_t lag = 1; lag < std::min(lags.size(), most_order + 1); ++lag) {
      if (lag % 256 == 0) team.checkpoint();
      const double partial =
          flushed((lags[lag] - sum_of_products(weights.data(), &lags[1], lag - 1)) / variance);
      if (!(std::abs(partial) < 1)) {
        if (variance < 1000 * rounding && lag > 1000) return {};
        throw std::invalid_argument(
            "autocovariance is not that of any process: by its lags 0 to " + std::to_string(lag) +
            ", some weighted sum of values would have a negative variance. Rounded values, a "
            "cut-off tail, and an estimate that divides by n - lag in place of n can each cause "
            "that");
      }
      next.assign(lag, partial);
      for (std::size_t k = 1; k < lag; ++k)
        next[k] = weights[k - 1] - partial * weights[lag - 1 - k];
      weights.swap(next);
      variance *= (1 - partial) * (1 + partial);
    }
    return weights;
  }
};

}
}
}

#endif
