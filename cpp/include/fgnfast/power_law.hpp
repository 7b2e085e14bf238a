// 1/f^beta noise: white noise through (1 - B)^(-beta/2).
#ifndef FGNFAST_POWER_LAW_HPP
#define FGNFAST_POWER_LAW_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/power_law_filter.hpp>
#include <fgnfast/detail/synthesis/causal_plan.hpp>
#include <fgnfast/detail/synthesis/process_synthesizer.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

/// A filter for an order of at most 1/2, and a running sum for each whole order beyond.
template <class Real>
class PowerLawPaths {
 public:
  PowerLawPaths(std::size_t n, double beta, Scratch& /*scratch*/, Team /*team*/)
      : d_(checked(beta) / 2),
        sums_(std::max(0.0, std::ceil(d_ - 0.5))),
        plan_(n, power_law_filter(d_ - sums_, past()), past()) {}

  [[nodiscard]] std::size_t size() const { return plan_.length(); }
  [[nodiscard]] double spread() const {
    return past() == Past::rest ? 4 * std::pow(static_cast<double>(size()), d_ - 0.5)
                                : std::sqrt(std::tgamma(1 - 2 * d_)) / std::tgamma(1 - d_);
  }
  [[nodiscard]] const CausalPlan<Real>& engine() const { return plan_; }
  [[nodiscard]] std::size_t bytes() const { return plan_.bytes(); }
  static void reserve(Scratch& /*scratch*/, Team /*team*/) {}

  void draw(const RandomPath& random, PathTarget<Real> target, Scratch& /*scratch*/,
            Team team) const {
    plan_.draw(random, sums_ == 0 ? target : PathTarget<Real>{target.rows, target.n}, team);
    for (std::size_t row = 0; row < target.rows.count && sums_ > 0; ++row) {
      Real* const path = target.row(row);
      double once = 0;
      double twice = 0;
      for (std::size_t t = 0; t < target.n; ++t) {
        once += static_cast<double>(path[t]);
        twice += once;
        path[t] = static_cast<Real>(target.mean +
                                    target.standard_deviation * (sums_ == 1 ? once : twice));
      }
    }
  }

 private:
  static double checked(double beta) {
    if (!(beta >= -2 && beta <= 4)) reject("beta must be from -2 to 4", beta);
    return beta;
  }
  [[nodiscard]] Past past() const { return d_ < 0.5 ? Past::stationary : Past::rest; }

  double d_;
  double sums_;
  CausalPlan<Real> plan_;
};

}

/// Paths of n values, which are stationary for beta < 1, and start from rest otherwise.
template <class Real = double>
class PowerLawSynthesizer : public detail::ProcessSynthesizer<detail::PowerLawPaths<Real>> {
 public:
  /// `standard_deviation` is that of the white noise.
  PowerLawSynthesizer(std::size_t n, double beta, std::uint64_t seed, double standard_deviation = 1)
      : PowerLawSynthesizer::ProcessSynthesizer(seed, 0, standard_deviation, {}, n, beta) {}
};

/// Path 0 of `seed`.
template <class Real = double>
std::vector<Real> power_law(std::size_t n, double beta, std::uint64_t seed,
                            double standard_deviation = 1, const Execution& execution = {}) {
  return detail::first_path<Real>(PowerLawSynthesizer<Real>(n, beta, seed, standard_deviation),
                                  execution);
}

}
}

#endif
