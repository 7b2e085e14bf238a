// The wavelet estimator of Abry and Veitch: the slope of log variance over octaves.
#ifndef FGNFAST_ABRY_VEITCH_HPP
#define FGNFAST_ABRY_VEITCH_HPP

#include <cstddef>
#include <fgnfast/detail/estimation/abry_veitch_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/estimator_options.hpp>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length, of at least min_wavelet_points.
class AbryVeitchEstimator : public Estimator<Estimate> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit AbryVeitchEstimator(std::size_t n, const AbryVeitchOptions& options = {},
                               const Execution& execution = {})
      : Estimator(std::make_unique<detail::AbryVeitchModel>(
                      detail::noise_points(n, options.kind, min_wavelet_points),
                      options.first_octave, options.last_octave, detail::Team(execution)),
                  {options.kind}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
Estimate abry_veitch(const Range& x, const AbryVeitchOptions& options = {},
                     const Execution& execution = {}) {
  return detail::estimate_once<AbryVeitchEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Estimate abry_veitch(Pointer&& x, std::size_t n, const AbryVeitchOptions& options = {},
                     const Execution& execution = {}) {
  return abry_veitch(SeriesView(x, n), options, execution);
}

}
}

#endif
