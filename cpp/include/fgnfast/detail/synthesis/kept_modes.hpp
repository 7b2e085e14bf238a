// Within a short path the slow modes all look alike, and eight of them can stand in for the rest.
//
// What is left of a mode after any time is then a polynomial in its decay, to rounding. So each
// slower mode is Lagrange's mixture of those eight.
#ifndef FGNFAST_DETAIL_SYNTHESIS_KEPT_MODES_HPP
#define FGNFAST_DETAIL_SYNTHESIS_KEPT_MODES_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/model/exponential_filter.hpp>
#include <fgnfast/detail/synthesis/shapes.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class KeptModes {
 public:
  static constexpr std::size_t modes = ExponentialFilter::modes;

  /// All of them, as they are.
  explicit KeptModes(const ExponentialFilter& filter) : output(filter.weight) { input.fill(1); }

  /// For a path of n values. Keeping more than 32 would save too little.
  KeptModes(const ExponentialFilter& filter, std::size_t n) : KeptModes(filter) {
    for (std::size_t fewer = 32; fewer >= 2 * stand_ins; fewer -= 8) {
      double error = 1;
      for (std::size_t k = 1; k <= stand_ins; ++k)
        error *= filter.decay[fewer - k] * static_cast<double>(n) / static_cast<double>(k);
      if (error < negligible_part) count = fewer;
    }
    if (count == modes) return;
    for (std::size_t k = 0; k < stand_ins; ++k) {
      const std::size_t own = count - stand_ins + k;
      for (std::size_t i = count - stand_ins; i < modes; ++i) mixture_[k][i] = filter.weight[i];
      for (std::size_t other = count - stand_ins; other < count; ++other) {
        if (other == own) continue;
        const double scale = 1 / (filter.decay[own] - filter.decay[other]);
        for (std::size_t i = 0; i < modes; ++i)
          mixture_[k][i] *= (filter.decay[i] - filter.decay[other]) * scale;
      }
      output[own] = 1;  // the mixture has the weights, since their sum may be 0
    }
    mix(input);
  }

  /// Turns a value for each of the filter's modes into one for each that is kept.
  void mix(ExponentialFilter::Modes& values) const {
    const ExponentialFilter::Modes before = values;
    for (std::size_t k = 0; k < stand_ins && count < modes; ++k)
      values[count - stand_ins + k] = dot(mixture_[k], before);
  }

  /// A stand-in holds far more than its own mode did, so it needs the shapes of the fastest.
  [[nodiscard]] std::size_t as_large_as(std::size_t i) const {
    return count == modes ? i : std::min(i, count - stand_ins);
  }

  std::size_t count = modes;
  /// The factors on the noise that goes into each, and on what it adds to the output.
  ExponentialFilter::Modes input{};
  ExponentialFilter::Modes output;

 private:
  static constexpr std::size_t stand_ins = 8;

  std::array<ExponentialFilter::Modes, stand_ins> mixture_{};
};

}
}
}

#endif
