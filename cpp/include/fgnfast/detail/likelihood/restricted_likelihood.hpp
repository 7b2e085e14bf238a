// One value of the exact likelihood, with the mean integrated out and the variance fitted.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_RESTRICTED_LIKELIHOOD_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_RESTRICTED_LIKELIHOOD_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/mode_matrix.hpp>
#include <fgnfast/detail/likelihood/observations.hpp>
#include <utility>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Likelihood {
  double hurst;
  double error_share;
  /// -2 log likelihood, up to a constant.
  double deviance;
  /// Of a shortest increment, in the units of the series' orthonormal column.
  double variance;
  /// Of the original columns, each divided by its scale.
  std::array<double, max_coefficients> coefficients;
  std::array<double, max_coefficients> coefficient_variances;
};

/// Sums over innovations: the Gram matrix of the whitened columns, and the log determinant.
class WhitenedSums {
 public:
  using Row = std::array<double, Observations::max_width>;

  using Triangle = std::array<double, Observations::max_width*(Observations::max_width + 1) / 2>;

  WhitenedSums(std::size_t width, Triangle& gram) : width_(width), gram_(gram) {
    std::fill_n(gram_.data(), width * (width + 1) / 2, 0.0);
  }

  FGNFAST_INLINE void add(const Row& innovations, double per_variance) {
    if (width_ == 2) {  // the usual case, whose time loops would double
      gram_[0] += innovations[0] * per_variance * innovations[0];
      gram_[1] += innovations[0] * per_variance * innovations[1];
      gram_[2] += innovations[1] * per_variance * innovations[1];
    } else {
      double* cell = gram_.data();
      for (std::size_t a = 0; a < width_; ++a) {
        for (std::size_t b = 0; b <= a; ++b)
          *cell++ += innovations[a] * per_variance * innovations[b];
      }
    }
    precision_ *= per_variance;
    if (!(precision_ > 1e-200 && precision_ < 1e200))
      log_precision_ += std::log(std::exchange(precision_, 1));
  }

  /// Generalised least squares, by Cholesky's factor of the Gram matrix.
  void solve(const Observations& data, Likelihood& result) {
    const std::size_t last = width_ - 1;
    double log_determinant = -log_precision_ - std::log(precision_);
    for (std::size_t a = 0; a < width_; ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        for (std::size_t k = 0; k < b; ++k) at(a, b) -= at(a, k) * at(b, k);
        at(a, b) = a == b ? std::sqrt(at(a, a)) : at(a, b) / at(b, b);
      }
      if (a < last) log_determinant += 2 * std::log(at(a, a));
    }
    const auto freedom = static_cast<double>(data.timing().count - last);
    result.variance = at(last, last) * at(last, last) / freedom;
    result.deviance = freedom * std::log(result.variance) + log_determinant;
    // Rounding can make the covariance indefinite, at a bound of H and hundreds of millions of
    // points.
    if (!std::isfinite(result.deviance)) result.deviance = 1e30;
    const double norm = data.part(last, last);
    for (std::size_t c = 0; c < last; ++c) {
      // Row c of the inverse of the columns' own triangle, and that again through the factor.
      Row row;
      Row whitened;
      result.coefficients[c] = result.coefficient_variances[c] = 0;
      for (std::size_t a = c; a < last; ++a) {
        row[a] = whitened[a] = a == c ? 1 : 0;
        for (std::size_t b = c; b < a; ++b) row[a] -= row[b] * data.part(b, a);
        whitened[a] = row[a] /= data.part(a, a);
        for (std::size_t b = c; b < a; ++b) whitened[a] -= whitened[b] * at(a, b);
        whitened[a] /= at(a, a);
        result.coefficients[c] += row[a] * data.part(a, last) + norm * whitened[a] * at(last, a);
        result.coefficient_variances[c] +=
            norm * norm * result.variance * whitened[a] * whitened[a];
      }
    }
  }

 private:
  double& at(std::size_t a, std::size_t b) { return gram_[a * (a + 1) / 2 + b]; }

  std::size_t width_;
  Triangle& gram_;
  double precision_ = 1;
  double log_precision_ = 0;
};

/// Too large for a small stack.
struct LikelihoodArrays {
  std::array<ModeVector, Observations::max_width> states;
  ModeMatrix::Cells covariance;
  WhitenedSums::Triangle gram;
};

inline constexpr std::size_t steps_a_checkpoint = 8192;

/// Any times: O(modes^2) a step.
inline void whiten_uneven(const Observations& data, const Modes& modes, WhitenedSums& sums,
                          LikelihoodArrays& arrays, Team team) {
  const Timing& timing = data.timing();
  auto& states = arrays.states;
  for (std::size_t c = 0; c < data.width(); ++c) states[c].fill(0);
  Innovations filter(modes, arrays.covariance);
  Increment usual;
  Increment unusual;
  ModeVector gain;
  WhitenedSums::Row innovations;
  for (std::size_t i = 0; i < timing.count; ++i) {
    if (i % steps_a_checkpoint == 0) team.checkpoint();
    Increment& increment = timing.gaps[i] == 0 && timing.lengths[i] == 1 ? usual : unusual;
    modes.describe(timing.gaps[i], timing.lengths[i], increment);
    const double variance = filter.next(increment, gain.data());
    filter.observe(increment, gain.data(), variance);
    for (std::size_t c = 0; c < data.width(); ++c) {
      innovations[c] = data.column(c)[i] - modes.dot(increment.reads.data(), states[c].data());
      modes.advance(states[c].data(), increment.carries, innovations[c] / variance, gain.data());
    }
    sums.add(innovations, 1 / variance);
  }
}

/// Equal steps: the matrix changes by rank one in each, so Schur's lattice on the modes (that is,
/// Chandrasekhar's recursion) costs O(modes) a step. The level needs no state at all.
inline void whiten_even(const Observations& data, const Modes& modes, WhitenedSums& sums,
                        LikelihoodArrays& arrays, Team team) {
  const std::size_t last = data.width() - 1;
  const std::size_t count = modes.count();
  auto& states = arrays.states;
  for (std::size_t c = 1; c < last; ++c) states[c].fill(0);
  ModeVector own_state{};  // the series' own, where no other store can alias it
  Increment step{};
  modes.describe(0, 1, step);
  ModeVector gain = step.writes;
  ModeVector backward = step.writes;
  double variance = step.variance;
  double reflected = modes.dot(step.reads.data(), backward.data());
  if (reflected == 0) backward.fill(0);  // white noise: it would only decay into slow denormals
  double level = data.column(0)[0];
  double predicted = 0;
  WhitenedSums::Row innovations;
  for (std::size_t i = 0; i < data.timing().count; ++i) {
    if (i % steps_a_checkpoint == 0) team.checkpoint();
    const double per_variance = 1 / variance;
    const double partial = reflected * per_variance;
    const double innovation = data.column(last)[i] - predicted;
    for (std::size_t c = 1; c < last; ++c) {
      innovations[c] = data.column(c)[i] - modes.dot(step.reads.data(), states[c].data());
      modes.advance(states[c].data(), step.carries, innovations[c] * per_variance, gain.data());
    }
    ModePack next_reflected(0.0);
    ModePack next_predicted(0.0);
    for (std::size_t m = 0; m < count; m += ModePack::size) {
      const ModePack carries = ModePack::load(&step.carries[m]);
      const ModePack reads = ModePack::load(&step.reads[m]);
      const ModePack own = ModePack::load(&gain[m]);
      const ModePack carried = ModePack::load(&backward[m]) * carries;
      const ModePack other = fma(own, -partial, carried);
      const ModePack state =
          fma(own, innovation * per_variance, ModePack::load(&own_state[m]) * carries);
      fma(carried, -partial, own).store(&gain[m]);
      other.store(&backward[m]);
      state.store(&own_state[m]);
      next_reflected = fma(other, reads, next_reflected);
      next_predicted = fma(state, reads, next_predicted);
    }
    innovations[0] = level;
    innovations[last] = innovation;
    sums.add(innovations, per_variance);
    level -= level * partial;
    variance -= reflected * partial;
    reflected = next_reflected.sum();
    predicted = next_predicted.sum();
  }
}

inline void evaluate_likelihood(const Observations& data, double hurst, ErrorShare error,
                                LikelihoodArrays& arrays, Team team, Likelihood& result) {
  const bool is_costly = data.timing().lengths != nullptr && data.timing().count > 10000;
  const Modes modes(hurst, data.timing().span, error, is_costly ? 0.75 : 0.6);
  WhitenedSums sums(data.width(), arrays.gram);
  (data.timing().lengths == nullptr ? whiten_even : whiten_uneven)(data, modes, sums, arrays, team);
  result.hurst = hurst;
  result.error_share = error.share;
  sums.solve(data, result);
}

}
}
}

#endif
