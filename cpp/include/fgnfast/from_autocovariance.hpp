// Exact Gaussian paths with any stationary covariance.
#ifndef FGNFAST_FROM_AUTOCOVARIANCE_HPP
#define FGNFAST_FROM_AUTOCOVARIANCE_HPP

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/synthesis/embedding.hpp>
#include <fgnfast/detail/synthesis/process_synthesizer.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

template <class Real>
class CovariancePaths {
 public:
  CovariancePaths(const std::vector<double>& covariance, Scratch& scratch, Team team)
      : n_(covariance.size()),
        plan_(Embedding(correlation(covariance), scratch, team).lags, scratch, team),
        deviation_(std::sqrt(covariance[0])) {}

  [[nodiscard]] std::size_t size() const { return n_; }
  [[nodiscard]] double spread() const { return deviation_; }
  [[nodiscard]] const CirculantPlan<Real>& engine() const { return plan_; }
  [[nodiscard]] std::size_t bytes() const { return plan_.bytes(); }
  void reserve(Scratch& scratch, Team team) const { plan_.reserve(scratch, team); }

  void draw(const RandomPath& random, PathTarget<Real> target, Scratch& scratch, Team team) const {
    target.standard_deviation *= deviation_;
    plan_.draw(random, target, scratch, team);
  }

 private:
  static std::vector<double> correlation(const std::vector<double>& covariance) {
    if (covariance.empty()) throw std::invalid_argument("autocovariance is empty");
    const double variance = covariance[0];
    if (!(variance > 0) || std::isinf(variance))
      reject("autocovariance must start with the variance, which is positive and finite", variance);
    std::vector<double> values;
    values.reserve(embedding_lags(checked_length(covariance.size())));
    for (const double value : covariance) {
      if (!std::isfinite(value))
        reject("autocovariance must be finite at lag " + std::to_string(values.size()), value);
      if (!(std::abs(value) <= variance * (1 + 1e-12))) {
        reject("autocovariance must start at lag 0, so its value at lag " +
                   std::to_string(values.size()) + " must be no larger in size than the variance " +
                   as_text(variance),
               value);
      }
      values.push_back(value / variance);
    }
    return values;
  }

  std::size_t n_;
  CirculantPlan<Real> plan_;
  double deviation_;
};

}

/// Paths with a value for each lag of `autocovariance`, which starts at lag 0. It throws
/// std::invalid_argument, with the reason, if it finds no valid circulant embedding.
template <class Real = double>
class AutocovarianceSynthesizer : public detail::ProcessSynthesizer<detail::CovariancePaths<Real>> {
 public:
  AutocovarianceSynthesizer(const std::vector<double>& autocovariance, std::uint64_t seed,
                            double mean = 0, const Execution& execution = {})
      : AutocovarianceSynthesizer::ProcessSynthesizer(seed, mean, 1, execution, autocovariance) {}
};

/// Path 0 of `seed`.
template <class Real = double>
std::vector<Real> from_autocovariance(const std::vector<double>& autocovariance, std::uint64_t seed,
                                      double mean = 0, const Execution& execution = {}) {
  return detail::first_path<Real>(
      AutocovarianceSynthesizer<Real>(autocovariance, seed, mean, execution), execution);
}

}
}

#endif
