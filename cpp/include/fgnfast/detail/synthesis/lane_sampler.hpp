// Short Gaussian paths, one in each vector lane: SpectralSampler's values without its two passes.
//
// A lone path takes the same steps with the other lanes idle, so it has the same bits as in a
// batch.
#ifndef FGNFAST_DETAIL_SYNTHESIS_LANE_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_LANE_SAMPLER_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/detail/fft/folding.hpp>
#include <fgnfast/detail/model/random_path.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/runtime/scratch.hpp>
#include <fgnfast/rows.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A table holds a vector of amplitudes for each frequency, so each lane may have its own.
template <class Real>
class LaneSampler {
 public:
  static constexpr std::size_t width = lanes<Real>;

  explicit LaneSampler(std::size_t length)
      : half_(length / 2),
        fft_(half_),
        folding_(half_),
        double_fft_(half_),
        double_folding_(half_) {}

  [[nodiscard]] std::size_t table_size() const { return padded() * width; }
  [[nodiscard]] std::size_t bytes() const { return 48 * half_; }
  void reserve(Scratch& scratch) const {
    scratch.lanes.reserve<Cell<Real>>(2 * padded() + scratch_slack<Real>);
  }

  /// As in SpectralSampler, for the first `count` lanes from spectrum_of(lane), and 1 means all.
  template <class SpectrumOf>
  void tabulate_spectrum(const SpectrumOf& spectrum_of, std::size_t count, Real* table,
                         Scratch& scratch, Team team) const {
    const double per_length = 0.5 / static_cast<double>(half_);
    tabulate(
        count, table, scratch,
        [&](std::size_t lane, double* row) {
          const auto spectrum = spectrum_of(lane);
          for (std::size_t k = 0; k <= half_; k += Values::size) {
            team.checkpoint();
            const Values frequency = min(max(Values::counting_from(static_cast<double>(k)), 1.0),
                                         static_cast<double>(half_));
            (spectrum(frequency * per_length) * per_length).store(row + k);
          }
          row[0] = 0;
        },
        false);
  }

  /// Circulant embedding of the covariance that covariance_of(lane) gives.
  template <class CovarianceOf>
  void tabulate_covariance(const CovarianceOf& covariance_of, std::size_t count, Real* table,
                           Scratch& scratch) const {
    tabulate(
        count, table, scratch,
        [&](std::size_t lane, double* row) {
          const auto covariance = covariance_of(lane);
          for (std::size_t t = 0; t <= half_; t += Values::size)
            covariance(Values::counting_from(static_cast<double>(t)), t).store(row + t);
        },
        true);
  }

  /// Writes n values of up to `width` paths, from `random`'s own on.
  void draw(const Real* table, const RandomPath& random, Rows<Real> out, std::size_t n, Real mean,
            Real scale, Scratch& scratch) const {
    auto* const cells = scratch.lanes.data<Cell<Real>>();
    Cell<Real>* const spare = cells + padded();
    if (out.count > 1) {
      const bool is_one_run = out.stride <= n + 1;  // fBm leaves one value between rows
      random.fill<Real>(cells, half_ + 1, {0, 1, Across::paths}, nullptr,
                        {out.data, is_one_run ? out.count * n : 0});
    } else {
      random.fill<Real>(spare, ceil_div(half_ + 1, width), {0, width, Across::rising_draws});
      const auto* const draws = scratch.lanes.data<Real>() + 2 * width * padded();
      for (std::size_t k = 0; k <= half_; ++k) {
        const Real* const draw = draws + k / width * 2 * width + k % width;
        cells[k] = {draw[0], draw[width]};
      }
    }
    folding_.fold(cells,
                  [table](std::size_t k) { return Vector<Real>::load_aligned(table + k * width); });
    fft_.forward(cells, spare);
    const Vector<Real>* const samples = as_samples<Real>(cells);
    for (std::size_t t = 0; t < n; t += width) {
      Tile<Real> tile;
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < width; ++k)
        tile[k] = xsimd::fma(samples[t + k], Vector<Real>(scale), Vector<Real>(mean));
      transpose<Real>(tile);
      FGNFAST_UNROLL
      for (std::size_t lane = 0; lane < width; ++lane) {
        if (lane < out.count) store_some(tile[lane], out.row(lane, n) + t, n - t);
      }
    }
  }

 private:
  using Values = Pack<double, 2>;

  [[nodiscard]] std::size_t padded() const { return (half_ + 1 + 2 * width) | 1U; }

  /// fill_row(lane, row) writes half + 1 powers, or covariances, which are then transformed.
  template <class FillRow>
  void tabulate(std::size_t count, Real* table, Scratch& scratch, const FillRow& fill_row,
                bool are_covariances) const {
    reserve(scratch);
    auto* const cells = scratch.lanes.data<Cell<double>>();
    auto* const rows = reinterpret_cast<double*>(cells + padded());
    Vector<double>* const values = as_samples<double>(cells);
    for (std::size_t first = 0; first < width; first += lanes<double>) {
      if (first < count) {
        const std::size_t some = std::min(lanes<double>, count - first);
        for (std::size_t lane = 0; lane < some; ++lane)
          fill_row(first + lane, rows + lane * padded());
        rows_to_lanes<double>(
            [&](std::size_t lane, std::size_t t) {
              return Vector<double>::load_unaligned(rows + std::min(lane, some - 1) * padded() + t);
            },
            half_ + 1, values);
        if (are_covariances) to_powers(cells);
      }
      for (std::size_t k = 0; k <= half_; ++k) {
        // At frequency 0 and at Nyquist's only the real part counts, so it carries all the power.
        const Vector<double> power = values[k] * (k == 0 || k == half_ ? 2.0 : 1.0);
        store_rounded(xsimd::sqrt(power), table + k * width + first);
      }
    }
  }

  void to_powers(Cell<double>* cells) const {
    Vector<double>* const values = as_samples<double>(cells);
    for (std::size_t t = 1; t < half_; ++t) values[2 * half_ - t] = values[t];
    double_fft_.forward(cells, cells + padded());
    double_folding_.unfold(cells);
    for (std::size_t k = 0; k <= half_; ++k)
      values[k] = xsimd::max(cells[k].r, Vector<double>(0.0)) * (0.25 / static_cast<double>(half_));
  }

  std::size_t half_;
  LaneFft<Real> fft_;
  Folding<Real> folding_;
  LaneFft<double> double_fft_;
  Folding<double> double_folding_;
};

}
}
}

#endif
