// Where one path goes.
#ifndef FGNFAST_DETAIL_SYNTHESIS_PATH_TARGET_HPP
#define FGNFAST_DETAIL_SYNTHESIS_PATH_TARGET_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
struct PathTarget {
  Real* out;
  std::size_t n;
  double mean;
  double standard_deviation;
};

}
}
}

#endif
