// The local Whittle estimator (Robinson 1995): a power law fitted to the lowest frequencies alone.
#ifndef FGNFAST_LOCAL_WHITTLE_HPP
#define FGNFAST_LOCAL_WHITTLE_HPP

#include <cstddef>
#include <fgnfast/brent.hpp>
#include <fgnfast/detail/estimation/local_whittle_model.hpp>
#include <fgnfast/estimator.hpp>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

struct LocalWhittleOptions {
  /// How many frequencies to use: n^0.65, rounded down, by default.
  std::optional<std::size_t> bandwidth = std::nullopt;
  /// How closely the minimum is located, in H.
  double tolerance = default_tolerance;
};

/// A reusable plan for series of one length, of at least min_points.
class LocalWhittleEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit LocalWhittleEstimator(std::size_t n, const LocalWhittleOptions& options = {},
                                 const Execution& execution = {})
      : Estimator(std::make_unique<detail::LocalWhittleModel>(
            n, options.bandwidth, options.tolerance, detail::Team(execution))) {}
};

inline Estimate local_whittle(const std::vector<double>& x, const LocalWhittleOptions& options = {},
                              const Execution& execution = {}) {
  return LocalWhittleEstimator(x.size(), options, execution).estimate(x.data(), execution);
}

}
}

#endif
