// Stationary Gaussian paths from one Gaussian a sample, each value from the noise up to its time.
//
// A long path is an ExponentialFilter's output, and draws its past from 48 more Gaussians. That
// would be much of a short path's cost, which is therefore Cholesky's factor times its noise.
#ifndef FGNFAST_DETAIL_SYNTHESIS_CAUSAL_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_CAUSAL_SAMPLER_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/runtime/scratch.hpp>
#include <fgnfast/detail/synthesis/block_cholesky.hpp>
#include <fgnfast/detail/synthesis/block_filter.hpp>
#include <fgnfast/detail/synthesis/path_target.hpp>
#include <fgnfast/detail/synthesis/white_noise.hpp>
#include <new>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Turns 48 Gaussians into modes in their stationary distribution.
template <class Real>
class StationaryStart {
 public:
  static constexpr std::size_t modes = ExponentialFilter::modes;
  using FourStates = std::array<double, rows_at_once * modes>;

  __attribute__((noinline)) StationaryStart(const ExponentialFilter& filter, const KeptModes& kept)
      : vectors_(ceil_div(kept.count, lanes<Real>)) {
    for_each_stationary_part(filter.decay, [&](std::size_t j, ExponentialFilter::Modes row) {
      kept.mix(row);
      for (std::size_t i = 0; i < kept.count; ++i) {
        factor_[j * modes + i] = flushed<Real>(row[i]);
        if (row[i] != 0) heights_[i / lanes<Real>] = static_cast<std::uint8_t>(j + 1);
      }
    });
  }

  __attribute__((noinline)) void draw(FourRows<Real> gaussians, FourStates& states) const {
    const auto store = [&](std::size_t column, const FourSums<Real>& sums) FGNFAST_INLINE_LAMBDA {
      for (std::size_t r = 0; r < rows_at_once; ++r)
        widened(sums[r]).store(&states[r * modes + column]);
    };
    multiply<Stairs::rising>(vectors_, store,
                             Product<Real>{gaussians, {factor_.data(), modes, heights_.data()}});
  }

 private:
  alignas(64) std::array<Real, modes * modes> factor_{};
  Heights<Real, modes> heights_{};
  std::size_t vectors_;
};

/// A table holds what one process needs, and is aligned as a Buffer is.
template <class Real>
class CausalSampler {
 public:
  /// Of a process that has a covariance to factor, as well as a filter.
  explicit CausalSampler(std::size_t n) : n_(n), is_factored_(n <= longest_factored) {}
  /// Of a filter alone.
  CausalSampler(std::size_t n, Past past) : n_(n), past_(past) {}

  /// Whether its table is made from a covariance, and not from a filter.
  [[nodiscard]] bool is_factored() const { return is_factored_; }
  [[nodiscard]] std::size_t table_size() const {
    return (is_factored() ? ceil_div(n_, block) * sizeof(Factor) : sizeof(Filter)) / sizeof(Real);
  }
  /// Short paths are drawn side by side, which shares the set-up of their noise and their start.
  [[nodiscard]] std::size_t group_size() const { return n_ <= 2048 ? Noise::group : 1; }

  void tabulate(const ExponentialFilter& filter, Real* table) const {
    const KeptModes kept(filter, n_);
    new (table) Filter{{filter, kept}, {filter, kept}};
  }

  /// From the covariances at the lags below n.
  void tabulate(const double* covariance, Real* table, Scratch& scratch) const {
    Factor::make(covariance, n_, reinterpret_cast<Factor*>(table), scratch.grid);
  }
  void reserve_to_tabulate(Scratch& scratch) const {
    if (is_factored()) scratch.grid.reserve<FactorSweep>(1);
  }

  /// Up to a group of paths, from `random`'s own on.
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> target, Team team) const {
    const auto [first, count, stride] = target.rows;
    const Targets targets{first, stride == 0 ? n_ : stride, n_,
                          static_cast<Real>(target.standard_deviation),
                          static_cast<Real>(target.mean)};
    if (count == Noise::group) {
      draw_group(table, random, targets);
      return;
    }
    for (std::size_t k = 0; k < count; ++k)
      draw_one(table, random.later(k), targets.part(k, 0, n_, 0), team);
  }

 private:
  using Noise = WhiteNoise<Real>;
  using Targets = RowTargets<Real>;
  using Factor = CholeskyBlock<Real>;
  using Start = StationaryStart<Real>;
  struct Filter {
    BlockFilter<Real> blocks;
    Start start;
  };
  static constexpr std::size_t block = BlockFilter<Real>::block;
  static constexpr std::size_t modes = ExponentialFilter::modes;

  template <class Kept>
  static const Kept* kept_in(const Real* table) {
    return std::launder(reinterpret_cast<const Kept*>(table));
  }

  /// A path from rest draws its past too, which leaves finite noise for a short last block to read.
  void start(const Filter& filter, FourRows<Real> past, typename Start::FourStates& states) const {
    past_ == Past::rest ? states.fill(0) : filter.start.draw(past, states);
  }

  void draw_group(const Real* table, const RandomPath& random, Targets out) const {
    constexpr std::size_t fours = Noise::group / rows_at_once;
    Noise noise;
    alignas(64) std::array<typename Factor::State, fours> sums;
    alignas(64) std::array<typename Start::FourStates, fours> states;
    alignas(64) typename BlockFilter<Real>::Starts starts;
    if (!is_factored()) {
      noise.draw_group(random, first_draw_of_past, modes);
      for (std::size_t four = 0; four < fours; ++four)
        start(*kept_in<Filter>(table), noise.rows(four, 0), states[four]);
    }
    const bool is_one_run = out.row_step <= n_ + 1;  // fBm leaves one value between rows
    for (std::size_t first = 0; first < n_; first += Noise::most_in_group) {
      const std::size_t count = std::min(Noise::most_in_group, n_ - first);
      // A filter reads its last block whole: stale noise there reaches only a state that is
      // dropped.
      noise.draw_group(random, first / 2, count,
                       {out.first + first * Noise::group, is_one_run ? count * Noise::group : 0});
      for (std::size_t t = first; t < first + count; t += block) {
        for (std::size_t four = 0; four < fours; ++four) {
          const FourRows<Real> rows = noise.rows(four, t - first);
          const Targets to =
              out.part(four * rows_at_once, t, std::min(block, n_ - t), out.row_step);
          if (is_factored()) {
            kept_in<Factor>(table)[t / block].run(rows, sums[four], to);
          } else {
            kept_in<Filter>(table)->blocks.run(rows, states[four].data(), modes, starts, to);
          }
        }
      }
    }
  }

  void draw_one(const Real* table, const RandomPath& random, Targets out, Team team) const {
    Noise noise;
    if (is_factored()) {
      const Real* const values = noise.draw(random, 0, n_);
      typename Factor::State sums;
      for (std::size_t t = 0; t < n_; t += block)
        kept_in<Factor>(table)[t / block].run({values + t, 0}, sums,
                                              out.part(0, t, std::min(block, n_ - t), 0));
      return;
    }
    const Filter& filter = *kept_in<Filter>(table);
    alignas(64) typename Start::FourStates states;
    start(filter, {noise.draw(random, first_draw_of_past, modes), 0}, states);
    if (team.for_work(n_ / 2).size() > 1) {
      draw_on_threads(filter.blocks, random, states.data(), out, team);
      return;
    }
    for (std::size_t first = 0; first < n_; first += Noise::most) {
      if (first % (128 * Noise::most) == 0) team.checkpoint();
      const std::size_t count = std::min(Noise::most, n_ - first);
      const Real* const values =
          noise.draw(random, first / 2, round_up(count, 4 * block), {out.first + first, count});
      filter.blocks.run_along(values, states.data(), out.part(0, first, count, 0));
    }
  }

  /// The filter is serial. It works in place on one stretch while the next is filled with noise.
  void draw_on_threads(const BlockFilter<Real>& blocks, const RandomPath& random, double* state,
                       Targets out, Team team) const {
    constexpr std::size_t shares = 16;
    const std::size_t share = Noise::most * std::clamp<std::size_t>(n_ >> 16U, 8, 128);
    const std::size_t stretch = shares * share;
    const auto draw_share = [&](std::size_t first) {
      Noise noise;
      for (std::size_t t = first; t < std::min(n_, first + share); t += Noise::most) {
        std::copy_n(noise.draw(random, t / 2, Noise::most), std::min(Noise::most, n_ - t),
                    out.first + t);
      }
    };
    const auto filter_stretch = [&](std::size_t first) {
      std::array<Real, Noise::most> values{};
      for (std::size_t t = first; t < std::min(n_, first + stretch); t += Noise::most) {
        const std::size_t count = std::min(Noise::most, n_ - t);
        std::copy_n(out.first + t, count, values.data());
        blocks.run_along(values.data(), state, out.part(0, t, count, 0));
      }
    };
    for (std::size_t first = 0; first < n_ + stretch; first += stretch) {
      parallel_for(1 + shares, team.at_most(3), [&](std::size_t task, std::size_t /*member*/) {
        if (task > 0) draw_share(first + (task - 1) * share);
        if (task == 0 && first > 0) filter_stretch(first - stretch);
      });
    }
  }

  std::size_t n_;
  bool is_factored_ = false;
  Past past_ = Past::stationary;
};

}
}
}

#endif
