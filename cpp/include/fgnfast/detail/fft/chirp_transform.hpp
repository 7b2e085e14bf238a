// The power at each Fourier frequency of a length that has a large prime factor.
#ifndef FGNFAST_DETAIL_FFT_CHIRP_TRANSFORM_HPP
#define FGNFAST_DETAIL_FFT_CHIRP_TRANSFORM_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/detail/fft/real_fft.hpp>
#include <fgnfast/detail/fft/series.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Bluestein's identity: with c[t] = exp(i pi t^2 / n), |X[j]| is the magnitude of the convolution
/// of x conj(c) with c. Only j <= n / 2 is wanted, so a length of 3n / 2 does, not the usual 2n.
/// The complex convolution is two real transforms each way.
class ChirpTransform {
 public:
  static FftShape shape_for(std::size_t n) {
    return best_shape<double>(good_length(n + n / 2 + 1));
  }

  ChirpTransform(std::size_t n, Team team) : n_(n), fft_(shape_for(n)) {
    tabulate_chirp();
    Scratch scratch;
    auto* const kernel = kernel_.reserve<Cell<double>>(2 * cell_count());
    std::vector<double> wrapped(fft_.length() + Samples::size);
    for (std::size_t part = 0; part < 2; ++part) {
      const double* const chirp = chirp_part(part);
      std::copy_n(chirp, n / 2 + 1, wrapped.data());
      std::reverse_copy(chirp + 1, chirp + n, wrapped.data() + fft_.length() - (n - 1));
      fft_.forward([&](std::size_t t) { return Samples::load(wrapped.data() + t); },
                   [&](std::size_t group, const Cell<double>* cells) {
                     keep(group, cells, kernel + part * cell_count());
                   },
                   scratch, team);
    }
  }

  [[nodiscard]] std::size_t bytes() const {
    return fft_.bytes() + chirp_.bytes() + kernel_.bytes();
  }

  void reserve(Scratch& scratch, Team team) const {
    fft_.reserve(scratch, team);
    scratch.spectra.reserve<Cell<double>>(2 * cell_count());
  }

  /// power[j] = |X[j]|^2 / n for j from 0 to n / 2.
  void power(const Series& series, double* power, Scratch& scratch, Team team) const {
    reserve(scratch, team);
    const std::size_t rows = fft_.shape().rows;
    auto* const real = scratch.spectra.data<Cell<double>>();
    Cell<double>* const imag = real + cell_count();
    const auto modulated = [&](std::size_t part) {
      return [&series, chirp = chirp_part(part), n = n_](std::size_t t) {
        return t < n ? series.from<2>(t) * Samples::load(chirp + t) : Samples(0.0);
      };
    };
    fft_.forward(
        modulated(0),
        [&](std::size_t group, const Cell<double>* cells) { keep(group, cells, real); }, scratch,
        team);
    fft_.forward(
        modulated(1),
        [&](std::size_t group, const Cell<double>* cells) {
          const Cell<double>* const kernel = kernel_.data<Cell<double>>();
          for (std::size_t row = 0, i = group * rows; row < rows; ++row, ++i) {
            const Cell<double> with_cosine = real[i];
            const Cell<double> cosine = kernel[i];
            const Cell<double> sine = kernel[cell_count() + i];
            real[i] = times<double>(with_cosine, cosine) + times<double>(cells[row], sine);
            imag[i] = times<double>(with_cosine, sine) - times<double>(cells[row], cosine);
          }
        },
        scratch, team);
    const auto length = static_cast<double>(fft_.length());
    const double scale = 1 / (length * length * static_cast<double>(n_));
    const std::size_t wanted = n_ / 2 + 1;
    const auto squares_of = [&](const Cell<double>* part, double* out) {
      fft_.inverse([&](std::size_t group,
                       Cell<double>* cells) { std::copy_n(part + group * rows, rows, cells); },
                   [=](const Samples& values) { return values * values * scale; }, out, wanted,
                   scratch, team);
    };
    squares_of(real, power);
    auto* const other = scratch.spectra.data<double>();  // where `real` was
    squares_of(imag, other);
    for (std::size_t j = 0; j < wanted; ++j) power[j] += other[j];
  }

 private:
  using Samples = Pack<double, 2>;

  [[nodiscard]] std::size_t cell_count() const { return fft_.groups() * fft_.shape().rows; }
  [[nodiscard]] std::size_t chirp_stride() const {
    return round_up(n_, Samples::size) + Samples::size;
  }
  /// Part 0 is the cosine and part 1 the sine.
  [[nodiscard]] double* chirp_part(std::size_t part) const {
    return chirp_.data<double>() + part * chirp_stride();
  }

  void keep(std::size_t group, const Cell<double>* cells, Cell<double>* spectrum) const {
    std::copy_n(cells, fft_.shape().rows, spectrum + group * fft_.shape().rows);
  }

  void tabulate_chirp() {
    auto* const cosine = chirp_.reserve<double>(2 * chirp_stride());
    // t^2 mod 2n in integers: in floating point the phase would lose its digits.
    for (std::size_t t = 0, square = 0; t < chirp_stride(); ++t) {
      cosine[t] = static_cast<double>(square);
      square += 2 * t + 1;
      while (square >= 2 * n_) square -= 2 * n_;
    }
    for (std::size_t t = 0; t < chirp_stride(); t += Samples::size) {
      const auto chirp = polar(Samples(1.0), Samples::load(cosine + t) / static_cast<double>(n_));
      chirp.real.store(cosine + t);
      chirp.imag.store(chirp_part(1) + t);
    }
  }

  std::size_t n_;
  RealFft<double> fft_;
  Buffer chirp_;
  Buffer kernel_;
};

}
}
}

#endif
