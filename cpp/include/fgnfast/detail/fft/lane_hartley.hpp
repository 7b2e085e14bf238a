// The periodogram of a prime length, by Rader's method on the Hartley transform.
//
// In the order of a generator's powers, the transform is a real cyclic convolution of n - 1 values.
// That takes a third to two thirds of the work of Bluestein's complex one.
#ifndef FGNFAST_DETAIL_FFT_LANE_HARTLEY_HPP
#define FGNFAST_DETAIL_FFT_LANE_HARTLEY_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/fft/fft_shape.hpp>
#include <fgnfast/detail/fft/folding.hpp>
#include <fgnfast/detail/runtime/buffer.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class LaneHartley {
 public:
  /// For an odd prime.
  static bool suits(std::size_t n) {
    for (std::size_t factor = 2; factor * factor <= n; ++factor)
      if (n % factor == 0) return false;
    return n > 2;
  }

  FGNFAST_SELDOM explicit LaneHartley(std::size_t n)
      : order_(generator_powers(n)), half_(cheapest_half(n - 1)), fft_(half_), folding_(half_) {
    Buffer memory;
    auto* const cells = memory.reserve<Cell<double>>(2 * (half_ + 1) + scratch_slack<double>);
    Vector<double>* const wrapped = as_samples<double>(cells);
    std::fill_n(wrapped, 2 * half_, Vector<double>(0.0));
    for (std::size_t q = 0; q < n - 1; ++q) {
      const auto turn = called::polar(
          Pack<double, 1>(1.0),
          Pack<double, 1>(2 * static_cast<double>(order_[q]) / static_cast<double>(n)));
      wrapped[q] = turn.real.part[0] + turn.imag.part[0];
      if (q > 0) wrapped[2 * half_ - (n - 1) + q] = wrapped[q];
    }
    fft_.forward(cells, cells + half_ + 1);
    folding_.unfold(cells);
    const double scale = 8 * static_cast<double>(half_);
    for (std::size_t k = 0; k <= half_; ++k)
      kernel_.push_back({cells[k].r.get(0) / scale, cells[k].i.get(0) / scale});
  }

  /// How many cells it works on. Its scratch holds scratch_slack more.
  [[nodiscard]] std::size_t cells() const { return half_ + 1; }

  /// `scratch` holds the samples, of which the first is 0, and gets |X[j]|^2 / n up to j = n / 2.
  void powers(Cell<double>* cells, Cell<double>* scratch) const {
    const std::size_t count = order_.size();
    Vector<double>* const outer = as_samples<double>(scratch);
    Vector<double>* const inner = as_samples<double>(cells);
    for (std::size_t q = 0; q < count; ++q) inner[q] = outer[order_[q == 0 ? 0 : count - q]];
    std::fill(inner + count, inner + 2 * half_, Vector<double>(0.0));
    fft_.forward(cells, scratch);
    folding_.unfold(cells);
    for (std::size_t k = 0; k <= half_; ++k)
      cells[k] = times<double>(cells[k], {kernel_[k][0], kernel_[k][1]});
    folding_.fold(cells, [](std::size_t /*k*/) { return Vector<double>(1.0); });
    fft_.forward(cells, scratch);
    const double unit = 0.5 / static_cast<double>(count + 1);
    outer[0] = 0.0;
    // Half way round the powers, frequency j meets n - j.
    for (std::size_t q = 0, mirror = count / 2; mirror < count; ++q, ++mirror)
      outer[std::min(order_[q], order_[mirror])] =
          xsimd::fma(inner[q], inner[q], inner[mirror] * inner[mirror]) * unit;
  }

 private:
  static std::vector<std::size_t> generator_powers(std::size_t n) {
    std::vector<std::size_t> powers;
    for (std::size_t generator = 2; powers.size() < n - 1; ++generator) {
      powers = {1};
      while (powers.back() * generator % n != 1) powers.push_back(powers.back() * generator % n);
    }
    return powers;
  }

  /// The convolution as it is, or with enough zeros that it may have any length.
  static std::size_t cheapest_half(std::size_t count) {
    const std::size_t padded = good_length(2 * count - 1) / 2;
    return lane_fft_cost(count / 2) <= lane_fft_cost(padded) ? count / 2 : padded;
  }

  std::vector<std::size_t> order_;
  std::size_t half_;
  LaneFft<double> fft_;
  Folding<double> folding_;
  std::vector<std::array<double, 2>> kernel_;
};

}
}
}

#endif
