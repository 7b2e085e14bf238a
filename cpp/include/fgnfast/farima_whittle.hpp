// Whittle's estimator for FARIMA(p, d, q).
#ifndef FGNFAST_FARIMA_WHITTLE_HPP
#define FGNFAST_FARIMA_WHITTLE_HPP

#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimation/farima_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/farima_process.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct FarimaOptions {
  std::size_t ar_order = 0;
  std::size_t ma_order = 0;
  /// How closely the minimum is located, in H.
  double tolerance = default_tolerance;
};

/// A reusable plan for series of one length: min_points, and points_per_coefficient for each.
class FarimaEstimator : public Estimator<FarimaEstimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit FarimaEstimator(std::size_t n, const FarimaOptions& options = {},
                           const Execution& execution = {})
      : Estimator(std::make_unique<detail::FarimaModel>(
            n, options.ar_order, options.ma_order, options.tolerance, detail::Team(execution))) {}
};

inline FarimaEstimate farima_whittle(const std::vector<double>& x,
                                     const FarimaOptions& options = {},
                                     const Execution& execution = {}) {
  return FarimaEstimator(x.size(), options, execution).estimate(x.data(), execution);
}

}
}

#endif
