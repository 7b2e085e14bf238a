// A real transform of even length, as a complex one of half that length.
//
// Neighbouring samples ride as the real and imaginary part of one cell, so an array of cells is
// also the series, one vector a sample.
#ifndef FGNFAST_DETAIL_FFT_FOLDING_HPP
#define FGNFAST_DETAIL_FFT_FOLDING_HPP

#include <array>
#include <cstddef>
#include <fgnfast/detail/fft/lane_fft.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
class Folding {
 public:
  explicit Folding(std::size_t half) : half_(half), turns_(half / 2 + 1) {
    for (std::size_t k = 0; k < turns_.size(); ++k) {
      const auto w =
          called::polar(Pack<double, 1>(1.0),
                        Pack<double, 1>(static_cast<double>(k) / static_cast<double>(half)));
      turns_[k] = {static_cast<Real>(-w.imag.first()), static_cast<Real>(w.real.first())};
    }
  }

  /// From X[0 ... half], each times weight(k), to the complex input that the forward transform
  /// turns into the series.
  template <class Weight>
  void fold(Cell<Real>* cells, const Weight& weight) const {
    const Vector<Real> first = cells[0].r * weight(0);
    cells[0] = {xsimd::fma(cells[half_].r, weight(half_), first),
                xsimd::fnma(cells[half_].r, weight(half_), first)};
    for (std::size_t k = 1, mirror = half_ - 1; k <= mirror; ++k, --mirror)
      join(cells[k] * weight(k), cells[mirror] * weight(mirror), turns_[k][0], turns_[k][1],
           cells[mirror], cells[k]);
  }

  /// From what the forward complex transform gave to twice X[0 ... half].
  void unfold(Cell<Real>* cells) const {
    const Vector<Real> zero(Real(0));
    cells[half_] = {(cells[0].r - cells[0].i) * Real(2), zero};
    cells[0] = {(cells[0].r + cells[0].i) * Real(2), zero};
    for (std::size_t k = 1, mirror = half_ - 1; k <= mirror; ++k, --mirror)
      join(cells[k], cells[mirror], turns_[k][0], -turns_[k][1], cells[k], cells[mirror]);
  }

 private:
  static FGNFAST_INLINE void join(Cell<Real> a, Cell<Real> b, Real turn_real, Real turn_imag,
                                  Cell<Real>& low, Cell<Real>& high) {
    const Cell<Real> even{a.r + b.r, a.i - b.i};
    const Cell<Real> odd = times<Real>({a.r - b.r, a.i + b.i}, {turn_real, turn_imag});
    high = {even.r - odd.r, odd.i - even.i};
    low = even + odd;
  }

  std::size_t half_;
  std::vector<std::array<Real, 2>> turns_;  // i exp(i pi k / half)
};

template <class Real>
Vector<Real>* as_samples(Cell<Real>* cells) {
  return reinterpret_cast<Vector<Real>*>(cells);
}

/// Turns rows into lanes: samples[t] gets value t of each row. load(lane, t) gives a vector of a
/// row from t on. Up to a tile's worth of samples past `n` is written.
template <class Real, class Load>
FGNFAST_INLINE void rows_to_lanes(const Load& load, std::size_t n, Vector<Real>* samples) {
  for (std::size_t t = 0; t < n; t += lanes<Real>) {
    Tile<Real> tile;
    FGNFAST_UNROLL
    for (std::size_t lane = 0; lane < lanes<Real>; ++lane) tile[lane] = load(lane, t);
    transpose<Real>(tile);
    FGNFAST_UNROLL
    for (std::size_t k = 0; k < lanes<Real>; ++k) samples[t + k] = tile[k];
  }
}

}
}
}

#endif
