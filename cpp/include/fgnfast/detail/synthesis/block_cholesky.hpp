// Cholesky's factor of a short path's covariance, in blocks of 32 samples.
//
// All that the rest of a path sees of the noise so far is a dozen sums, its state. A block is a
// triangle on its own noise and a thin product on the state, and both give the next state. That is
// about 50 multiply-adds a sample, where the whole factor takes n / 2.
#ifndef FGNFAST_DETAIL_SYNTHESIS_BLOCK_CHOLESKY_HPP
#define FGNFAST_DETAIL_SYNTHESIS_BLOCK_CHOLESKY_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/buffer.hpp>
#include <fgnfast/detail/synthesis/shapes.hpp>
#include <fgnfast/detail/synthesis/staircase.hpp>
#include <new>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A longer path would need more shapes, and more set-up than a filter. It decides seeded output.
inline constexpr std::size_t longest_factored = 256;

/// Makes the factor a block at a time. For each sum of the state, and each Gaussian of the block,
/// it holds what that adds to every sample from the block's first on.
class FactorSweep {
 public:
  static constexpr std::size_t inputs = most_shapes + block_length;

  /// From the covariances at the lags below n, which must be smooth at long lags.
  FactorSweep(const double* covariance, std::size_t n)
      : n_(n), deviation_(std::sqrt(covariance[0])) {
    for (std::size_t t = 0; t < n; ++t) column_[t] = rest_[t] = covariance[t] / deviation_;
    for (std::size_t j = 0; j < most_shapes; ++j) std::fill_n(effect[j].begin(), padded(), 0.0);
  }

  /// Adds the columns of the block from `first`, by Schur's method.
  void start_block(std::size_t first) {
    for (std::size_t k = first; k < first + block_length; ++k) {
      Row& own = effect[most_shapes + k - first];
      std::fill(&own[first], &own[padded()], 0.0);
      if (k >= n_) continue;
      const double partial = k == 0 ? 0 : rest_[k] / column_[0];
      const double growth = 1 / std::sqrt((1 - partial) * (1 + partial));
      for (std::size_t lag = 0; k + lag < n_; ++lag) {
        const double before = column_[lag];
        own[k + lag] = column_[lag] = growth * (before - partial * rest_[k + lag]);
        rest_[k + lag] = growth * (rest_[k + lag] - partial * before);
      }
    }
  }

  /// Returns the sums that the samples from `next` on need, and makes them the state.
  Shapes<inputs> end_block(std::size_t next) {
    // The farther a sample, the more it is like its neighbours.
    Shapes<inputs>::Parts parts;
    std::size_t count = 0;
    for (std::size_t left = n_ - next; left > 0; left -= left <= 20 ? 1 : 1 + left / 9, ++count) {
      for (std::size_t j = 0; j < inputs; ++j) parts[count][j] = effect[j][next + left - 1];
    }
    Shapes<inputs> sums;
    sums.find(parts, count, deviation_);
    for (std::size_t t = next; t < n_; t += block_length) {
      std::array<std::array<double, block_length>, most_shapes> made{};
      for (std::size_t k = 0; k < sums.rank; ++k) {
        InLanes<block_length> sum(0.0);
        for (std::size_t j = 0; j < inputs; ++j)
          sum = fma(InLanes<block_length>::load(&effect[j][t]), sums.each[k][j], sum);
        sum.store(made[k].data());
      }
      for (std::size_t k = 0; k < most_shapes; ++k)
        std::copy(made[k].begin(), made[k].end(), &effect[k][t]);
    }
    return sums;
  }

  /// No power of two long, or all rows would share a few sets of the cache.
  using Row = std::array<double, longest_factored + 8>;
  std::array<Row, inputs> effect;

 private:
  [[nodiscard]] std::size_t padded() const { return round_up(n_, block_length); }

  std::size_t n_;
  double deviation_;
  Row column_;
  Row rest_;
};

/// One block of the factor.
template <class Real>
class CholeskyBlock {
 public:
  /// Of four paths.
  using State = std::array<Real, rows_at_once * most_shapes>;

  /// Makes the blocks of n samples at `blocks`.
  static void make(const double* covariance, std::size_t n, CholeskyBlock* blocks,
                   Buffer& scratch) {
    FactorSweep& sweep = *new (scratch.reserve<FactorSweep>(1)) FactorSweep(covariance, n);
    for (std::size_t first = 0, rank = 0; first < n; first += block_length)
      rank = (new (blocks++) CholeskyBlock(sweep, first, n, rank))->next_rank_;
  }

  __attribute__((noinline)) void run(FourRows<Real> noise, State& state,
                                     RowTargets<Real> out) const {
    const FourRows<Real> sums{state.data(), most_shapes};
    multiply<Stairs::rising>(
        out.vectors(), out, Product<Real>{sums, {into_block_.data(), block_length, rank_.data()}},
        Product<Real>{noise,
                      {&into_block_[most_shapes * block_length], block_length, own_.data()}});
    if (next_rank_ == 0) return;
    State next{};
    multiply<Stairs::rising>(
        ceil_div(next_rank_, lanes<Real>), StoreIn<Real>{next.data(), most_shapes},
        Product<Real>{sums, {into_state_.data(), most_shapes, rank_.data()}},
        Product<Real>{noise,
                      {&into_state_[most_shapes * most_shapes], most_shapes, whole_.data()}});
    state = next;
  }

 private:
  CholeskyBlock(FactorSweep& sweep, std::size_t first, std::size_t n, std::size_t rank) {
    rank_.fill(static_cast<std::uint8_t>(rank));
    whole_.fill(block_length);
    own_ = triangle_heights<Real, block_length>(n - first);
    sweep.start_block(first);
    for (std::size_t j = 0; j < FactorSweep::inputs; ++j) {
      for (std::size_t t = 0; t < block_length; ++t)
        into_block_[j * block_length + t] = flushed<Real>(sweep.effect[j][first + t]);
    }
    if (first + block_length >= n) return;
    const auto sums = sweep.end_block(first + block_length);
    next_rank_ = sums.rank;
    for (std::size_t j = 0; j < FactorSweep::inputs; ++j) {
      for (std::size_t k = 0; k < most_shapes; ++k)
        into_state_[j * most_shapes + k] = flushed<Real>(sums.each[k][j]);
    }
  }

  /// The state's rows, and then the noise's.
  alignas(64) std::array<Real, FactorSweep::inputs * block_length> into_block_;
  std::array<Real, FactorSweep::inputs * most_shapes> into_state_;
  std::size_t next_rank_ = 0;
  Heights<Real, block_length> rank_{};
  Heights<Real, block_length> own_{};
  Heights<Real, block_length> whole_{};
};

}
}
}

#endif
