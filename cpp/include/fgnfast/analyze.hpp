// An estimate of H for data that need not be pure fGn.
#ifndef FGNFAST_ANALYZE_HPP
#define FGNFAST_ANALYZE_HPP

#include <cstddef>
#include <fgnfast/analysis.hpp>
#include <fgnfast/detail/analysis/trimmed_ends.hpp>
#include <fgnfast/estimator.hpp>
#include <memory>
#include <stdexcept>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// A reusable plan for series of one length, of more than min_points.
///
/// It decides whether a series is noise, a path or prices; takes out outliers, cycles, a trend and
/// skew; and fits fGn beside rivals with short-range dependence or measurement error. Unlike the
/// other plans it allocates in every call.
class Analyzer : public Estimator<Analysis> {
 public:
  /// Throws std::invalid_argument if n is too small.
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
  return detail::estimate_once<Analyzer>(SeriesView(x), options, execution);
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
Analysis analyze(Pointer&& x, std::size_t n, const AnalysisOptions& options = {},
                 const Execution& execution = {}) {
  return analyze(SeriesView(x, n), options, execution);
}

}
}

#endif
