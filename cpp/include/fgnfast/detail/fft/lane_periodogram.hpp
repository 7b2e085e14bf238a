// The periodograms of short series, one series in each vector lane.
#ifndef FGNFAST_DETAIL_FFT_LANE_PERIODOGRAM_HPP
#define FGNFAST_DETAIL_FFT_LANE_PERIODOGRAM_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/fft/fft_shape.hpp>
#include <fgnfast/detail/fft/folding.hpp>
#include <fgnfast/detail/fft/lane_hartley.hpp>
#include <fgnfast/detail/runtime/buffer.hpp>
#include <fgnfast/detail/runtime/scratch.hpp>
#include <memory>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A complex transform of any length, of which only the first outputs are wanted. With a large
/// prime factor it becomes Bluestein's convolution, as in ChirpTransform.
class AnyLaneFft {
 public:
  AnyLaneFft(std::size_t length, std::size_t wanted)
      : length_(length), wanted_(wanted), padded_(cheapest_length(length, wanted)), fft_(padded_) {
    if (padded_ != length) tabulate_chirp();
  }

  /// How many cells a transform works on. Its scratch holds scratch_slack more.
  [[nodiscard]] std::size_t cells() const { return padded_; }

  void forward(Cell<double>* cells, Cell<double>* scratch) const {
    if (padded_ == length_) {
      fft_.forward(cells, scratch);
      return;
    }
    multiply(cells, chirp_, length_);
    std::fill(cells + length_, cells + padded_, Cell<double>{0.0, 0.0});
    fft_.forward(cells, scratch);
    multiply(cells, kernel_, padded_);
    fft_.forward(cells, scratch);
    std::reverse_copy(cells + padded_ - (wanted_ - 1), cells + padded_, cells + 1);
    multiply(cells, chirp_, wanted_);
  }

 private:
  using Factors = std::vector<std::array<double, 2>>;

  static std::size_t cheapest_length(std::size_t length, std::size_t wanted) {
    std::size_t best = length;
    // pocketfft's pass for any other prime costs a third of what lane_fft_cost charges.
    double least = lane_fft_cost(length) * 0.6;
    for (std::size_t padded = good_length(length + wanted - 1); padded < 2 * (length + wanted);
         padded = good_length(padded + 1)) {
      if (const double cost = 2 * lane_fft_cost(padded); cost < least) {
        least = cost;
        best = padded;
      }
    }
    return best;
  }

  static void multiply(Cell<double>* cells, const Factors& factors, std::size_t count) {
    for (std::size_t k = 0; k < count; ++k)
      cells[k] = times<double>(cells[k], {factors[k][0], factors[k][1]});
  }

  FGNFAST_SELDOM void tabulate_chirp() {
    Buffer memory;
    auto* const wrapped = memory.reserve<Cell<double>>(2 * padded_ + scratch_slack<double>);
    std::fill_n(wrapped, padded_, Cell<double>{0.0, 0.0});
    for (std::size_t t = 0; t < length_; ++t) {
      const auto c = called::polar(Pack<double, 1>(1.0),
                                   Pack<double, 1>(static_cast<double>(t * t % (2 * length_)) /
                                                   static_cast<double>(length_)));
      chirp_.push_back({c.real.first(), -c.imag.first()});
      wrapped[(padded_ - t) % padded_] = {c.real.part[0], c.imag.part[0]};
      if (t < wanted_) wrapped[t] = {c.real.part[0], c.imag.part[0]};
    }
    fft_.forward(wrapped, wrapped + padded_);
    const auto scale = static_cast<double>(padded_);
    for (std::size_t k = 0; k < padded_; ++k)
      kernel_.push_back({wrapped[k].r.get(0) / scale, wrapped[k].i.get(0) / scale});
  }

  std::size_t length_;
  std::size_t wanted_;
  std::size_t padded_;
  LaneFft<double> fft_;
  Factors chirp_;
  Factors kernel_;
};

/// Lanes never mix, so a series' result does not depend on its neighbours.
class LanePeriodogram {
 public:
  static constexpr std::size_t width = lanes<double>;

  explicit LanePeriodogram(std::size_t n)
      : n_(n),
        prime_(LaneHartley::suits(n) ? std::make_unique<LaneHartley>(n) : nullptr),
        fft_(complex_length(), std::min(complex_length(), n / 2 + 1)),
        folding_(is_even() ? n / 2 : 1) {}

  [[nodiscard]] std::size_t bytes() const { return 48 * side(); }
  void reserve(Scratch& scratch) const {
    scratch.lanes.reserve<Cell<double>>(2 * side() + scratch_slack<double>);
  }

  /// |X[j]|^2 / n of `scale` times each row, at j from 1 to n / 2. It lives in scratch.lanes.
  [[nodiscard]] const Vector<double>* powers(const double* const* rows, double scale,
                                             Scratch& scratch) const {
    auto* const cells = scratch.lanes.data<Cell<double>>();
    Vector<double>* const spare = as_samples<double>(cells + side());
    Vector<double>* const samples = is_even() ? as_samples<double>(cells) : spare;
    rows_to_lanes<double>(
        [&](std::size_t lane, std::size_t t) FGNFAST_INLINE_LAMBDA {
          return xsimd::fms(load_some(rows[lane] + t, n_ - t), Vector<double>(scale),
                            Vector<double>(rows[lane][0] * scale));
        },
        n_, samples);
    if (prime_) {
      prime_->powers(cells, cells + side());
      return spare;
    }
    for (std::size_t t = 0; !is_even() && t < n_; ++t) cells[t] = {samples[t], 0.0};
    fft_.forward(cells, cells + side());
    if (is_even()) folding_.unfold(cells);
    const double unit = (is_even() ? 0.25 : 1) / static_cast<double>(n_);
    for (std::size_t j = 0; j <= n_ / 2; ++j)
      spare[j] = xsimd::fma(cells[j].r, cells[j].r, cells[j].i * cells[j].i) * unit;
    return spare;
  }

 private:
  [[nodiscard]] bool is_even() const { return n_ % 2 == 0; }
  [[nodiscard]] std::size_t side() const {
    return ((prime_ ? prime_->cells() : fft_.cells()) + width) | 1U;
  }
  [[nodiscard]] std::size_t complex_length() const { return prime_ ? 1 : is_even() ? n_ / 2 : n_; }

  std::size_t n_;
  std::unique_ptr<LaneHartley> prime_;
  AnyLaneFft fft_;
  Folding<double> folding_;
};

}
}
}

#endif
