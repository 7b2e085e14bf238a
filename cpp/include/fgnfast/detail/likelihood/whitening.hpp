// Turns columns of increments into their innovations, in time linear in their length.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_WHITENING_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_WHITENING_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/mode_matrix.hpp>
#include <fgnfast/detail/likelihood/observations.hpp>
#include <utility>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// One number a column.
using ColumnValues = std::array<double, Observations::max_width>;

/// Too large for a small stack.
struct WhiteningArrays {
  std::array<ModeVector, Observations::max_width> states;
  ModeMatrix::Cells covariance;
};

/// Of a covariance, from the inverse variances of its innovations: a logarithm for many of them.
class LogDeterminant {
 public:
  FGNFAST_INLINE void add(double per_variance) {
    precision_ *= per_variance;
    if (!(precision_ > 1e-200 && precision_ < 1e200))
      log_precision_ += std::log(std::exchange(precision_, 1));
  }
  [[nodiscard]] double value() const { return -log_precision_ - std::log(precision_); }

 private:
  double precision_ = 1;
  double log_precision_ = 0;
};

inline constexpr std::size_t steps_a_checkpoint = 8192;

/// Any times: O(modes^2) a step.
template <class Data, class Sums>
void whiten_uneven(const Data& data, const Modes& modes, Sums& sums, WhiteningArrays& arrays,
                   Team team) {
  const Timing& timing = data.timing();
  auto& states = arrays.states;
  for (std::size_t c = 0; c < data.width(); ++c) states[c].fill(0);
  Innovations filter(modes, arrays.covariance);
  Increment usual;
  Increment unusual;
  ModeVector gain;
  ColumnValues innovations;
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
template <class Data, class Sums>
void whiten_even(const Data& data, const Modes& modes, Sums& sums, WhiteningArrays& arrays,
                 Team team) {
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
  ColumnValues innovations;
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

/// `data` has a timing(), a width() and columns, of which the first is the level. At each step,
/// sums.add() gets each column's innovation and the inverse of their variance.
template <class Data, class Sums>
void whiten(const Data& data, const Modes& modes, Sums& sums, WhiteningArrays& arrays, Team team) {
  (data.timing().lengths == nullptr ? whiten_even<Data, Sums>
                                    : whiten_uneven<Data, Sums>)(data, modes, sums, arrays, team);
}

}
}
}

#endif
