// Gaussian paths with a given spectrum: amplitudes times random numbers, then one inverse FFT.
#ifndef FGNFAST_DETAIL_SYNTHESIS_SPECTRAL_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_SPECTRAL_SAMPLER_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fft/real_fft.hpp>
#include <fgnfast/detail/model/random_path.hpp>
#include <fgnfast/detail/synthesis/path_target.hpp>
#include <memory>
#include <type_traits>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Amplitude tables are stored in the order in which the transform reads them (group, row, lane),
/// so that a path streams through its table. They are always computed in double precision.
template <class Real>
class SpectralSampler {
 public:
  explicit SpectralSampler(std::size_t length)
      : fft_(best_shape<Real>(length, cost_of_random_numbers)) {
    if constexpr (!std::is_same_v<Real, double>)
      double_fft_ = std::make_unique<RealFft<double>>(fft_.shape());
  }

  [[nodiscard]] std::size_t length() const { return fft_.length(); }
  [[nodiscard]] std::size_t table_size() const {
    return (fft_.groups() * fft_.shape().rows + RandomPath::stage) * width;
  }
  [[nodiscard]] std::size_t bytes() const {
    return fft_.bytes() + (double_fft_ ? double_fft_->bytes() : 0);
  }

  void reserve_for_paths(Scratch& scratch, Team team) const { fft_.reserve(scratch, team); }
  void reserve_for_covariance(Scratch& scratch, Team team) const {
    double_fft().reserve(scratch, team);
  }

  /// From spectrum(q), a Pack of values at q = frequency / 2 pi in (0, 1/2]. Frequency 0 gets none.
  template <class SpectrumAtTurns>
  void tabulate_spectrum(const SpectrumAtTurns& spectrum, bool is_costly, Real* table,
                         Team team) const {
    const FftShape shape = fft_.shape();
    const auto length = static_cast<double>(shape.length());
    clear_padding(table);
    parallel_for(
        double_fft().groups(), team.for_work(shape.length()),
        [&](std::size_t group, std::size_t member) {
          const std::size_t column = group * lanes<double>;
          for (std::size_t row = 0; row < shape.rows; row += lockstep) {
            if (is_costly) team.member(member).checkpoint();
            Pack<double> k;
            for (std::size_t i = 0; i < lockstep; ++i) {
              k.part[i] = ramp<double>() + static_cast<double>(column + shape.columns * (row + i));
            }
            const Pack<double> frequency = max(min(k, length - k), 1.0);
            const Pack<double> amplitude = sqrt(spectrum(frequency * (1 / length)) * (1 / length));
            for (std::size_t i = 0; i < std::min(lockstep, shape.rows - row); ++i) {
              store_rounded(amplitude.part[i], table + place(column, row + i));
            }
          }
        });
    table[0] = 0;
    double_real_terms(table);
  }

  /// Circulant embedding. covariance(lags, first) gives a Pack<double, 2> of values at the
  /// consecutive lags from `first`. Negative eigenvalues count as 0.
  template <class Covariance>
  void tabulate_covariance(const Covariance& covariance, Real* table, Scratch& scratch,
                           Team team) const {
    using Lags = Pack<double, 2>;
    const FftShape shape = fft_.shape();
    const auto length = static_cast<double>(shape.length());
    clear_padding(table);
    const std::size_t middle = shape.length() / 2;

    double_fft().forward(
        // One-sided row: the transform of the mirrored row is twice the real part of that of its
        // first half, with both ends halved. So each lag is computed once.
        [&](std::size_t t) FGNFAST_INLINE_LAMBDA {
          if (t > middle) return Lags(0.0);
          const Lags lags = Lags::counting_from(static_cast<double>(t));
          const Lags values = covariance(lags, t);
          if (t > 0 && t + Lags::size <= middle) return values;
          return values * max(min(min(lags, length / 2 - lags) + 0.5, 1.0), 0.0);
        },
        [&](std::size_t group, const Cell<double>* eigenvalues) {
          const Vector<double> zero(0.0);

          for (std::size_t row = 0; row < shape.rows; ++row) {
            store_rounded(xsimd::sqrt(xsimd::max(eigenvalues[row].r, zero) * (2 / length)),
                          table + place(group * lanes<double>, row));
          }
        },
        scratch, team);
    double_real_terms(table);
  }

  /// Random numbers go straight into the first pass, and the last pass scales and stores.
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> target, Scratch& scratch,
            Team team) const {
    const auto scale = static_cast<Real>(target.standard_deviation);
    const auto mean = static_cast<Real>(target.mean);

    fft_.inverse(
        [&](std::size_t group, Cell<Real>* cells) { fill_group(group, table, random, cells); },
        [=](const Pack<Real, 2>& samples) { return fma(samples, scale, mean); }, target.rows.data,
        target.n, scratch, team);
  }

 private:
  static constexpr std::size_t width = lanes<Real>;
  static constexpr double cost_of_random_numbers = 25;  // in the units of lane_fft_cost

  [[nodiscard]] const RealFft<double>& double_fft() const {
    if constexpr (std::is_same_v<Real, double>) {
      return fft_;
    } else {
      return *double_fft_;
    }
  }

  [[nodiscard]] std::size_t place(std::size_t column, std::size_t row) const {
    return (column / width * fft_.shape().rows + row) * width + column % width;
  }

  /// The last group's spare lanes and the rows that fill_group reads past the end.
  void clear_padding(Real* table) const {
    std::fill(table + place((fft_.groups() - 1) * width, 0), table + table_size(), Real(0));
  }

  /// At frequency 0 and at Nyquist's only the real part counts, so it carries all the power.
  void double_real_terms(Real* table) const {
    const FftShape shape = fft_.shape();
    const std::size_t nyquist = shape.length() / 2;
    table[0] *= std::sqrt(Real(2));
    table[place(nyquist % shape.columns, nyquist / shape.columns)] *= std::sqrt(Real(2));
  }

  void fill_group(std::size_t group, const Real* table, const RandomPath& random,
                  Cell<Real>* cells) const {
    const FftShape shape = fft_.shape();
    const std::size_t column = group * width;
    const std::size_t middle = ceil_div(shape.rows, 2);  // the first mirrored row
    random.fill(cells, middle, {column, shape.columns, Across::rising_draws},
                table + place(column, 0));
    random.fill(cells + middle, shape.rows - middle,
                {shape.frequency(column, middle), shape.columns, Across::falling_draws},
                table + place(column, middle));
  }

  RealFft<Real> fft_;
  std::unique_ptr<RealFft<double>> double_fft_;
};

}
}
}

#endif
