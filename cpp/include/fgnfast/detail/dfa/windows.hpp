// The variance about a polynomial in each window of a series' running sum.
#ifndef FGNFAST_DETAIL_DFA_WINDOWS_HPP
#define FGNFAST_DETAIL_DFA_WINDOWS_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/simd/pack.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline constexpr std::size_t max_dfa_degree = 3;

/// The polynomials 1, v, v^2 - c2 and v^3 - c3 v, which are orthogonal over a window if v is the
/// time from its middle.
struct WindowPolynomials {
  double c2;
  double c3;
  /// The inverse of each one's sum of squares.
  std::array<double, max_dfa_degree + 1> per_norm;

  explicit WindowPolynomials(double size)
      : c2((size * size - 1) / 12), c3((3 * size * size - 7) / 20), per_norm{1 / size} {
    for (std::size_t p = 1; p < per_norm.size(); ++p) {
      const auto squared = static_cast<double>(p * p);
      per_norm[p] = per_norm[p - 1] * (16 * squared - 4) / (squared * (size * size - squared));
    }
  }
};

/// `count` windows of `size` values, each `step` after the one before.
struct Windows {
  std::size_t size;
  std::size_t step;
  std::size_t count;
};

using WindowPack = Pack<double, 2>;

FGNFAST_INLINE WindowPack pair_of(Vector<double> first, Vector<double> second) {
  WindowPack pack;
  pack.part[0] = first;
  pack.part[1] = second;
  return pack;
}

/// The sums of z^2, z, z v, ... z is the profile less the chord between the window's ends, which no
/// fit notices and which would cost digits.
template <std::size_t Degree>
struct WindowSums {
  std::array<WindowPack, Degree + 2> of;

  FGNFAST_INLINE WindowSums() { of.fill(0.0); }

  FGNFAST_INLINE void add(WindowPack z, const WindowPack& v) {
    of[0] = fma(z, z, of[0]);
    of[1] = of[1] + z;
    FGNFAST_UNROLL
    for (std::size_t p = 2; p < Degree + 2; ++p, z = z * v) of[p] = fma(z, v, of[p]);
  }

  /// With a window in each lane.
  [[nodiscard]] FGNFAST_INLINE WindowPack variances(const WindowPolynomials& basis) const {
    const std::array<double, max_dfa_degree + 1> lower{0, 0, -basis.c2, -basis.c3};
    WindowPack rest = of[0];
    FGNFAST_UNROLL
    for (std::size_t p = 0; p <= Degree; ++p) {
      const WindowPack projection =
          p < 2 ? of[p + 1] : fma(of[p < 2 ? 0 : p - 1], lower[p], of[p + 1]);
      rest = fma(projection * projection, -basis.per_norm[p], rest);
    }
    // What is left of an exact fit is rounding.
    return where_less(of[0] * 1e-14, rest, rest * basis.per_norm[0], 0.0);
  }
};

/// Short windows go side by side, one in each lane.
template <std::size_t Degree>
void short_window_variances(const double* profile, Windows windows, double* variances) {
  constexpr std::size_t width = lanes<double>;
  const auto span = static_cast<double>(windows.size - 1);
  const WindowPolynomials basis(span + 1);
  for (std::size_t first = 0; first < windows.count; first += WindowPack::size) {
    std::array<const double*, WindowPack::size> rows;
    FGNFAST_UNROLL
    for (std::size_t lane = 0; lane < WindowPack::size; ++lane)
      rows[lane] = profile + std::min(first + lane, windows.count - 1) * windows.step;
    const auto at = [&](std::size_t t) FGNFAST_INLINE_LAMBDA {
      return pair_of(load_columns(rows.data(), t)[0], load_columns(&rows[width], t)[0]);
    };
    const WindowPack start = at(0);
    const WindowPack end = at(windows.size - 1);
    const WindowPack middle = (start + end) * 0.5;
    const WindowPack fall = (start - end) * (1 / span);
    WindowSums<Degree> sums;
    Vector<double> time(-span / 2);
    for (std::size_t t = 0; t < windows.size; t += width) {
      const Tile<double> left = load_columns(rows.data(), t);
      const Tile<double> right = load_columns(&rows[width], t);
      FGNFAST_UNROLL
      for (std::size_t k = 0; k < width; ++k, time += 1.0) {
        if (t + k == windows.size) break;
        const WindowPack v = pair_of(time, time);
        sums.add(fma(v, fall, pair_of(left[k], right[k]) - middle), v);
      }
    }
    sums.variances(basis).store(variances + first);
  }
}

/// A long window fills the lanes by itself.
template <std::size_t Degree>
void long_window_variances(const double* profile, Windows windows, double* variances) {
  const auto span = static_cast<double>(windows.size - 1);
  const WindowPolynomials basis(span + 1);
  const auto last = static_cast<double>((windows.size - 1) % WindowPack::size + 1);
  const WindowPack last_mask = where_less(WindowPack::counting_from(0), last, 1.0, 0.0);
  for (std::size_t window = 0; window < windows.count; ++window, profile += windows.step) {
    const double middle = (profile[0] + profile[windows.size - 1]) / 2;
    const double fall = (profile[0] - profile[windows.size - 1]) * (1 / span);
    WindowSums<Degree> sums;
    WindowPack v = WindowPack::counting_from(-span / 2);
    std::size_t t = 0;
    for (; t + WindowPack::size < windows.size;
         t += WindowPack::size, v = v + double{WindowPack::size})
      sums.add(fma(v, fall, WindowPack::load(profile + t) - middle), v);
    sums.add(fma(v, fall, WindowPack::load(profile + t) - middle) * last_mask, v);
    for (WindowPack& sum : sums.of) sum = sum.sum();
    variances[window] = sums.variances(basis).first();
  }
}

/// Writes a variance for each window. It reads and writes up to a pack past the ends.
inline void window_variances(std::size_t degree, const double* profile, Windows windows,
                             double* variances) {
  using Kernels = std::array<void (*)(const double*, Windows, double*), max_dfa_degree>;
  static constexpr Kernels for_short{short_window_variances<1>, short_window_variances<2>,
                                     short_window_variances<3>};
  static constexpr Kernels for_long{long_window_variances<1>, long_window_variances<2>,
                                    long_window_variances<3>};
  (windows.size < 20 * lanes<double> ? for_short : for_long)[degree - 1](profile, windows,
                                                                         variances);
}

}
}
}

#endif
