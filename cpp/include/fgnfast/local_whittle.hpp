// The local Whittle estimator (Robinson 1995): a power law fitted to the lowest frequencies alone.
#ifndef FGNFAST_LOCAL_WHITTLE_HPP
#define FGNFAST_LOCAL_WHITTLE_HPP

#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimation/local_whittle_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/estimator_options.hpp>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length, of at least min_points.
class LocalWhittleEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit LocalWhittleEstimator(std::size_t n, const LocalWhittleOptions& options = {},
                                 const Execution& execution = {})
      : Estimator(std::make_unique<detail::LocalWhittleModel>(detail::noise_points(n, options.kind),
                                                              options.bandwidth, options.tolerance,
                                                              detail::Team(execution)),
                  {options.kind}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
Estimate local_whittle(const Range& x, const LocalWhittleOptions& options = {},
                       const Execution& execution = {}) {
  return detail::estimate_once<LocalWhittleEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Estimate local_whittle(Pointer&& x, std::size_t n, const LocalWhittleOptions& options = {},
                       const Execution& execution = {}) {
  return local_whittle(SeriesView(x, n), options, execution);
}

}
}

#endif
