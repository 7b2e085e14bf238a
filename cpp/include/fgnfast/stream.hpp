// fGn with no length fixed in advance, in constant memory and at a constant cost a sample.
#ifndef FGNFAST_STREAM_HPP
#define FGNFAST_STREAM_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/random.hpp>
#include <fgnfast/stream_filter.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Stationary from the first sample. It never allocates, and a copy goes on where it was.
/// One stream serves one thread at a time.
class Stream {
 public:
  /// Values are made this many at a time, which is why they cannot depend on how reads are split.
  static constexpr std::size_t block = 64;

  /// All that changes as a stream is read.
  struct State {
    std::uint64_t position;
    /// The filters' states at the last multiple of `block` that is not after `position`.
    StreamFilter::Modes modes;
  };

  Stream(double hurst, std::uint64_t seed, double mean = 0, double standard_deviation = 1)
      : filter_(hurst), random_(seed, path_limit), mean_(mean), deviation_(standard_deviation) {
    detail::check_moments<double>(mean, standard_deviation);
    draw_noise(detail::RandomPath(seed, path_limit + 1), 0, noise_);
    restore({0, filter_.stationary_state(noise_.data())});
  }

  [[nodiscard]] const State& state() const { return state_; }

  /// Takes a state of a stream that was built with the same arguments.
  void restore(const State& state) {
    state_ = state;
    make_block();
  }

  double next() {
    const double value = values_[state_.position % block];
    advance(1);
    return value;
  }

  /// Writes the next n values, as double or float.
  template <class Real>
  void read(Real* out, std::size_t n, const Execution& execution = {}) {
    detail::check_moments<Real>(mean_, deviation_);
    while (n > 0) {
      if (state_.position % (1024 * block) == 0) detail::Team(execution).checkpoint();
      const std::size_t offset = state_.position % block;
      const std::size_t count = std::min(n, block - offset);
      for (std::size_t i = 0; i < count; ++i) out[i] = static_cast<Real>(values_[offset + i]);
      advance(count);
      out += count;
      n -= count;
    }
  }

 private:
  using Block = std::array<double, block>;
  /// Several blocks' worth, since setting up the generator costs as much as one block's draws.
  using Noise = std::array<double, 3 * block>;

  /// Draw j gives the values 2j and 2j + 1.
  static void draw_noise(const detail::RandomPath& random, std::uint64_t first, Noise& noise) {
    constexpr std::size_t width = detail::lanes<double>;
    std::array<detail::Cell<double>, std::tuple_size_v<Noise> / (2 * width)> cells;
    random.fill<double>(cells.data(), cells.size(),
                        {first / 2, width, detail::Across::rising_draws});
    for (std::size_t k = 0; k < cells.size(); ++k) {
      const detail::Cell<double> cell = cells[k] * std::sqrt(2);
      detail::xsimd::zip_lo(cell.r, cell.i).store_unaligned(&noise[2 * k * width]);
      detail::xsimd::zip_hi(cell.r, cell.i).store_unaligned(&noise[(2 * k + 1) * width]);
    }
  }

  /// That of the block in which the stream stands.
  const double* white_noise() {
    const std::uint64_t first = state_.position / noise_.size() * noise_.size();
    if (first != noise_first_) draw_noise(random_, first, noise_);
    noise_first_ = first;
    return &noise_[(state_.position - first) / block * block];
  }

  void advance(std::size_t count) {
    state_.position += count;
    if (state_.position % block != 0) return;
    state_.modes = modes_after_;
    make_block();
  }

  // Never inlined, so that every caller gets the same bits.
  __attribute__((noinline)) void make_block() {
    constexpr std::size_t width = detail::lanes<double>;
    // As many modes at a time as fit in registers together with their coefficients.
    using Modes = detail::Pack<double, width == 8 ? 6 : 4>;
    const double* const noise = white_noise();
    std::array<detail::Tile<double>, block / width> partial_sums;
    for (std::size_t first = 0; first < StreamFilter::modes; first += Modes::size) {
      const Modes weight = Modes::load(&filter_.weight[first]);
      const Modes minus_decay = 0.0 - Modes::load(&filter_.decay[first]);
      Modes modes = Modes::load(&state_.modes[first]);
      const double* shock = noise;
      for (detail::Tile<double>& tile : partial_sums) {
        FGNFAST_UNROLL
        for (detail::Vector<double>& slot : tile) {
          detail::Vector<double> sum = first == 0 ? detail::Vector<double>(0.0) : slot;
          FGNFAST_UNROLL
          for (std::size_t k = 0; k < modes.part.size(); ++k)
            sum = detail::xsimd::fma(weight.part[k], modes.part[k], sum);
          slot = sum;
          modes = modes + fma(minus_decay, modes, *shock++);
        }
      }
      modes.store(&modes_after_[first]);
    }
    // A transposition sums the lanes of several samples at once.
    for (std::size_t t = 0; t < block; t += width) {
      detail::Tile<double>& tile = partial_sums[t / width];
      detail::transpose<double>(tile);
      auto sum = detail::Vector<double>::load_unaligned(&noise[t]) * filter_.gain;
      for (const auto& part : tile) sum += part;
      (sum * deviation_ + mean_).store_unaligned(&values_[t]);
    }
  }

  StreamFilter filter_;
  detail::RandomPath random_;
  double mean_;
  double deviation_;
  State state_{};
  StreamFilter::Modes modes_after_{};
  Block values_{};
  Noise noise_{};
  std::uint64_t noise_first_ = 1;  // no run of noise starts there
};

}
}

#endif
