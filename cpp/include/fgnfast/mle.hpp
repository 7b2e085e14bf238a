// Exact restricted maximum likelihood for fGn, for series that are short or rough.
// likelihood.hpp adds gaps, trends, measurement error and intervals.
#ifndef FGNFAST_MLE_HPP
#define FGNFAST_MLE_HPP

#include <cstddef>
#include <fgnfast/autocovariance.hpp>
#include <fgnfast/detail/estimation/likelihood/likelihood_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/whittle.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct MleOptions {
  /// How closely the maximum is located, in H.
  double tolerance = default_tolerance;
};

/// A reusable plan for series of one length, of at least min_points.
class MleEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit MleEstimator(std::size_t n, const MleOptions& options = {},
                        const Execution& execution = {})
      : Estimator(std::make_unique<detail::LikelihoodModel<Estimate>>(
            n, LikelihoodOptions{Kind::noise, false, {}, false, 0, {}, options.tolerance},
            detail::Team(execution))) {}
};

inline Estimate mle(const std::vector<double>& x, const MleOptions& options = {},
                    const Execution& execution = {}) {
  return MleEstimator(x.size(), options, execution).estimate(x.data(), execution);
}

}
}

#endif
