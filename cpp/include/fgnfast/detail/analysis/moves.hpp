// A series that is rounded to far more than its steps mostly stands still. It flickers at each
// boundary that it crosses, and only its moves from one boundary to the next tell of its scaling.
#ifndef FGNFAST_DETAIL_ANALYSIS_MOVES_HPP
#define FGNFAST_DETAIL_ANALYSIS_MOVES_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/gappy.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Moves {
  /// The mean size of a move, if the series mostly stands still; and else 0.
  double grain = 0;
  /// Those in the direction of the move before.
  std::size_t onward = 0;
  /// Whether many values equal their neighbours. Taking a wave or a line from them parts those.
  bool has_ties = false;
};

inline Moves moves_of(const Gappy& x) {
  std::size_t still = 0;
  std::size_t count = 0;
  Moves moves;
  double before = 0;
  for (std::size_t t = 1; t < x.size(); ++t) {
    const double step = x[t] - x[t - 1];
    still += step == 0 ? 1 : 0;
    if (or_zero(step) == 0) continue;
    ++count;
    moves.grain += std::abs(step);
    moves.onward += step * before > 0 ? 1 : 0;
    before = step;
  }
  moves.has_ties =
      static_cast<double>(still) > threshold::many_ties * static_cast<double>(still + count);
  if (count <= threshold::most_shifts || still < count) return {0, 0, moves.has_ties};
  moves.grain /= static_cast<double>(count);
  return moves;
}

}
}
}

#endif
