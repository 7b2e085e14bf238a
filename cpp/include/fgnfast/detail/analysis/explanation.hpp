// A candidate's profile over H.
#ifndef FGNFAST_DETAIL_ANALYSIS_EXPLANATION_HPP
#define FGNFAST_DETAIL_ANALYSIS_EXPLANATION_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/candidate.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Explanation {
 public:
  Explanation(const BandPower& data, std::vector<Part> parts)
      : bands_(&data.bands),
        candidate_(data, std::move(parts)),
        tolerance_(0.01 / std::sqrt(data.total_weight())) {
    // Outwards from the middle, so that each fit starts from its neighbour's.
    constexpr std::size_t middle = hurst_grid.size() / 2;
    for (std::size_t i = middle; i < hurst_grid.size(); ++i)
      curve.add(hurst_grid[i], deviance(hurst_grid[i]));
    for (std::size_t i = middle; i-- > 0;) curve.add(hurst_grid[i], deviance(hurst_grid[i]));
  }

  ProfileCurve curve;

  [[nodiscard]] std::size_t part_count() const { return candidate_.parts().size(); }
  [[nodiscard]] bool has(Part part) const {
    return std::count(candidate_.parts().begin(), candidate_.parts().end(), part) > 0;
  }
  [[nodiscard]] double least() const { return curve.best().y; }

  /// The least deviance with H in this range. To be pressed against its end costs more.
  double least_within(Interval range) {
    const double hurst = std::clamp(curve.best().x, range.low, range.high);
    return hurst == curve.best().x ? least()
                                   : deviance(hurst) + 2 * static_cast<double>(part_count());
  }

  /// No valley between the points around the best one is deeper than this.
  [[nodiscard]] double least_possible() const {
    const std::size_t best = curve.best_index();
    return 2 * least() - std::max(curve[best == 0 ? 0 : best - 1].y,
                                  curve[std::min(best + 1, curve.size() - 1)].y);
  }

  void refine_minimum() {
    curve.refine_minimum([this](double hurst) { return deviance(hurst); }, tolerance_);
  }
  void refine_ends(double height, double slack) {
    curve.refine_ends([this](double hurst) { return deviance(hurst); }, height, slack);
  }

  [[nodiscard]] const Candidate::Fit& best_fit() const { return nearest(curve.best().x); }

  /// The spectrum at the best fit, with other sizes for its parts.
  PerBand spectrum(const PartSizes& sizes) {
    PerBand values = candidate_.expected(bands_->spectrum(curve.best().x), sizes);
    for (double& value : values) value *= best_fit().scale;
    return values;
  }

 private:
  [[nodiscard]] const Candidate::Fit& nearest(double hurst) const {
    const auto closer = [hurst](const auto& a, const auto& b) {
      return std::abs(a.first - hurst) < std::abs(b.first - hurst);
    };
    return std::min_element(fits_.begin(), fits_.end(), closer)->second;
  }

  double deviance(double hurst) {
    fits_.emplace_back(hurst, candidate_.fit(bands_->spectrum(hurst),
                                             fits_.empty() ? PartSizes{} : nearest(hurst).sizes));
    return fits_.back().second.deviance;
  }

  const Bands* bands_;
  Candidate candidate_;
  double tolerance_;
  std::vector<std::pair<double, Candidate::Fit>> fits_;
};

}
}
}

#endif
