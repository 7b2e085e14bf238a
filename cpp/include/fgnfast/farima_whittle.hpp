// Whittle's estimator for FARIMA(p, d, q).
#ifndef FGNFAST_FARIMA_WHITTLE_HPP
#define FGNFAST_FARIMA_WHITTLE_HPP

#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimation/farima_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/estimator_options.hpp>
#include <fgnfast/farima_process.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length: min_points, and points_per_coefficient for each.
class FarimaEstimator : public Estimator<FarimaEstimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit FarimaEstimator(std::size_t n, const FarimaOptions& options = {},
                           const Execution& execution = {})
      : Estimator(
            std::make_unique<detail::FarimaModel>(
                detail::noise_points(n, options.kind,
                                     detail::farima_points(options.ar_order, options.ma_order)),
                options.ar_order, options.ma_order, options.tolerance, detail::Team(execution)),
            {options.kind}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
FarimaEstimate farima_whittle(const Range& x, const FarimaOptions& options = {},
                              const Execution& execution = {}) {
  return detail::estimate_once<FarimaEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
FarimaEstimate farima_whittle(Pointer&& x, std::size_t n, const FarimaOptions& options = {},
                              const Execution& execution = {}) {
  return farima_whittle(SeriesView(x, n), options, execution);
}

}
}

#endif
