// fGn with no length fixed in advance, in constant memory and at a constant cost a sample.
#ifndef FGNFAST_STREAM_HPP
#define FGNFAST_STREAM_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/random.hpp>
#include <fgnfast/stream_filter.hpp>
#include <utility>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Stationary from the first sample. It never allocates, and a copy goes on where it was.
/// One stream serves one thread at a time.
class Stream {
 public:
  /// The state is kept at every multiple of this many values.
  static constexpr std::size_t block = 64;

  /// All that changes as a stream is read.
  struct State {
    std::uint64_t position;
    /// The filters' states at the last multiple of `block` that is not after `position`.
    StreamFilter::Modes modes;
  };

  Stream(double hurst, std::uint64_t seed, double mean = 0, double standard_deviation = 1)
      : Stream(StreamFilter(hurst), {seed, path_limit}, {seed, path_limit + 1}, 0, mean,
               standard_deviation) {}

  /// Has the values of this path of Method::causal, for any length above 256, a piece at a time.
  static Stream of_path(double hurst, std::uint64_t seed, std::uint64_t path, double mean = 0,
                        double standard_deviation = 1) {
    detail::check_path_numbers(path, 1);
    return {StreamFilter(hurst),        {seed, path}, {seed, path},
            detail::first_draw_of_past, mean,         standard_deviation};
  }

  [[nodiscard]] const State& state() const { return state_; }

  /// Takes a state of a stream that was built with the same arguments.
  void restore(const State& state) {
    state_ = state;
    starts_.back() = state.modes;
    make_piece();
  }

  double next() {
    const double value = values_[state_.position - first_];
    advance(1);
    return value;
  }

  /// Writes the next n values, as double or float.
  template <class Real>
  void read(Real* out, std::size_t n, const Execution& execution = {}) {
    detail::check_moments<Real>(mean_, deviation_);
    while (n > 0) {
      if (first_ / piece % 128 == 0) detail::Team(execution).checkpoint();
      const auto offset = static_cast<std::size_t>(state_.position - first_);
      const std::size_t count = std::min(n, piece - offset);
      for (std::size_t i = 0; i < count; ++i) out[i] = static_cast<Real>(values_[offset + i]);
      advance(count);
      out += count;
      n -= count;
    }
  }

 private:
  using Filter = detail::BlockFilter<double>;
  /// Values are made this many at a time. Their bits do not depend on where a piece starts.
  static constexpr std::size_t piece = detail::WhiteNoise<double>::most;

  Stream(const StreamFilter& filter, detail::RandomPath noise, detail::RandomPath past,
         std::uint64_t first_draw, double mean, double standard_deviation)
      : filter_(filter, detail::KeptModes(filter)),
        random_(noise),
        mean_(mean),
        deviation_(standard_deviation) {
    detail::check_moments<double>(mean, standard_deviation);
    detail::WhiteNoise<double> white;
    restore({0, filter.stationary_state(white.draw(past, first_draw, StreamFilter::modes))});
  }

  void advance(std::size_t count) {
    const std::uint64_t before = std::exchange(state_.position, state_.position + count);
    if (state_.position / block == before / block) return;
    state_.modes = starts_[(state_.position - first_) / block];
    if (state_.position == first_ + piece) make_piece();
  }

  /// From the block in which the stream stands, whose modes are the last of `starts_`.
  void make_piece() {
    static_assert(block == 2 * Filter::block);
    first_ = state_.position / block * block;
    detail::WhiteNoise<double> white;
    const double* const noise = white.draw(random_, first_ / 2, piece);
    Filter::Starts four;
    for (std::size_t t = 0; t < piece; t += 2 * block) {
      filter_.run({noise + t, Filter::block}, starts_.back().data(), 0, four,
                  {&values_[t], Filter::block, Filter::block, deviation_, mean_});
      for (std::size_t k = 0; k < 2; ++k) {
        std::copy_n(&four[2 * k * Filter::modes], Filter::modes, starts_[t / block + k].begin());
      }
    }
  }

  Filter filter_;
  detail::RandomPath random_;
  double mean_;
  double deviation_;
  State state_{};
  /// The position of the piece, its values, and the modes at the start and end of its blocks.
  std::uint64_t first_ = 0;
  alignas(64) std::array<double, piece> values_{};
  std::array<StreamFilter::Modes, piece / block + 1> starts_{};
};

}
}

#endif
