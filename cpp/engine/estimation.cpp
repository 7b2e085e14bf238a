// The exact likelihood, DFA and the local Whittle estimator.
#include <fgnfast/dfa.hpp>
#include <fgnfast/likelihood.hpp>
#include <fgnfast/local_whittle.hpp>

#include "fitter.hpp"

namespace engine {
namespace {

std::vector<std::size_t> dfa_scales(std::size_t n, const fgnfast::DfaOptions& options) {
  std::vector<std::size_t> sizes;
  for (const auto& windows : fgnfast::detail::dfa_windows(n, options))
    sizes.push_back(windows.size);
  return sizes;
}

}

extern "C" const Estimation* FGNFAST_JOIN(engine_estimation_, FGNFAST_ISA)() {
  static constexpr Estimation table{make_fitter<fgnfast::LocalWhittleEstimator>,
                                    make_fitter<fgnfast::LikelihoodEstimator>,
                                    make_fitter<fgnfast::DfaEstimator>, dfa_scales};
  return &table;
}

}
