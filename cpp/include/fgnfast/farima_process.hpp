// The autocovariance of a FARIMA process.
#ifndef FGNFAST_FARIMA_PROCESS_HPP
#define FGNFAST_FARIMA_PROCESS_HPP

#include <cstddef>
#include <fgnfast/detail/model/farima_covariance.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// At lags 0 to `lags` - 1, for innovations of unit variance. Throws std::invalid_argument unless
/// the process is stationary.
inline std::vector<double> farima_autocovariance(const FarimaProcess& process, std::size_t lags,
                                                 const Execution& execution) {
  return detail::farima_covariance(process, lags, detail::Team(execution));
}

inline std::vector<double> farima_autocovariance(const FarimaProcess& process, std::size_t lags) {
  return farima_autocovariance(process, lags, {});
}

}
}

#endif
