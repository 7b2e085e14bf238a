// The exact likelihood in full: gaps, irregular times, trends, regressors and measurement error.
#ifndef FGNFAST_LIKELIHOOD_HPP
#define FGNFAST_LIKELIHOOD_HPP

#include <cstddef>
#include <fgnfast/detail/likelihood/likelihood_model.hpp>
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
      : Estimator(
            std::make_unique<detail::LikelihoodModel<LikelihoodEstimate>>(n, options,
                                                                          detail::Team(execution)),
            {options.kind, true, detail::are_even(options.times) ? options.kind : Kind::noise}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
LikelihoodEstimate maximum_likelihood(const Range& x, const LikelihoodOptions& options = {},
                                      const Execution& execution = {}) {
  return detail::estimate_once<LikelihoodEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
LikelihoodEstimate maximum_likelihood(Pointer&& x, std::size_t n,
                                      const LikelihoodOptions& options = {},
                                      const Execution& execution = {}) {
  return maximum_likelihood(SeriesView(x, n), options, execution);
}

}
}

#endif
