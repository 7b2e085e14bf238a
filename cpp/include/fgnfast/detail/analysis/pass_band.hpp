// Where a filter has cut the spectrum off, at either end.
#ifndef FGNFAST_DETAIL_ANALYSIS_PASS_BAND_HPP
#define FGNFAST_DETAIL_ANALYSIS_PASS_BAND_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/bands.hpp>
#include <optional>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The periods below and above which power falls away as only a filter makes it, or 0.
struct PassBand {
  double low_pass = 0;
  double high_pass = 0;
};

struct Cliff {
  /// The band an octave from the foot, and the least power in the octave beyond that.
  std::size_t edge;
  double level;
};

/// The cliff that rises from this band, towards finer periods or else longer ones.
inline std::optional<Cliff> cliff_above(const Bands& bands, std::size_t foot, bool is_finer) {
  const auto next = [&](std::size_t b) { return is_finer ? b + 1 : b - 1; };
  const auto is_within_octave = [&](std::size_t b, std::size_t of) {
    return b < bands.count && std::abs(bands.log_frequency[b] - bands.log_frequency[of]) <= ln_2;
  };
  Cliff cliff{foot, HUGE_VAL};
  while (is_within_octave(next(cliff.edge), foot)) cliff.edge = next(cliff.edge);
  // The next octave must be high throughout, or this is only the flank of a peak.
  for (std::size_t b = cliff.edge; is_within_octave(b, cliff.edge); b = next(b))
    cliff.level = std::min(cliff.level, bands.power[b]);
  if (bands.weight[foot] >= 3 && cliff.level > threshold::cliff * bands.power[foot]) return cliff;
  return std::nullopt;
}

/// Cliffs further out are the lobes and nulls of a stop band.
inline PassBand pass_band_of(const Bands& bands) {
  std::size_t fullest = 0;
  for (std::size_t b = 0; b < bands.count; ++b) {
    if (bands.power[b] * bands.turns[b] > bands.power[fullest] * bands.turns[fullest]) fullest = b;
  }
  PassBand passed;
  std::size_t start = 0;
  for (std::size_t b = fullest; b-- > 0 && passed.high_pass == 0;) {
    if (const std::optional<Cliff> cliff = cliff_above(bands, b, true)) {
      for (start = b; bands.power[start] < cliff->level;) ++start;
      passed.high_pass = 1 / bands.turns[start];
    }
  }
  for (std::size_t b = start; b < bands.count && passed.low_pass == 0; ++b) {
    const std::optional<Cliff> cliff = cliff_above(bands, b, false);
    if (cliff && cliff->edge > 0 && bands.turns[cliff->edge] * bands.n > 2 * bands.slowest_knee)
      passed.low_pass = 1 / bands.turns[cliff->edge];
  }
  return passed;
}

}
}
}

#endif
