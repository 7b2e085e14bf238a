// An estimate of H for data that need not be pure fGn.
#ifndef FGNFAST_ANALYZE_HPP
#define FGNFAST_ANALYZE_HPP

#include <cstddef>
#include <fgnfast/analysis.hpp>
#include <fgnfast/detail/analysis/trimmed_ends.hpp>
#include <fgnfast/estimator.hpp>
#include <fgnfast/likelihood_options.hpp>  // released programs get it from here
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length, of more than min_points.
///
/// It takes out outliers, cycles, a trend and skew; fits rival spectra, which may have several
/// ranges of periods; and gives the exponent of the longest, from which the kind and H follow.
/// Unlike the other plans it allocates in every call.
class Analyzer : public Estimator<Analysis> {
 public:
  /// Throws std::invalid_argument if n is too small, or the periods hold too few frequencies.
  explicit Analyzer(std::size_t n, const AnalysisOptions& options = {},
                    const Execution& execution = {})
      : Estimator(
            std::make_unique<detail::TrimmedAnalysisModel>(n, options, detail::Team(execution)),
            {options.kind.value_or(Kind::noise), true,
             options.kind == Kind::price ? Kind::price : Kind::path}) {}
};

template <class Range = std::vector<double>, IfSeries<Range> = 0>
Analysis analyze(const Range& x, const AnalysisOptions& options = {},
                 const Execution& execution = {}) {
  return detail::estimate_once<Analyzer>(x, options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Analysis analyze(Pointer&& x, std::size_t n, const AnalysisOptions& options = {},
                 const Execution& execution = {}) {
  return analyze(SeriesView(x, n), options, execution);
}

}
}

#endif
