// What an estimator of H returns.
#ifndef FGNFAST_ESTIMATE_HPP
#define FGNFAST_ESTIMATE_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Estimators search between these.
inline constexpr double min_hurst = 0.001;
inline constexpr double max_hurst = 0.999;

/// The fewest points that an estimator takes.
inline constexpr std::size_t min_points = 16;
/// The fewest for abry_veitch, and for variance_time and rescaled_range.
inline constexpr std::size_t min_wavelet_points = 64;
inline constexpr std::size_t min_scaling_points = 32;

/// The cost grows as n^2, and beyond this Whittle's estimator is as good.
inline constexpr std::size_t max_mle_points = 32768;

/// How closely a search locates H unless it is told otherwise.
inline constexpr double default_tolerance = 1e-7;

struct Estimate {
  double hurst;
  double standard_error;
  /// Of the process. At high H it exceeds the sample's own, which misses the drift of the mean.
  double standard_deviation;
  std::size_t n;
  /// `hurst` is min_hurst or max_hurst, and no estimate: the model does not fit. At max_hurst the
  /// series is most often a path, whose differences should be given instead.
  bool at_bound;
};

}
}

#endif
