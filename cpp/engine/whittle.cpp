// Whittle's estimator, the only one that is worth building for every instruction set.
#include <fgnfast/whittle.hpp>

#include "fitter.hpp"

namespace engine {
namespace {

std::unique_ptr<Fitter> whittle(const Request& request) {
  fgnfast::WhittleOptions options;
  request.options.read("approximation", options.approximation);
  request.options.read("tol", options.tolerance);
  return make_fitter<fgnfast::WhittleEstimator>(request, options, describe_whittle);
}

}

extern "C" MakeFitter FGNFAST_JOIN(engine_whittle_, FGNFAST_ISA)() { return whittle; }

}
