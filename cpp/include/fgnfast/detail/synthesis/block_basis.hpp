// Seen from a block of samples, the past of an ExponentialFilter has only about a dozen shapes.
//
// The filter's Hankel matrix is symmetric, so the same shapes, backwards, are all that the future
// sees of a block's noise. They are ordered from smooth to rough: a slow mode needs only the first.
#ifndef FGNFAST_DETAIL_SYNTHESIS_BLOCK_BASIS_HPP
#define FGNFAST_DETAIL_SYNTHESIS_BLOCK_BASIS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/exponential_filter.hpp>
#include <fgnfast/detail/synthesis/shapes.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class BlockBasis {
 public:
  static constexpr std::size_t modes = ExponentialFilter::modes;
  using Block = std::array<double, block_length>;

  explicit BlockBasis(const ExponentialFilter& filter) {
    find_powers(filter);
    find_shapes(filter);
    find_powers(filter);
    order_shapes(filter);
  }

  /// What is left of each mode, from the start of a block to each of its samples.
  std::array<Block, modes> powers;
  Shapes<block_length> shapes;
  /// How many shapes make up each mode's powers.
  std::array<std::size_t, modes> needs{};

 private:
  using Values = InLanes<block_length>;

  void find_powers(const ExponentialFilter& filter) {
    for (Block& each : powers) each[0] = 1;
    for (std::size_t t = 1; t < block_length; ++t) {
      for (std::size_t i = 0; i < modes; ++i) {
        const double before = flushed<double>(powers[i][t - 1]);
        powers[i][t] = before - filter.decay[i] * before;
      }
    }
  }

  /// Of what independent parts of the past add to a block. To spare the stack, those overwrite the
  /// powers.
  void find_shapes(const ExponentialFilter& filter) {
    double variance = filter.gain * filter.gain;
    for_each_stationary_part(filter.decay, [&](std::size_t j, const ExponentialFilter::Modes& row) {
      Block part{};
      for (std::size_t i = j; i < modes; ++i)
        add_multiple(part, filter.weight[i] * row[i], powers[i]);
      powers[j] = part;
      variance += part[0] * part[0];
    });
    deviation_ = std::sqrt(variance);
    shapes.find(powers, modes, deviation_);
  }

  /// From the slowest mode on, each that needs a further shape turns the rest so that one will do.
  void order_shapes(const ExponentialFilter& filter) {
    const std::size_t rank = shapes.rank;
    std::size_t used = 0;
    for (std::size_t i = modes; i-- > 0;) {
      std::array<double, most_shapes> share{};
      double rest = 0;
      for (std::size_t k = 0; k < rank; ++k) {
        share[k] = dot(powers[i], shapes.each[k]);
        if (k >= used) rest += share[k] * share[k];
      }
      const double size =
          filter.weight[i] * filter.weight[i] / joint_decay(filter.decay[i], filter.decay[i]);
      if (used < rank && (used == 0 || std::sqrt(rest * size) > negligible_part * deviation_)) {
        for (std::size_t k = used + 1; k < rank; ++k) rotate(used, k, share);
        ++used;
      }
      needs[i] = used;
    }
    shapes.rank = used;
  }

  /// Givens's rotation of two shapes, which gives the first all of their share.
  void rotate(std::size_t a, std::size_t b, std::array<double, most_shapes>& share) {
    const double size = std::sqrt(share[a] * share[a] + share[b] * share[b]);
    if (size == 0) return;
    const Values first = Values::load(shapes.each[a].data());
    const Values second = Values::load(shapes.each[b].data());
    (first * (share[a] / size) + second * (share[b] / size)).store(shapes.each[a].data());
    (second * (share[a] / size) - first * (share[b] / size)).store(shapes.each[b].data());
    share[a] = size;
  }

  double deviation_ = 0;
};

}
}
}

#endif
