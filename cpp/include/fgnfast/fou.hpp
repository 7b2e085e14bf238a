// The stationary fractional Ornstein-Uhlenbeck process, dX = -reversion (X - mean) dt + sigma dB.
#ifndef FGNFAST_FOU_HPP
#define FGNFAST_FOU_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/fft/toeplitz.hpp>
#include <fgnfast/detail/model/fgn_filter.hpp>
#include <fgnfast/detail/model/fou_covariance.hpp>
#include <fgnfast/detail/synthesis/circulant_plan.hpp>
#include <fgnfast/detail/synthesis/process_synthesizer.hpp>
#include <fgnfast/detail/synthesis/white_noise.hpp>
#include <limits>
#include <memory>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct FouOptions {
  /// The time of the last point.
  double length = 1;
  double mean = 0;
  double sigma = 1;
};

namespace detail {

/// The shocks come from circulant embedding, and the first value from its distribution given them.
/// So no lead-in is needed, however slow the reversion.
template <class Real>
class FouPaths {
 public:
  FouPaths(std::size_t n, double hurst, double reversion, double length, Scratch& scratch,
           Team team)
      : FouPaths(
            n, FouCovariance(checked_filter_hurst(hurst, "fou"), rate(n, hurst, reversion, length)),
            scratch, team) {
    const double step = length / static_cast<double>(n);
    kept_ = std::exp(-reversion * step);
    unit_ *= std::pow(step, hurst);
  }

  [[nodiscard]] std::size_t size() const { return weights_.size() + 1; }
  [[nodiscard]] double spread() const { return unit_ * std::sqrt(variance_); }
  [[nodiscard]] const CirculantPlan<Real>& engine() const { return *plan_; }
  [[nodiscard]] std::size_t bytes() const {
    return plan_->bytes() + sizeof(double) * weights_.size();
  }
  void reserve(Scratch& scratch, Team team) const { plan_->reserve(scratch, team); }

  void draw(const RandomPath& random, PathTarget<Real> target, Scratch& scratch, Team team) const {
    const auto [first, count, stride] = target.rows;
    const std::size_t n = weights_.size();
    plan_->draw(random, {{first + 1, count, stride}, n}, scratch, team);
    const double scale = target.standard_deviation * unit_;
    const double kept = kept_;
    WhiteNoise<Real> noise;
    for (std::size_t row = 0; row < count; ++row) {
      Real* const path = target.row(row);
      const Real own = *noise.draw(random.later(row), first_draw_of_past, 1);
      double value =
          sum_of_products(weights_.data(), path + 1, n) + unexplained_ * static_cast<double>(own);
      path[0] = static_cast<Real>(target.mean + scale * value);
      for (std::size_t t = 1; t <= n; ++t) {
        value = kept * value + static_cast<double>(path[t]);
        path[t] = static_cast<Real>(target.mean + scale * value);
      }
    }
  }

 private:
  /// The reversion in one step.
  static double rate(std::size_t n, double hurst, double reversion, double length) {
    if (!(length > 0) || std::isinf(length)) reject("length must be positive and finite", length);
    if (!(reversion > 0)) reject("reversion must be positive; without any, use fbm", reversion);
    const double a = reversion * (length / static_cast<double>(checked_length(n)));
    if (!(a >= 1e-60 && a <= 1e60)) reject("reversion * length / n must be from 1e-60 to 1e60", a);
    if (std::pow(a, hurst) < static_cast<double>(std::numeric_limits<Real>::epsilon())) {
      reject(
          "reversion is so slow that the output type would round the path's steps away: use a "
          "wider one, or fbm",
          reversion);
    }
    return a;
  }

  FouPaths(std::size_t n, const FouCovariance& covariance, Scratch& scratch, Team team)
      : variance_(covariance.variance() / covariance.shock_variance()),
        unit_(std::sqrt(covariance.shock_variance())) {
    const std::vector<double> shocks = covariance.of_shocks(embedding_lags(n), team);
    const std::vector<double> with_start = covariance.with_start(n, team);
    weights_ = solve_toeplitz(shocks, with_start, scratch, team);
    unexplained_ = std::sqrt(
        std::max(0.0, variance_ - sum_of_products(weights_.data(), with_start.data(), n)));
    scratch.spectra = {};
    plan_ = std::make_unique<CirculantPlan<Real>>(shocks, scratch, team);
  }

  /// These two, and the weights of the shocks in the first value, are in units of a shock.
  double variance_;
  double unexplained_ = 0;
  std::vector<double> weights_;
  double unit_;
  double kept_ = 0;
  std::unique_ptr<CirculantPlan<Real>> plan_;
};

}

/// Paths at n + 1 even times, with the process's true covariance. The set-up costs about fifty
/// paths.
template <class Real = double>
class FouSynthesizer : public detail::ProcessSynthesizer<detail::FouPaths<Real>> {
 public:
  FouSynthesizer(std::size_t n, double hurst, double reversion, std::uint64_t seed,
                 const FouOptions& options = {}, const Execution& execution = {})
      : FouSynthesizer::ProcessSynthesizer(seed, options.mean, options.sigma, execution, n, hurst,
                                           reversion, options.length) {}
};

/// Path 0 of `seed`.
template <class Real = double>
std::vector<Real> fou(std::size_t n, double hurst, double reversion, std::uint64_t seed,
                      const FouOptions& options = {}, const Execution& execution = {}) {
  return detail::first_path<Real>(
      FouSynthesizer<Real>(n, hurst, reversion, seed, options, execution), execution);
}

}
}

#endif
