// The options and the result of detrended fluctuation analysis.
#ifndef FGNFAST_FLUCTUATION_HPP
#define FGNFAST_FLUCTUATION_HPP

#include <cstddef>
#include <fgnfast/estimate.hpp>
#include <fgnfast/kind.hpp>
#include <vector>

namespace fgnfast {

/// The most values that `q` may hold.
inline constexpr std::size_t max_dfa_powers = 100000;

struct DfaOptions {
  /// Window sizes, rising, from order + 2 to n. By default each is about 1.2 times the one before,
  /// from 2 * order + 2 to n / 4.
  std::vector<std::size_t> scales = {};
  /// The degree of the polynomial that is fitted in each window: 1, 2 or 3.
  std::size_t order = 1;
  /// Whether each window starts half a window after the one before.
  bool overlap = false;
  /// The windows' deviations are averaged to each of these powers; 0 gives their geometric mean.
  std::vector<double> q = {2};
  /// Of a path or of prices, the steps are analysed.
  Kind kind = Kind::noise;
};

/// `hurst` is the H at which fGn is expected to have the slope that was found for q = 2.
struct Fluctuation : Estimate {
  std::vector<std::size_t> scales;
  /// F at each scale, for one q after another.
  std::vector<double> fluctuation;
  /// The classical slope of log F against log scale, for each q. For a path it is about H + 1.
  std::vector<double> alpha;
};

}

#endif
