// The spectrum of fGn, on packs of frequencies.
#ifndef FGNFAST_DETAIL_MODEL_SPECTRAL_DENSITY_HPP
#define FGNFAST_DETAIL_MODEL_SPECTRAL_DENSITY_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/approximation.hpp>
#include <fgnfast/detail/model/zeta.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <optional>
#include <stdexcept>
#include <string>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline std::size_t checked_terms(Approximation approximation, std::optional<std::size_t> terms) {
  const bool truncated = approximation == Approximation::truncated;
  if (!terms) return truncated ? 200 : 3;
  if (!truncated && approximation != Approximation::paxson) {
    throw std::invalid_argument(
        "terms applies only to Approximation::paxson and Approximation::truncated");
  }
  if (*terms > max_terms)
    reject("terms must be at most " + std::to_string(max_terms), static_cast<double>(*terms));
  return *terms;
}

/// With q = frequency / 2 pi in (0, 1/2] and s = 2H + 1,
///   f = factor(H) sin^2(pi q) [H q^-s + aliases(q)],
///   aliases(q) = H * sum over j >= 1 of (j + q)^-s + (j - q)^-s.
class SpectralDensity {
 public:
  explicit SpectralDensity(double hurst, Approximation approximation = Approximation::exact,
                           std::optional<std::size_t> terms = std::nullopt)
      : hurst_(checked_hurst(hurst)),
        approximation_(approximation),
        terms_(checked_terms(approximation, terms)),
        factor_(factor(hurst)) {
    if (approximation == Approximation::exact) expand_aliases();
  }

  void evaluate(const double* frequencies, std::size_t count, double* out, Team team) const {
    using Values = Pack<double>;
    constexpr double tiny = 1e-100;  // powers of anything smaller may leave the vector exp's range
    for (std::size_t first = 0; first < count; first += Values::size) {
      if (first % 256 == 0 || is_costly(terms_)) team.checkpoint();
      const std::size_t some = std::min(Values::size, count - first);
      std::array<double, Values::size> angle{};
      for (std::size_t i = 0; i < some; ++i) angle[i] = folded(frequencies[first + i]);
      const Values turns = Values::load(angle.data()) * (0.5 / pi);
      at_turns(max(turns, Values(tiny))).store(out + first, some);
      for (std::size_t i = 0; i < some; ++i) {
        if (angle[i] > 2 * pi * tiny) continue;
        out[first + i] = factor_ * hurst_ * pi * pi * std::pow(2 * pi, 2 * hurst_ - 1) *
                         std::pow(angle[i], 1 - 2 * hurst_);
      }
    }
  }

  /// Whether even one pack of values takes long enough to deserve a checkpoint.
  static bool is_costly(std::size_t terms) { return terms > 100; }

  static double factor(double hurst) {
    const double nearer_end = std::min(hurst, 1 - hurst);
    const double sine_over_hurst =
        nearer_end / hurst * sine_ratio(Pack<double, 1>(nearer_end)).first();
    return 4 * sine_over_hurst * std::tgamma(2 * hurst + 1) * std::pow(2 * pi, -2 * hurst - 1);
  }

  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Pack<double, K> at_turns(const Pack<double, K>& q) const {
    const auto ratio = sine_ratio(q);
    return ratio * ratio * factor_ * fma(power(q, 1 - 2 * hurst_), hurst_, q * q * aliases(q));
  }

  template <std::size_t K>
  [[nodiscard]] FGNFAST_INLINE Pack<double, K> aliases(const Pack<double, K>& q) const {
    return approximation_ == Approximation::exact ? polynomial(series_, q * q)
                                                  : approximate_aliases(q);
  }

 private:
  // The series in q^2 converges like 4^-k at q = 1/2.
  static constexpr std::size_t series_terms = 31;

  static double folded(double frequency) {
    if (std::abs(frequency) <= pi) return std::abs(frequency);
    if (!std::isfinite(frequency)) reject("frequency must be finite", frequency);
    return std::abs(std::atan2(std::sin(frequency), std::cos(frequency)));
  }

  template <std::size_t K>
  static FGNFAST_INLINE Pack<double, K> power(const Pack<double, K>& base, double exponent) {
    return exp(log(base) * exponent);
  }

  /// The binomial series of each alias, summed: 2 C(-s, 2k) zeta(s + 2k) q^2k.
  void expand_aliases() {
    series_ = scaled_zeta_ladder<series_terms>(hurst_);
    double binomial = 2;
    for (std::size_t k = 0; k < series_terms; ++k) {
      series_[k] *= binomial;
      const auto next = static_cast<double>(2 * k + 1);
      binomial *= (2 * hurst_ + next) * (2 * hurst_ + next + 1) / (next * (next + 1));
    }
  }

  template <std::size_t K>
  [[nodiscard]] Pack<double, K> approximate_aliases(const Pack<double, K>& q) const {
    // With no terms the paper's formula takes a power of -q; its magnitude is used.
    const auto pair = [&](std::size_t j, double exponent) {
      const auto centre = static_cast<double>(j);
      return power(q + centre, exponent) + power(abs(q - centre), exponent);
    };
    Pack<double, K> sum(0.0);
    for (std::size_t j = terms_; j > 0; --j) sum = sum + pair(j, -2 * hurst_ - 1);
    sum = sum * hurst_;
    if (approximation_ == Approximation::truncated) return sum;
    sum = sum + (pair(terms_, -2 * hurst_) + pair(terms_ + 1, -2 * hurst_)) * 0.25;
    if (approximation_ == Approximation::paxson) return sum;
    const double offset =
        hurst_ * std::pow(2 * pi, 2 * hurst_ + 1) * std::exp2(-7.65 * hurst_ - 7.4);
    return (sum - offset) * fma(q, -0.000134 * 2 * pi, 1.0002);
  }

  double hurst_;
  Approximation approximation_;
  std::size_t terms_;
  double factor_;
  std::array<double, series_terms> series_{};
};

}
}
}

#endif
