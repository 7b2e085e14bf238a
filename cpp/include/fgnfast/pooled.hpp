// One H from many short series, such as particle tracks, by the sum of their exact likelihoods.
#ifndef FGNFAST_POOLED_HPP
#define FGNFAST_POOLED_HPP

#include <cstddef>
#include <fgnfast/detail/pooled/pooled_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/pooled_options.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline void check_pool(const std::vector<PooledSeries>& series, const PooledOptions& options) {
  check_measurement(options.exposure, options.known_error);
  if (options.drift && options.kind == Kind::noise)
    throw std::invalid_argument("drift applies only to paths: noise has a mean for each series");
  if (series.empty()) throw std::invalid_argument("there are no series");
  for (std::size_t place = 0; place < series.size(); ++place) {
    try {
      check_pooled_series(series[place], series[0].axes, options.kind);
    } catch (const std::invalid_argument& error) {
      throw InvalidSeries(Refusal("series " + std::to_string(place), error.what()), place);
    }
  }
}

}

/// Series that are too short or immobile are left out, and the result lists them. Throws
/// InvalidSeries for one that is malformed, and std::invalid_argument for other bad input.
inline PooledEstimate pooled(const std::vector<PooledSeries>& series,
                             const PooledOptions& options = {}, const Execution& execution = {}) {
  detail::check_pool(series, options);
  return detail::estimate_pool(detail::Pool(series, options), detail::Team(execution));
}

/// Each series' own H and scale, with the error and the drift that `whole` has for them all. One
/// that is too short or constant gets NaN.
inline std::vector<Estimate> pooled_each(const std::vector<PooledSeries>& series,
                                         const PooledOptions& options, const PooledEstimate& whole,
                                         const Execution& execution = {}) {
  PooledOptions own = options;
  own.measurement_error = own.own_scales = own.drift = false;
  own.known_error = whole.error_standard_deviation;
  detail::check_pool(series, own);
  if (!whole.drift.empty() && whole.drift.size() != series[0].axes)
    throw std::invalid_argument("the drift must have a value for each axis");
  const double nothing = detail::not_a_number;
  std::vector<Estimate> results(series.size(), {nothing, nothing, nothing, 0, false});
  detail::estimate_members(detail::Pool(series, own, whole.drift), detail::Team(execution),
                           results);
  return results;
}

}
}

#endif
