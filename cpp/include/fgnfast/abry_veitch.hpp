// The wavelet estimator of Abry and Veitch: the slope of log variance over octaves.
#ifndef FGNFAST_ABRY_VEITCH_HPP
#define FGNFAST_ABRY_VEITCH_HPP

#include <cstddef>
#include <fgnfast/detail/estimation/abry_veitch_model.hpp>
#include <fgnfast/estimator.hpp>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Octave j holds changes over about 2^j points; 1 is the finest.
struct AbryVeitchOptions {
  /// By default a third of log2(n), rounded down: the finest octaves do not follow the power law.
  std::optional<std::size_t> first_octave = std::nullopt;
  /// By default the last one that has four coefficients.
  std::optional<std::size_t> last_octave = std::nullopt;
};

/// A reusable plan for series of one length, of at least min_wavelet_points.
class AbryVeitchEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit AbryVeitchEstimator(std::size_t n, const AbryVeitchOptions& options = {},
                               const Execution& execution = {})
      : Estimator(std::make_unique<detail::AbryVeitchModel>(
            n, options.first_octave, options.last_octave, detail::Team(execution))) {}
};

inline Estimate abry_veitch(const std::vector<double>& x, const AbryVeitchOptions& options = {},
                            const Execution& execution = {}) {
  return AbryVeitchEstimator(x.size(), options, execution).estimate(x.data(), execution);
}

}
}

#endif
