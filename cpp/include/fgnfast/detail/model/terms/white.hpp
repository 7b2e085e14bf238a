// White noise.
#ifndef FGNFAST_DETAIL_MODEL_TERMS_WHITE_HPP
#define FGNFAST_DETAIL_MODEL_TERMS_WHITE_HPP

#include <fgnfast/detail/model/family.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline Family white_family() {
  const auto describe = [](const double* /*values*/, double /*step*/, Variogram& variogram) {
    variogram.at_one = 1;
    return 1.0;
  };
  return {"white", {{"std", Role::size}}, describe, false};
}

}
}
}

#endif
