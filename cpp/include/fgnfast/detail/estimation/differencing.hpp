// From the caller's values to those that a model takes: doubles, and for a path its steps.
#ifndef FGNFAST_DETAIL_ESTIMATION_DIFFERENCING_HPP
#define FGNFAST_DETAIL_ESTIMATION_DIFFERENCING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/kind.hpp>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void check_usable(double value, Kind kind, bool gaps, std::size_t index) {
  const bool is_sound = std::isfinite(value) && (kind != Kind::price || value > 0);
  if (!is_sound && !(gaps && std::isnan(value))) refuse_value(value, index);
}

/// The points of noise in a series of n, of which a model needs `minimum`.
inline std::size_t noise_points(std::size_t n, Kind kind, std::size_t minimum = min_points) {
  return kind == Kind::noise ? n : checked_points(n, minimum + 1) - 1;
}

/// Whether the steps of a path, or the ratios of prices, differ by rounding alone. Most series show
/// in their first steps that they do not.
template <class Real>
bool is_line(const Real* x, std::size_t n, Kind kind, double precision) {
  const auto at = [x](std::size_t t) { return static_cast<double>(x[t]); };
  std::size_t first = 0;
  std::size_t last = n - 1;
  while (first < last && std::isnan(x[first])) ++first;
  while (first < last && std::isnan(x[last])) --last;
  const double largest = std::max(std::abs(at(first)), std::abs(at(last)));
  const double epsilon =
      std::max(precision, static_cast<double>(std::numeric_limits<Real>::epsilon()));
  // A price that was computed as exp(y) also carries the rounding of y.
  const auto log_of = [](double value) { return 1 + std::abs(std::logb(value)); };
  const double rounding = kind == Kind::price
                              ? epsilon + std::numeric_limits<double>::epsilon() *
                                              std::max(log_of(at(first)), log_of(at(last)))
                              : epsilon * largest;
  if (!std::isfinite(rounding)) return false;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  std::size_t count = 0;
  bool are_exact = kind == Kind::path && rounding <= 2;
  for (std::size_t t = first + 1; t <= last; ++t) {
    const double step = kind == Kind::price ? at(t) / at(t - 1) : at(t) - at(t - 1);
    if (std::isnan(step)) continue;
    lowest = std::min(lowest, step);
    highest = std::max(highest, step);
    if (!(highest - lowest <= 4 * rounding * (kind == Kind::price ? lowest : 1))) return false;
    are_exact = are_exact && at(t) == std::floor(at(t));
    ++count;
  }
  return count >= std::min(min_points, n - 1) && (!are_exact || highest == lowest);
}

struct Differencing {
  Kind kind = Kind::noise;
  /// The model takes a path or prices as they are, gaps included.
  bool keeps_levels = false;
  /// A series that is a line when it is read as this kind is refused. No noise is a line.
  Kind line_kind = kind;

  [[nodiscard]] bool takes_steps() const { return kind != Kind::noise && !keeps_levels; }

  template <class Real>
  [[nodiscard]] bool copies() const {
    return takes_steps() || !std::is_same_v<Real, double>;
  }

  /// Writes what the model takes of n values. One that cannot be used gives steps that are not
  /// finite, which every model refuses.
  template <class Real>
  void copy(const Real* x, std::size_t n, double* out) const {
    if (!takes_steps()) {
      std::copy_n(x, n, out);
    } else if (kind == Kind::path) {
      for (std::size_t t = 1; t < n; ++t)
        out[t - 1] = static_cast<double>(x[t]) - static_cast<double>(x[t - 1]);
    } else {
      double before = std::log(static_cast<double>(x[0]));
      for (std::size_t t = 1; t < n; ++t) {
        const double level = std::log(static_cast<double>(x[t]));
        out[t - 1] = level - before;
        before = level;
      }
    }
  }

  /// The H of a line's steps would be that of rounding errors.
  template <class Real>
  void refuse_line(const Real* x, std::size_t n, double precision) const {
    if (line_kind == Kind::noise || !is_line(x, n, line_kind, precision)) return;
    refuse_x(std::string("is constant or ") +
             (line_kind == Kind::price ? "grows at one rate" : "a straight line") +
             ", so it has no Hurst parameter");
  }

  /// Names the first of the caller's values that gives no finite step.
  template <class Real>
  void check_steps(const Real* x, std::size_t n) const {
    for (std::size_t t = 0; takes_steps() && t < n; ++t) {
      check_usable(static_cast<double>(x[t]), kind, false, t);
      if (t > 0 && std::isinf(static_cast<double>(x[t]) - static_cast<double>(x[t - 1])))
        refuse_x("has differences that overflow: rescale it");
    }
  }
};

/// One whole series as noise.
template <class Real>
std::vector<double> noise_of(const Real* x, std::size_t n, Kind kind, std::size_t minimum,
                             double precision = 0) {
  const Differencing differencing{kind};
  std::vector<double> noise(checked_points(noise_points(n, kind, minimum), minimum));
  differencing.check_steps(x, n);
  differencing.refuse_line(x, n, precision);
  differencing.copy(x, n, noise.data());
  return noise;
}

}
}
}

#endif
