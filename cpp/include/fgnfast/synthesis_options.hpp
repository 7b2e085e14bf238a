// How paths of fGn are made.
#ifndef FGNFAST_SYNTHESIS_OPTIONS_HPP
#define FGNFAST_SYNTHESIS_OPTIONS_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/approximation.hpp>
#include <optional>

namespace fgnfast {

/// Paths are numbered below this; the numbers from here on are kept for endless streams.
inline constexpr std::uint64_t path_limit = std::uint64_t{1} << 63U;

enum class Method {
  paxson,  ///< the paper's: periodic paths without their mean, at half the cost
  exact,   ///< circulant embedding (Davies and Harte 1987)
  causal,  ///< a filter on white noise: within 1e-6 of exact, faster, and in constant memory
};

struct SynthesisOptions {
  Method method = Method::paxson;
  /// With `terms`, the spectrum that Method::paxson uses.
  Approximation approximation = Approximation::exact;
  std::optional<std::size_t> terms = std::nullopt;
  double mean = 0;
  double standard_deviation = 1;
};

}

#endif
