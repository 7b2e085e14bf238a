// The power spectrum of fGn (Paxson 1997, equation 4), exact or approximated.
#ifndef FGNFAST_SPECTRUM_HPP
#define FGNFAST_SPECTRUM_HPP

#include <cstddef>
#include <fgnfast/approximation.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <fgnfast/execution.hpp>
#include <optional>
#include <stdexcept>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// f(frequency) for unit variance: 1 everywhere at H = 1/2, and 1 on average over a period.
class Spectrum {
 public:
  /// `terms` goes with the approximations paxson and truncated. Throws std::invalid_argument.
  explicit Spectrum(double hurst, Approximation approximation = Approximation::exact,
                    std::optional<std::size_t> terms = std::nullopt)
      : density_(hurst, approximation, terms) {}

  /// At any finite frequency, in radians a sample. Infinite at 0 when H > 1/2.
  [[nodiscard]] double operator()(double frequency) const {
    double value = 0;
    evaluate(&frequency, 1, &value);
    return value;
  }

  /// Writes the values at `count` frequencies.
  void evaluate(const double* frequencies, std::size_t count, double* out,
                const Execution& execution = {}) const {
    density_.evaluate(frequencies, count, out, detail::Team(execution));
  }

  /// 4 sin(pi H) Gamma(2H + 1) / (H (2 pi)^(2H + 1)): the constant before the sum over aliases.
  static double factor(double hurst) { return detail::SpectralDensity::factor(hurst); }

 private:
  detail::SpectralDensity density_;
};

inline double spectrum(double frequency, double hurst,
                       Approximation approximation = Approximation::exact,
                       std::optional<std::size_t> terms = std::nullopt) {
  return Spectrum(hurst, approximation, terms)(frequency);
}

}
}

#endif
