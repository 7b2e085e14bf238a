// Whittle's estimator.
#include <fgnfast/whittle.hpp>

#include "fitter.hpp"

extern "C" const engine::Whittle* FGNFAST_JOIN(engine_whittle_, FGNFAST_ISA)() {
  static constexpr engine::Whittle table{engine::make_fitter<fgnfast::WhittleEstimator>};
  return &table;
}
