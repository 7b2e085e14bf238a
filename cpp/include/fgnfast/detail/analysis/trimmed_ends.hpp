// A series that starts late or ends early is a shorter series, and has no gap there.
#ifndef FGNFAST_DETAIL_ANALYSIS_TRIMMED_ENDS_HPP
#define FGNFAST_DETAIL_ANALYSIS_TRIMMED_ENDS_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/analysis_model.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class TrimmedAnalysisModel final : public EstimatorCore<Analysis> {
 public:
  TrimmedAnalysisModel(std::size_t n, const AnalysisOptions& options, Team team)
      : options_(options), whole_(n, options, team) {}

  [[nodiscard]] std::size_t size() const override { return whole_.size(); }
  [[nodiscard]] std::size_t bytes() const override { return whole_.bytes(); }
  [[nodiscard]] std::size_t relative_cost() const override { return whole_.relative_cost(); }
  void reserve(Scratch& scratch, Team team) const override { whole_.reserve(scratch, team); }

  Analysis fit(const double* x, Scratch& scratch, Team team) const override {
    std::size_t first = 0;
    std::size_t end = size();
    while (first < end && std::isnan(x[first])) ++first;
    while (first < end && std::isnan(x[end - 1])) --end;
    // The model of the whole says what is wrong with a series that may have no gaps, or is empty.
    if (end - first == size() || !options_.gaps || end - first <= min_points)
      return whole_.fit(x, scratch, team);
    for (std::size_t t = first; t < end; ++t)
      check_usable(x[t], options_.kind.value_or(Kind::noise), true, t);
    const AnalysisModel trimmed(end - first, options_, team);
    trimmed.reserve(scratch, team);
    Analysis result = trimmed.fit(x + first, scratch, team);
    for (std::size_t& index : result.outliers) index += first;
    for (LevelShift& shift : result.shifts) shift.index += first;
    return result;
  }

 private:
  AnalysisOptions options_;
  AnalysisModel whole_;
};

}
}
}

#endif
