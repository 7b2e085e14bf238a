// Whittle's objective for fGn, on the nodes of Panels.
#ifndef FGNFAST_DETAIL_WHITTLE_OBJECTIVE_HPP
#define FGNFAST_DETAIL_WHITTLE_OBJECTIVE_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/panels.hpp>
#include <fgnfast/spectrum.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// log mean(I / f) + mean(log f), up to a constant. The paper's equation 3 lacks the second term,
/// which vanishes only for a spectrum scaled so that log f averages to 0.
///
/// In Spectrum's terms f = factor(H) sin^2(pi q) shape, with shape = H q^-s + aliases(q). The
/// factor cancels and the sine does not depend on H. Shared tables: at each node the aliases are
/// smooth in H, so a Chebyshev series in H, made once for each n, replaces all work on zeta
/// functions.
class WhittleObjective {
 public:
  using Weights = Panels::Weights;

  WhittleObjective(std::size_t n, Approximation approximation)
      : panels_((n - 1) / 2),
        size_(panels_.nodes().size()),
        degrees_(approximation == Approximation::truncated ? max_degrees : 16),
        log_turns_(size_),
        per_sine_(size_),
        aliases_(size_ * degrees_) {
    std::vector<double> turns(size_);
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const Values q = Values::load(&panels_.nodes()[i]) / static_cast<double>(n);
      const Values sine = q * sine_ratio(q);
      q.store(&turns[i]);
      log(q).store(&log_turns_[i]);
      (1.0 / (sine * sine)).store(&per_sine_[i]);
    }
    const auto degrees = static_cast<double>(degrees_);
    for (std::size_t sample = 0; sample < degrees_; ++sample) {
      const double hurst = (1 + std::cos(pi * (static_cast<double>(sample) + 0.5) / degrees)) / 2;
      const Spectrum density(hurst, approximation);
      const Basis basis = chebyshev(hurst);
      for (std::size_t i = 0; i < size_; i += Values::size) {
        const Values value = density.aliases(Values::load(&turns[i])) / degrees;
        for (std::size_t k = 0; k < degrees_; ++k) {
          double* const coefficient = &aliases_[i * degrees_ + k * Values::size];
          fma(value, k == 0 ? 1 : 2 * basis[k], Values::load(coefficient)).store(coefficient);
        }
      }
    }
  }

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(*this) + sizeof(double) * size_ * (degrees_ + 3);
  }

  /// All that the objective needs to know of a periodogram.
  void summarise(const double* ordinates, Weights& weights) const {
    panels_.project(ordinates, weights);
    for (std::size_t i = 0; i < size_; ++i) weights[i] *= per_sine_[i];
  }

  [[nodiscard]] double operator()(const Weights& weights, double hurst) const {
    const Basis basis = chebyshev(hurst);
    Values ratio(0.0);
    Values logs(0.0);
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const Values shape = fma(pole(i, hurst), hurst, series(i, basis));
      ratio = ratio + Values::load(&weights[i]) / shape;
      logs = fma(log(shape), Values::load(&panels_.counts()[i]), logs);
    }
    return std::log(ratio.sum()) + logs.sum() / count();
  }

  struct Spread {
    double variance;        // mean(I / f)
    double standard_error;  // 1 / sqrt(sum of (d - mean d)^2), with d = dlog f / dH
  };

  [[nodiscard]] Spread spread(const Weights& weights, double hurst) const {
    const Basis basis = chebyshev(hurst);
    Basis slopes{0, 2};
    for (std::size_t k = 2; k < degrees_; ++k)
      slopes[k] = 4 * basis[k - 1] + 2 * basis[1] * slopes[k - 1] - slopes[k - 2];
    Values ratio(0.0);
    Values sum(0.0);
    Values squares(0.0);
    for (std::size_t i = 0; i < size_; i += Values::size) {
      const Values power = pole(i, hurst);
      const Values per_shape = 1.0 / fma(power, hurst, series(i, basis));
      const Values score =
          fma(power, fma(Values::load(&log_turns_[i]), -2 * hurst, 1.0), series(i, slopes)) *
          per_shape;
      const Values weighted = score * Values::load(&panels_.counts()[i]);
      ratio = fma(Values::load(&weights[i]), per_shape, ratio);
      sum = sum + weighted;
      squares = fma(weighted, score, squares);
    }
    return {ratio.sum() / (count() * Spectrum::factor(hurst)),
            1 / std::sqrt(squares.sum() - sum.sum() * sum.sum() / count())};
  }

 private:
  using Values = Pack<double>;
  static constexpr std::size_t max_degrees = 26;
  using Basis = std::array<double, max_degrees>;

  [[nodiscard]] double count() const { return static_cast<double>(panels_.count()); }

  [[nodiscard]] Basis chebyshev(double hurst) const {
    Basis basis{1, 2 * hurst - 1};
    for (std::size_t k = 2; k < degrees_; ++k)
      basis[k] = 2 * basis[1] * basis[k - 1] - basis[k - 2];
    return basis;
  }

  /// q^-s at the pack of nodes from i.
  [[nodiscard]] FGNFAST_INLINE Values pole(std::size_t i, double hurst) const {
    return exp(Values::load(&log_turns_[i]) * (-2 * hurst - 1));
  }

  [[nodiscard]] FGNFAST_INLINE Values series(std::size_t i, const Basis& basis) const {
    Values sum(0.0);
    for (std::size_t k = degrees_; k-- > 0;)
      sum = fma(Values::load(&aliases_[i * degrees_ + k * Values::size]), basis[k], sum);
    return sum;
  }

  Panels panels_;
  std::size_t size_;
  std::size_t degrees_;
  std::vector<double> log_turns_;
  std::vector<double> per_sine_;
  std::vector<double> aliases_;  // by pack of nodes, then degree, then node
};

}
}
}

#endif
