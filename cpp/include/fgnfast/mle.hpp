// Exact restricted maximum likelihood for fGn, for series that are short or rough.
// likelihood.hpp adds gaps, trends and measurement error.
#ifndef FGNFAST_MLE_HPP
#define FGNFAST_MLE_HPP

#include <cstddef>
#include <fgnfast/autocovariance.hpp>
#include <fgnfast/detail/likelihood/likelihood_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/estimator_options.hpp>
#include <fgnfast/whittle.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length, of at least min_points.
class MleEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit MleEstimator(std::size_t n, const MleOptions& options = {},
                        const Execution& execution = {})
      : Estimator(std::make_unique<detail::LikelihoodModel<Estimate>>(
                      detail::noise_points(n, options.kind),
                      LikelihoodOptions{Kind::noise, false, {}, false, 0, {}, options.tolerance},
                      detail::Team(execution)),
                  {options.kind}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
Estimate mle(const Range& x, const MleOptions& options = {}, const Execution& execution = {}) {
  return detail::estimate_once<MleEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Estimate mle(Pointer&& x, std::size_t n, const MleOptions& options = {},
             const Execution& execution = {}) {
  return mle(SeriesView(x, n), options, execution);
}

}
}

#endif
