// The variance about a polynomial in each window of a series' running sum.
#ifndef FGNFAST_DETAIL_ESTIMATION_DFA_WINDOWS_HPP
#define FGNFAST_DETAIL_ESTIMATION_DFA_WINDOWS_HPP

#include <array>
#include <cstddef>
#include <fgnfast/detail/simd/pack.hpp>
#include <numeric>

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

/// The sums of z^2, z, z v, ... over one window, still spread over the lanes. z is the profile less
/// the chord between the window's ends, which no fit notices and which would cost digits.
template <std::size_t Degree, std::size_t K>
FGNFAST_INLINE std::array<Vector<double>, Degree + 2> window_sums(
    const double* y, std::size_t size, double per_span, const Pack<double, K>& first_times,
    const Pack<double, K>& last_mask) {
  using Values = Pack<double, K>;
  const double middle = (y[0] + y[size - 1]) / 2;
  const double fall = (y[0] - y[size - 1]) * per_span;
  std::array<Values, Degree + 2> sums;
  sums.fill(0.0);
  const auto add = [&](Values z, const Values& v) FGNFAST_INLINE_LAMBDA {
    sums[0] = fma(z, z, sums[0]);
    sums[1] = sums[1] + z;
    FGNFAST_UNROLL
    for (std::size_t p = 2; p < Degree + 2; ++p, z = z * v) sums[p] = fma(z, v, sums[p]);
  };
  Values v = first_times;
  std::size_t t = 0;
  for (; t + Values::size < size; t += Values::size, v = v + static_cast<double>(Values::size))
    add(fma(v, fall, Values::load(y + t) - middle), v);
  add(fma(v, fall, Values::load(y + t) - middle) * last_mask, v);
  std::array<Vector<double>, Degree + 2> joined;
  FGNFAST_UNROLL
  for (std::size_t p = 0; p < Degree + 2; ++p) {
    joined[p] = sums[p].part[0];
    FGNFAST_UNROLL
    for (std::size_t k = 1; k < K; ++k) joined[p] += sums[p].part[k];
  }
  return joined;
}

/// Writes a variance for each window, and up to a vector more. It reads up to K vectors past the
/// profile's end. Each vector's worth of windows is finished side by side.
template <std::size_t Degree, std::size_t K>
void window_variances(const double* profile, Windows windows, double* variances) {
  using Values = Pack<double, K>;
  constexpr std::size_t width = lanes<double>;
  const auto size = static_cast<double>(windows.size);
  const WindowPolynomials basis(size);
  const Values first_times = Values::counting_from((1 - size) / 2);
  const Values last_mask =
      where_less(Values::counting_from(0),
                 static_cast<double>((windows.size - 1) % Values::size + 1), 1.0, 0.0);
  for (std::size_t first = 0; first < windows.count; first += width) {
    std::array<Tile<double>, Degree + 2> tiles;
    for (std::size_t lane = 0; lane < width; ++lane) {
      const bool is_used = first + lane < windows.count;
      const auto sums = window_sums<Degree, K>(
          profile + (is_used ? first + lane : 0) * windows.step, is_used ? windows.size : 1,
          1 / (size - 1), first_times, last_mask);
      FGNFAST_UNROLL
      for (std::size_t p = 0; p < Degree + 2; ++p) tiles[p][lane] = sums[p];
    }
    std::array<Vector<double>, max_dfa_degree + 2> totals{};
    FGNFAST_UNROLL
    for (std::size_t p = 0; p < Degree + 2; ++p) {
      transpose<double>(tiles[p]);
      totals[p] = std::accumulate(tiles[p].begin() + 1, tiles[p].end(), tiles[p][0]);
    }
    totals[3] -= totals[1] * basis.c2;
    totals[4] -= totals[2] * basis.c3;
    Vector<double> rest = totals[0];
    FGNFAST_UNROLL
    for (std::size_t p = 0; p <= Degree; ++p)
      rest -= totals[p + 1] * totals[p + 1] * basis.per_norm[p];
    // What is left of an exact fit is rounding.
    xsimd::select(rest > totals[0] * 1e-14, rest * basis.per_norm[0], Vector<double>(0.0))
        .store_unaligned(variances + first);
  }
}

inline void window_variances(std::size_t degree, const double* profile, Windows windows,
                             double* variances) {
  using Kernel = void (*)(const double*, Windows, double*);
  static constexpr std::array<std::array<Kernel, 2>, max_dfa_degree> kernels{
      {{window_variances<1, 1>, window_variances<1, 2>},
       {window_variances<2, 1>, window_variances<2, 2>},
       {window_variances<3, 1>, window_variances<3, 2>}}};
  kernels[degree - 1][windows.size < 12 * lanes<double> ? 0 : 1](profile, windows, variances);
}

}
}
}

#endif
