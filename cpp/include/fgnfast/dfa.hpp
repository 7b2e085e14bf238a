// Detrended fluctuation analysis, with an estimate of H that is free of the classical slope's bias.
#ifndef FGNFAST_DFA_HPP
#define FGNFAST_DFA_HPP

#include <cstddef>
#include <fgnfast/detail/dfa/dfa_model.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/fluctuation.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length. Its results allocate.
class DfaEstimator : public Estimator<Fluctuation> {
 public:
  /// Throws std::invalid_argument if n is too small, or for a bad option.
  explicit DfaEstimator(std::size_t n, const DfaOptions& options = {},
                        const Execution& /*execution*/ = {})
      : Estimator(std::make_unique<detail::DfaModel>(
                      detail::noise_points(n, options.kind, detail::dfa_points(options)), options),
                  {options.kind}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
Fluctuation dfa(const Range& x, const DfaOptions& options = {}, const Execution& execution = {}) {
  return detail::estimate_once<DfaEstimator>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Fluctuation dfa(Pointer&& x, std::size_t n, const DfaOptions& options = {},
                const Execution& execution = {}) {
  return dfa(SeriesView(x, n), options, execution);
}

}
}

#endif
