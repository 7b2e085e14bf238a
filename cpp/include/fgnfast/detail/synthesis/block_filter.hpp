// Runs an ExponentialFilter on blocks of 32 samples, as four small matrix products.
//
//   noise -> shapes -> what the block adds to the modes
//   modes -> shapes -> what the past adds to the block, beside a triangle on its own noise
//
// That is about 60 multiply-adds a sample, all in whole vectors, where the recursion takes 144
// operations and a sum across lanes. The modes are kept in double precision, even for floats.
#ifndef FGNFAST_DETAIL_SYNTHESIS_BLOCK_FILTER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_BLOCK_FILTER_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/synthesis/block_basis.hpp>
#include <fgnfast/detail/synthesis/kept_modes.hpp>
#include <fgnfast/detail/synthesis/staircase.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
class BlockFilter {
 public:
  static constexpr std::size_t block = block_length;
  static constexpr std::size_t modes = ExponentialFilter::modes;
  /// The modes at the start of each of four blocks.
  using Starts = std::array<Real, rows_at_once * modes>;

  // Never inlined, so that every caller gets the same bits.
  __attribute__((noinline)) BlockFilter(const ExponentialFilter& filter, const KeptModes& kept)
      : mode_vectors_(ceil_div(kept.count, width)) {
    const BlockBasis basis(filter);
    shape_vectors_ = ceil_div(basis.shapes.rank, width);
    own_heights_ = triangle_heights<Real, block>();
    whole_block_.fill(block);
    all_shapes_.fill(static_cast<std::uint8_t>(basis.shapes.rank));
    std::array<double, block> response{filter.gain};
    for (std::size_t i = 0; i < modes; ++i) {
      for (std::size_t t = 1; t < block; ++t)
        response[t] += filter.weight[i] * basis.powers[i][t - 1];
    }
    for (std::size_t i = 0; i < kept.count; ++i) {
      double lost = filter.decay[i];
      for (std::size_t steps = 1; steps < block; steps *= 2) lost = joint_decay(lost, lost);
      change_[i] = -lost;
      const std::size_t needs = basis.needs[kept.as_large_as(i)];
      if (i % width == 0) shapes_of_modes_[i / width] = static_cast<std::uint8_t>(needs);
      for (std::size_t k = 0; k < needs; ++k) {
        const double share = dot(basis.powers[i], basis.shapes.each[k]);
        into_modes_[k * modes + i] = flushed<Real>(share * kept.input[i]);
        from_modes_[i * shapes + k] = flushed<Real>(share * kept.output[i]);
        modes_of_shapes_[k / width] = static_cast<std::uint8_t>(i + 1);
      }
    }
    for (std::size_t t = 0; t < block; ++t) {
      for (std::size_t k = 0; k <= t; ++k) own_[k * block + t] = flushed<Real>(response[t - k]);
      for (std::size_t k = 0; k < basis.shapes.rank; ++k) {
        from_shapes_[k * block + t] = flushed<Real>(basis.shapes.each[k][t]);
        into_shapes_[(block - 1 - t) * shapes + k] = flushed<Real>(basis.shapes.each[k][t]);
      }
    }
  }

  /// Filters four blocks: of four paths, whose modes are `state_step` apart, or with a step of 0
  /// one after another of one path. `out` must not overlap the noise.
  __attribute__((noinline)) void run(FourRows<Real> noise, double* state, std::size_t state_step,
                                     Starts& starts, RowTargets<Real> out) const {
    alignas(64) std::array<Real, rows_at_once * shapes> amounts;
    const StoreIn<Real> to_amounts{amounts.data(), shapes};
    multiply<Stairs::falling>(
        shape_vectors_, to_amounts,
        Product<Real>{noise, {into_shapes_.data(), shapes, whole_block_.data()}});
    multiply<Stairs::falling>(
        mode_vectors_,
        [&](std::size_t column, const FourSums<Real>& added) FGNFAST_INLINE_LAMBDA {
          StoreIn<Real>{starts.data(), modes}(
              column, advance(state + column, state_step, &change_[column], added));
        },
        Product<Real>{{amounts.data(), shapes},
                      {into_modes_.data(), modes, shapes_of_modes_.data()}});
    multiply<Stairs::falling>(shape_vectors_, to_amounts,
                              Product<Real>{{starts.data(), modes},
                                            {from_modes_.data(), shapes, modes_of_shapes_.data()}});
    multiply<Stairs::rising>(
        out.vectors(), out,
        Product<Real>{{amounts.data(), shapes}, {from_shapes_.data(), block, all_shapes_.data()}},
        Product<Real>{noise, {own_.data(), block, own_heights_.data()}});
  }

  /// Filters one path. It reads the noise up to the next multiple of four blocks, and the state
  /// goes as far.
  void run_along(const Real* noise, double* state, RowTargets<Real> out) const {
    constexpr std::size_t size = rows_at_once * block;
    alignas(64) Starts starts;
    std::size_t t = 0;
    for (; t + size <= out.columns; t += size)
      run({noise + t, block}, state, 0, starts, out.part(0, t, block, block));
    if (t == out.columns) return;
    std::array<Real, size> last;
    run({noise + t, block}, state, 0, starts, {last.data(), block, block, out.scale, out.mean});
    std::copy_n(last.begin(), out.columns - t, out.first + t);
  }

 private:
  static constexpr std::size_t width = lanes<Real>;
  static constexpr std::size_t shapes = most_shapes;

  /// Takes a vector of modes over each row's block, and returns what they were before it.
  static FGNFAST_INLINE FourSums<Real> advance(double* state, std::size_t state_step,
                                               const double* changes, const FourSums<Real>& added) {
    using Wide = Widened<Real>;
    const Wide change = Wide::load(changes);
    Wide now = Wide::load(state);
    FourSums<Real> before;
    FGNFAST_UNROLL
    for (std::size_t r = 0; r < rows_at_once; ++r) {
      if (state_step > 0) now = Wide::load(state + r * state_step);
      before[r] = narrowed(now);
      now = now + fma(change, now, widened(added[r]));
      now.store(state + r * state_step);
    }
    return before;
  }

  alignas(64) std::array<Real, block * shapes> into_shapes_{};
  std::array<Real, shapes * modes> into_modes_{};
  std::array<Real, modes * shapes> from_modes_{};
  std::array<Real, shapes * block> from_shapes_{};
  std::array<Real, block * block> own_{};
  /// The share by which a mode changes over a block.
  ExponentialFilter::Modes change_{};
  std::size_t mode_vectors_;
  std::size_t shape_vectors_ = 0;
  // The heights of those five matrices.
  Heights<Real, shapes> whole_block_{};
  Heights<Real, modes> shapes_of_modes_{};
  Heights<Real, shapes> modes_of_shapes_{};
  Heights<Real, block> all_shapes_{};
  Heights<Real, block> own_heights_{};
};

}
}
}

#endif
