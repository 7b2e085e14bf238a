// Circular convolution with one kernel: the product with a circulant matrix.
#ifndef FGNFAST_DETAIL_FFT_CONVOLUTION_HPP
#define FGNFAST_DETAIL_FFT_CONVOLUTION_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/detail/fft/real_fft.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Convolution {
 public:
  /// The kernel's values from `count` up to `length` are 0.
  Convolution(const double* kernel, std::size_t count, std::size_t length, Scratch& scratch,
              Team team)
      : fft_(best_shape<double>(length)) {
    transform(kernel, count, spectrum_.reserve<Cell<double>>(cell_count()), nullptr, scratch, team);
  }

  /// Of the kernel that runs through these lags and back.
  static Convolution symmetric(const std::vector<double>& lags, Scratch& scratch, Team team) {
    // Its spectrum is twice the real part of that of its first half, with both ends halved.
    std::vector<double> half = lags;
    half.front() /= 2;
    half.back() /= 2;
    Convolution whole(half.data(), half.size(), 2 * (half.size() - 1), scratch, team);
    whole.change_eigenvalues([](Vector<double> part) { return part + part; });
    return whole;
  }

  [[nodiscard]] std::size_t bytes() const { return fft_.bytes() + spectrum_.bytes(); }

  /// Of a symmetric kernel: replaces each vector of eigenvalues. Some lanes hold a spare 0.
  template <class Change>
  void change_eigenvalues(const Change& change) {
    auto* const cells = spectrum_.data<Cell<double>>();
    for (std::size_t i = 0; i < cell_count(); ++i)
      cells[i] = {change(cells[i].r), Vector<double>(0.0)};
  }

  /// Of a symmetric kernel: the least and the largest, with 0 among them.
  [[nodiscard]] std::pair<double, double> eigenvalue_range() const {
    Vector<double> least(0.0);
    Vector<double> most(0.0);
    for (std::size_t i = 0; i < cell_count(); ++i) {
      least = xsimd::min(least, spectrum_.data<Cell<double>>()[i].r);
      most = xsimd::max(most, spectrum_.data<Cell<double>>()[i].r);
    }
    return {xsimd::reduce_min(least), xsimd::reduce_max(most)};
  }

  void reserve(Scratch& scratch, Team team) const {
    fft_.reserve(scratch, team);
    scratch.spectra.reserve<Cell<double>>(cell_count());
  }

  /// Takes `count` values and zeros after them, and writes as many. `out` may be `x`.
  void apply(const double* x, std::size_t count, double* out, Scratch& scratch, Team team) const {
    const std::size_t rows = fft_.shape().rows;
    reserve(scratch, team);
    auto* const product = scratch.spectra.data<Cell<double>>();
    transform(x, count, product, spectrum_.data<Cell<double>>(), scratch, team);
    fft_.inverse([&](std::size_t group,
                     Cell<double>* cells) { std::copy_n(product + group * rows, rows, cells); },
                 [scale = 1 / static_cast<double>(fft_.length())](const Samples& sums) {
                   return sums * scale;
                 },
                 out, count, scratch, team);
  }

 private:
  using Samples = Pack<double, 2>;

  [[nodiscard]] std::size_t cell_count() const { return fft_.groups() * fft_.shape().rows; }

  /// Times `factors`, if there are any.
  void transform(const double* x, std::size_t count, Cell<double>* spectrum,
                 const Cell<double>* factors, Scratch& scratch, Team team) const {
    const std::size_t rows = fft_.shape().rows;
    fft_.forward(
        [x, count](std::size_t t) {
          return t < count ? Samples::load(x + t, count - t) : Samples(0.0);
        },
        [&](std::size_t group, const Cell<double>* cells) {
          for (std::size_t row = 0, i = group * rows; row < rows; ++row, ++i)
            spectrum[i] = factors == nullptr ? cells[row] : times<double>(cells[row], factors[i]);
        },
        scratch, team);
  }

  RealFft<double> fft_;
  Buffer spectrum_;
};

}
}
}

#endif
