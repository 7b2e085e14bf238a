// The exact likelihood in full: gaps, irregular times, trends, regressors and measurement error.
#ifndef FGNFAST_LIKELIHOOD_HPP
#define FGNFAST_LIKELIHOOD_HPP

#include <cstddef>
#include <fgnfast/detail/estimation/likelihood/likelihood_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length. Time and memory grow in proportion to it.
class LikelihoodEstimator : public Estimator<LikelihoodEstimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for options that do not fit it.
  explicit LikelihoodEstimator(std::size_t n, const LikelihoodOptions& options = {},
                               const Execution& execution = {})
      : Estimator(std::make_unique<detail::LikelihoodModel<LikelihoodEstimate>>(
            n, options, detail::Team(execution))) {}
};

inline LikelihoodEstimate maximum_likelihood(const std::vector<double>& x,
                                             const LikelihoodOptions& options = {},
                                             const Execution& execution = {}) {
  return LikelihoodEstimator(x.size(), options, execution).estimate(x.data(), execution);
}

}
}

#endif
