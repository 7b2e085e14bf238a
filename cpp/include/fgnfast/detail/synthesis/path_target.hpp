// Where a group of paths goes.
#ifndef FGNFAST_DETAIL_SYNTHESIS_PATH_TARGET_HPP
#define FGNFAST_DETAIL_SYNTHESIS_PATH_TARGET_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <fgnfast/rows.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
struct PathTarget {
  Rows<Real> rows;
  std::size_t n;
  double mean = 0;
  double standard_deviation = 1;

  [[nodiscard]] Real* row(std::size_t index) const { return rows.row(index, n); }
};

}
}
}

#endif
