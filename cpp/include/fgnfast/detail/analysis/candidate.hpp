// One explanation of a spectrum, fitted by Whittle's likelihood:
//
//   f = fGn * |MA(1)|^2 / |AR(2)|^2 + error + wander / (2 sin(w / 2))^2,
//
// with some of the parts left out. The last is what a curved trend or level shifts add to a
// periodogram (Hou and Perron 2014).
#ifndef FGNFAST_DETAIL_ANALYSIS_CANDIDATE_HPP
#define FGNFAST_DETAIL_ANALYSIS_CANDIDATE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/bands.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The AR part is given by its two partial correlations, which keeps it stationary.
enum Part : std::size_t {
  first_partial,
  second_partial,
  moving_average,
  white_error,
  wander,
  part_count
};

using PartSizes = std::array<double, part_count>;

class Candidate {
 public:
  static constexpr std::size_t most_parts = 3;

  Candidate(const BandPower& data, std::vector<Part> parts)
      : data_(&data), parts_(std::move(parts)), spare_(data.bands.padded()) {
    rows_.fill(spare_);
  }

  struct Fit {
    double deviance;
    /// The variance of the fGn.
    double scale;
    PartSizes sizes;
  };

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  /// The best sizes for this spectrum of fGn, by Fisher scoring from `sizes`.
  Fit fit(const PerBand& fgn, const PartSizes& sizes) {
    Point here = evaluate(fgn, sizes);
    double damping = 1;
    for (int attempt = 0; attempt < 30 && !parts_.empty(); ++attempt) {
      const Vector3 step = scoring_step(here);
      PartSizes trial = here.fit.sizes;
      double promise = 0;
      for (std::size_t a = 0; a < parts_.size(); ++a) {
        const Interval range = range_of(parts_[a]);
        trial[parts_[a]] = std::clamp(trial[parts_[a]] + damping * step[a], range.low, range.high);
        promise += damping * step[a] * here.descent[a];
      }
      if (!(promise > 2e-3)) break;
      const Point there = evaluate(fgn, trial);
      const bool is_better = there.fit.deviance < here.fit.deviance;
      damping = is_better ? std::min(1.0, 2 * damping) : damping / 4;
      if (is_better) here = there;
    }
    return here.fit;
  }

  /// What the periodogram's bands should hold, for a scale of 1.
  const PerBand& expected(const PerBand& fgn, const PartSizes& sizes) {
    tabulate(fgn, sizes);
    return rows_[0];
  }

 private:
  using Vector3 = std::array<double, most_parts>;

  struct Point {
    Fit fit;
    Vector3 descent;  // minus half the deviance's gradient
    std::array<Vector3, most_parts> information;
  };

  /// Beyond these, a part would only imitate another H, or bury the fGn.
  [[nodiscard]] Interval range_of(Part part) const {
    const std::array<Interval, part_count> ranges{
        {{-0.95, 0.95}, {-0.95, 0.95}, {-0.8, 0.99}, {0, data_->is_path ? 50.0 : 4.0}, {0, 0.25}}};
    return ranges[part];
  }

  /// Row 0 gets the spectrum, and the next rows its derivative by each part.
  void tabulate(const PerBand& fgn, const PartSizes& sizes) {
    const Bands& bands = data_->bands;
    const double a2 = sizes[second_partial];
    const double a1 = sizes[first_partial] * (1 - a2);
    const double ma = sizes[moving_average];
    for (std::size_t b = 0; b < bands.padded(); b += BandPack::size) {
      const BandPack cosine = BandPack::load(&bands.cosine[b]);
      const BandPack twice = fma(cosine, cosine * 2.0, -1.0);
      const BandPack gain = BandPack::load(&bands.difference_gain[b]);
      const BandPack per_ar =
          1.0 / ((1 + a1 * a1 + a2 * a2) - cosine * (2 * a1 * (1 - a2)) - twice * (2 * a2));
      const BandPack without_ma = BandPack::load(&fgn[b]) * per_ar;
      const BandPack filtered = without_ma * fma(cosine, 2 * ma, 1 + ma * ma);
      const BandPack by_a1 = filtered * per_ar * (cosine * (1 - a2) - a1) * 2.0;
      const BandPack by_a2 = filtered * per_ar * (twice - cosine * a1 - a2) * 2.0;
      const std::array<BandPack, part_count> derivatives{
          by_a1 * (1 - a2), by_a2 - by_a1 * sizes[first_partial], without_ma * (cosine + ma) * 2.0,
          data_->is_path ? gain * 0.5 : BandPack(1.0), 1.0 / gain};
      (filtered + derivatives[white_error] * sizes[white_error] +
       derivatives[wander] * sizes[wander])
          .store(&rows_[0][b]);
      for (std::size_t a = 0; a < parts_.size(); ++a)
        derivatives[parts_[a]].store(&rows_[a + 1][b]);
    }
    for (std::size_t row = 0; row <= parts_.size(); ++row)
      data_->smearing.apply(rows_[row], spare_);
  }

  Point evaluate(const PerBand& fgn, const PartSizes& sizes) {
    tabulate(fgn, sizes);
    const std::size_t count = parts_.size();
    BandPack weights(0.0);
    BandPack ratios(0.0);
    BandPack logs(0.0);
    std::array<BandPack, most_parts> sums{0.0, 0.0, 0.0};
    std::array<BandPack, most_parts> weighted = sums;
    std::array<std::array<BandPack, most_parts>, most_parts> products{sums, sums, sums};
    for (std::size_t b = 0; b < data_->bands.padded(); b += BandPack::size) {
      const BandPack weight = BandPack::load(&data_->weight[b]);
      const BandPack density = BandPack::load(&rows_[0][b]);
      const BandPack per_density = 1.0 / density;
      const BandPack ratio = BandPack::load(&data_->power[b]) * per_density * weight;
      weights = weights + weight;
      ratios = ratios + ratio;
      logs = fma(log(density), weight, logs);
      std::array<BandPack, most_parts> score;
      for (std::size_t a = 0; a < count; ++a) {
        score[a] = BandPack::load(&rows_[a + 1][b]) * per_density;
        sums[a] = fma(score[a], weight, sums[a]);
        weighted[a] = fma(score[a], ratio, weighted[a]);
        for (std::size_t c = 0; c <= a; ++c)
          products[a][c] = fma(score[a] * weight, score[c], products[a][c]);
      }
    }
    const double total = weights.sum();
    const double scale = ratios.sum() / total;
    Point point{{2 * (total * std::log(scale) + logs.sum()), scale, sizes}, {}, {}};
    for (std::size_t a = 0; a < count; ++a) {
      point.descent[a] = weighted[a].sum() / scale - sums[a].sum();
      for (std::size_t c = 0; c <= a; ++c)
        point.information[a][c] = point.information[c][a] =
            products[a][c].sum() - sums[a].sum() * sums[c].sum() / total;
    }
    lean_to_small_parts(point);
    return point;
  }

  /// In a short series a large part can imitate almost any H, so size costs a little too.
  void lean_to_small_parts(Point& point) const {
    constexpr double filter_penalty = 3;
    constexpr double error_penalty = 1;
    for (std::size_t a = 0; a < parts_.size(); ++a) {
      const double size = point.fit.sizes[parts_[a]];
      if (parts_[a] == white_error) {
        point.fit.deviance += error_penalty * std::log1p(size);
        point.descent[a] -= error_penalty / (2 + 2 * size);
      } else if (parts_[a] != wander) {
        // A root near 1 imitates best. An MA part near +1 is only an average of neighbours.
        const double room = parts_[a] == moving_average && size > 0 ? 1 : 1 - size * size;
        point.fit.deviance += filter_penalty * (room == 1 ? size * size : -std::log(room));
        point.descent[a] -= filter_penalty * size / room;
        point.information[a][a] += filter_penalty * (2 - room) / (room * room);
      }
    }
  }

  /// Gauss-Jordan elimination on the parts that are not pressed against the end of their range.
  [[nodiscard]] Vector3 scoring_step(const Point& point) const {
    auto matrix = point.information;
    Vector3 step = point.descent;
    const std::size_t count = parts_.size();
    for (std::size_t a = 0; a < count; ++a) {
      const Interval range = range_of(parts_[a]);
      const bool is_held =
          point.fit.sizes[parts_[a]] == (point.descent[a] < 0 ? range.low : range.high);
      matrix[a][a] = is_held ? 1e200 : matrix[a][a] * (1 + 1e-4) + 1e-9;
    }
    for (std::size_t a = 0; a < count; ++a) {
      for (std::size_t row = 0; row < count; ++row) {
        const double factor = row == a ? 0 : matrix[row][a] / matrix[a][a];
        for (std::size_t c = a; c < count; ++c) matrix[row][c] -= factor * matrix[a][c];
        step[row] -= factor * step[a];
      }
    }
    for (std::size_t a = 0; a < count; ++a)
      step[a] = matrix[a][a] > 1e199 ? 0 : step[a] / matrix[a][a];
    return step;
  }

  const BandPower* data_;
  std::vector<Part> parts_;
  std::array<PerBand, most_parts + 1> rows_;
  PerBand spare_;
};

}
}
}

#endif
