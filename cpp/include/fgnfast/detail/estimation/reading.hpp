// From the caller's values to those that a model takes: doubles, and for a path its steps.
#ifndef FGNFAST_DETAIL_ESTIMATION_READING_HPP
#define FGNFAST_DETAIL_ESTIMATION_READING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/model.hpp>
#include <fgnfast/kind.hpp>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void check_usable(double value, Kind kind, bool gaps, std::size_t index) {
  const bool is_sound = std::isfinite(value) && (kind != Kind::price || value > 0);
  if (is_sound || (gaps && std::isnan(value))) return;
  const char* const what = std::isnan(value)   ? "NaN"
                           : std::isinf(value) ? "an infinite value"
                                               : "a price that is not positive";
  throw std::invalid_argument(std::string("x holds ") + what + " at index " +
                              std::to_string(index));
}

/// The points of noise in a series of n, of which a model needs `minimum`.
inline std::size_t noise_points(std::size_t n, Kind kind, std::size_t minimum = min_points) {
  return kind == Kind::noise ? n : checked_points(n, minimum + 1) - 1;
}

struct Reading {
  Kind kind = Kind::noise;
  /// The model takes a path or prices as they are, gaps included.
  bool keeps_levels = false;

  [[nodiscard]] bool takes_steps() const { return kind != Kind::noise && !keeps_levels; }

  template <class Real>
  [[nodiscard]] bool copies() const {
    return takes_steps() || !std::is_same_v<Real, double>;
  }

  /// What the model takes of the n values at x. It is written to `copy` if copies() says so.
  template <class Real>
  const double* read(const Real* x, std::size_t n, double* copy) const {
    if (kind != Kind::noise) take_steps(x, n, takes_steps() ? copy : nullptr);
    if constexpr (std::is_same_v<Real, double>) {
      if (!takes_steps()) return x;
    }
    if (!takes_steps()) std::copy_n(x, n, copy);
    return copy;
  }

  /// False if a look at a few steps shows that read() would refuse no row as a line.
  template <class Real>
  [[nodiscard]] bool may_hold_line(Rows<const Real> x, std::size_t n) const {
    for (std::size_t row = 0; kind != Kind::noise && row < x.count; ++row) {
      const auto level = [&](std::size_t t) {
        const auto value = static_cast<double>(x.row(row, n)[t]);
        return kind == Kind::price ? std::log(value) : value;
      };
      const double first = level(0);
      const double last = level(n - 1);
      const double rounding =
          16 * static_cast<double>(std::numeric_limits<Real>::epsilon()) *
          (std::max(std::abs(first), std::abs(last)) + (kind == Kind::price ? 1 : 0));
      const double step = level(1) - first;
      if (!(std::abs(step - (last - first) / static_cast<double>(n - 1)) > rounding)) return true;
    }
    return false;
  }

 private:
  /// Refuses a line: its steps differ by rounding alone, and their H would mislead.
  template <class Real>
  void take_steps(const Real* x, std::size_t n, double* steps) const {
    double lowest = HUGE_VAL;
    double highest = -HUGE_VAL;
    double largest = 0;
    double before = 0;
    std::size_t count = 0;
    bool are_whole = kind == Kind::path;
    for (std::size_t t = 0; t < n; ++t) {
      const auto value = static_cast<double>(x[t]);
      if (!(std::abs(value) < HUGE_VAL) || (kind == Kind::price && value <= 0))
        check_usable(value, kind, keeps_levels, t);
      const double level = kind == Kind::price ? std::log(value) : value;
      const double step = level - std::exchange(before, level);
      if (t == 0 || std::isnan(step)) continue;
      if (std::isinf(step))
        throw std::invalid_argument("the differences of x overflow: rescale it");
      if (steps != nullptr) steps[t - 1] = step;
      lowest = std::min(lowest, step);
      highest = std::max(highest, step);
      largest = std::max(largest, std::abs(level));
      are_whole = are_whole && level == std::floor(level);
      ++count;
    }
    constexpr auto epsilon = static_cast<double>(std::numeric_limits<Real>::epsilon());
    const double rounding = kind == Kind::price
                                ? epsilon + std::numeric_limits<double>::epsilon() * largest
                            : are_whole && epsilon * largest <= 2 ? 0
                                                                  : epsilon * largest;
    if (count >= min_points && highest - lowest <= 4 * rounding) {
      throw std::invalid_argument(std::string("x is constant or ") +
                                  (kind == Kind::price ? "grows at one rate" : "a straight line") +
                                  ", so it has no Hurst parameter");
    }
  }
};

/// One whole series as noise.
template <class Real>
std::vector<double> noise_of(const Real* x, std::size_t n, Kind kind, std::size_t minimum) {
  if (kind == Kind::noise) return {x, x + checked_points(n, minimum)};
  std::vector<double> noise(noise_points(n, kind, minimum));
  Reading{kind}.read(x, n, noise.data());
  return noise;
}

}
}
}

#endif
