// Whittle's estimator of H for fGn: one FFT, one pass over the periodogram, and Brent's method.
#ifndef FGNFAST_WHITTLE_HPP
#define FGNFAST_WHITTLE_HPP

#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimation/short_whittle_model.hpp>
#include <fgnfast/detail/estimation/whittle_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/estimator_options.hpp>
#include <fgnfast/spectrum.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length, of at least min_points.
class WhittleEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit WhittleEstimator(std::size_t n, const WhittleOptions& options = {},
                            const Execution& execution = {})
      : Estimator(
            model_for(detail::noise_points(n, options.kind), options, detail::Team(execution)),
            {options.kind}) {}

 private:
  static std::unique_ptr<const detail::EstimatorCore<Estimate>> model_for(
      std::size_t n, const WhittleOptions& options, detail::Team team) {
    if (detail::ShortWhittleModel::suits(n, options.approximation))
      return std::make_unique<detail::ShortWhittleModel>(n, options.approximation,
                                                         options.tolerance);
    return std::make_unique<detail::WhittleModel>(n, options.approximation, options.tolerance,
                                                  team);
  }
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
Estimate whittle(const Range& x, const WhittleOptions& options = {},
                 const Execution& execution = {}) {
  return detail::estimate_once<WhittleEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Estimate whittle(Pointer&& x, std::size_t n, const WhittleOptions& options = {},
                 const Execution& execution = {}) {
  return whittle(SeriesView(x, n), options, execution);
}

/// For callers that name this overload by its type.
inline Estimate whittle(const double* x, std::size_t n, const WhittleOptions& options = {},
                        const Execution& execution = {}) {
  return whittle(SeriesView(x, n), options, execution);
}

}
}

#endif
