// A spectrum on the one axis: a base that falls as w^(1 - 2 exponent) at low frequencies w, and a
// few parts that change it at higher ones. Below, s = 2 sin(w / 2) and x = tan^2(w / 2).
#ifndef FGNFAST_DETAIL_ANALYSIS_SPECTRUM_MODEL_HPP
#define FGNFAST_DETAIL_ANALYSIS_SPECTRUM_MODEL_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/bands.hpp>
#include <fgnfast/detail/estimation/normal_equations.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline constexpr double min_exponent = -0.5;
inline constexpr double max_exponent = 3;

/// The first four are fGn, summed -1 to 2 times: the aliases of a power law, times a power of s.
enum class Base {
  differenced_fgn,
  fgn,  // beyond an exponent of 1, its formula is that of a path's mean over each step
  fbm,
  summed_fbm,
  fractional,    // s^(1 - 2 exponent): white noise, summed a fractional number of times
  band_limited,  // w^(1 - 2 exponent), with no aliases
};

inline bool has_aliases(Base base) { return base < Base::fractional; }
inline double sums_of(Base base) { return static_cast<int>(base) - 1; }

/// A part has up to three parameters: a place u, a size v, and a width.
enum class Part {
  ar,         // times ((1 + e^u x) / (1 + x))^-v, with v = 1: above it the exponent is greater by v
  ma,         // the same with v = -1
  knee,       // times (1 + e^u w^2 / 4)^-v; on the fractional base, as `ar`
  corner,     // times (1 + (w / e^u)^8)^(-v / 4): a sharp knee
  resonance,  // AR(2): times (1 + x)^2 / ((1 - e^u x)^2 + e^(u - 2 v) x)
  white,      // a second law with v = 0.5
  second_law,  // plus a power law of exponent v, which is e^u times the base at the slowest knee
  wander,      // a steeper second law: a curved trend or level shifts (Hou and Perron 2014)
  peak,        // all times 1 + e^v / (1 + (e^width (w / e^u - 1))^2)
};

inline bool is_added(Part part) { return part >= Part::white && part <= Part::wander; }

/// It bends the law before it is sampled, and so changes the aliases too.
inline bool is_bend(Part part) { return part == Part::knee || part == Part::corner; }

inline std::size_t parameters_of(Part part) {
  constexpr std::array<std::size_t, 9> counts{1, 1, 2, 2, 2, 1, 2, 1, 3};
  return counts[static_cast<std::size_t>(part)];
}

struct SpectrumModel {
  static constexpr std::size_t most_parts = 4;
  /// Indices into `value`. Part k has those from place(k) on.
  static constexpr std::size_t level = 0;
  static constexpr std::size_t exponent = 1;
  static constexpr std::size_t place(std::size_t k) { return 2 + 3 * k; }

  Base base = Base::fractional;
  std::size_t count = 0;
  std::array<Part, most_parts> parts{};
  NormalEquations::Row value{};
  /// The parts whose v is fitted although they assume one.
  std::array<bool, most_parts> is_freed{};

  [[nodiscard]] double alpha() const { return value[exponent]; }
  [[nodiscard]] double fine_exponent() const {
    double sum = alpha();
    for (std::size_t k = 0; k < count; ++k) sum += is_bend(parts[k]) ? value[place(k) + 1] : 0;
    return sum;
  }
  [[nodiscard]] std::size_t parameters() const {
    std::size_t total = 0;
    for (std::size_t k = 0; k < count; ++k) total += parameters_of(parts[k]);
    return total;
  }
  [[nodiscard]] bool has(Part part) const {
    return std::count(parts.data(), parts.data() + count, part) > 0;
  }
  [[nodiscard]] bool has_parts_of(const SpectrumModel& other) const {
    return count == other.count &&
           std::is_permutation(parts.data(), parts.data() + count, other.parts.data());
  }
  [[nodiscard]] SpectrumModel with(Part part, double u, double v, double width = 0) const {
    SpectrumModel more = *this;
    more.parts[more.count++] = part;
    std::copy_n(std::array{u, v, width}.begin(), 3, &more.value[place(count)]);
    return more;
  }
};

/// The u of a knee or a resonance at the frequency w, and back.
inline double knee_place(double frequency) { return -2 * std::log(std::tan(frequency / 2)); }
inline double knee_frequency(double u) { return 2 * std::atan(std::exp(-u / 2)); }

/// A pure law goes beyond the axis, so that a filter shows as one.
inline Interval exponents_of(Base base) {
  if (!has_aliases(base)) return {-4, 3.5};
  return {sums_of(base) + 0.01, base == Base::fgn ? max_exponent : sums_of(base) + max_hurst};
}

/// What parameter i may be.
inline Interval limits_of(const SpectrumModel& model, std::size_t i, const Bands& bands) {
  if (i == SpectrumModel::level) return {-500, 500};
  if (i == SpectrumModel::exponent)
    return exponents_of(model.has(Part::knee) || model.has(Part::corner) ? Base::fractional
                                                                         : model.base);
  const Part part = model.parts[(i - 2) / 3];
  if ((i - 2) % 3 == 2) return {std::log(threshold::least_sharpness), 3.5};
  if ((i - 2) % 3 == 1) {
    return part == Part::resonance ? Interval{-ln_2, 4}
           : part == Part::peak    ? Interval{-3, 12}
           : is_added(part)        ? Interval{min_exponent, 2}
                                   : Interval{-3, 6};
  }
  if (is_added(part)) return {-80, 0};
  const double slowest = bands.frequency(bands.slowest_knee);
  if (part == Part::corner || part == Part::peak)
    return {std::log(slowest), std::log(bands.frequency(1.5 * static_cast<double>(bands.last)))};
  return {part == Part::knee ? 0.0 : -10.0,
          knee_place(part == Part::resonance ? slowest
                                             : bands.frequency(static_cast<double>(bands.first)))};
}

}
}
}

#endif
