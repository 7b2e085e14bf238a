// The periodogram of a cleaned series, and its means in bands.
//
// It is taken of the whitened series, and divided by the filter's gain. So a steep spectrum does
// not leak, and nothing has to be differenced.
#ifndef FGNFAST_DETAIL_ANALYSIS_BANDS_HPP
#define FGNFAST_DETAIL_ANALYSIS_BANDS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/cleaning.hpp>
#include <fgnfast/detail/analysis/gap_filling.hpp>
#include <numeric>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class WhitenedPower {
 public:
  WhitenedPower(const Cleaned& series, const Transformer& transformer)
      : WhitenedPower(series, Gappy(series.values), transformer) {}

  std::size_t n;
  GapFilling filling;
  /// A gap where a cycle or a narrow peak was.
  Gappy power;
  std::vector<double> peaks;
  double variance = 0;
  /// The lowest frequency that the cleaning, the taper and long gaps have left alone.
  std::size_t first;
  bool has_shifts;

  /// By how much clusters of large values multiply the variance of a slope near frequency j. They
  /// tie together ordinates that lie as far apart as the size's own frequencies.
  [[nodiscard]] double volatility(std::size_t j) const { return ties_.empty() ? 1 : ties_[j / 2]; }
  /// What an ordinate is worth.
  [[nodiscard]] double weight(std::size_t j) const { return efficiency_ / volatility(j); }

  /// Peaks are sought up to frequency `last`: the edge of a filter's band would pass for one.
  void leave_out_lines(const Cleaned& series, std::size_t last) {
    peaks = remove_peaks(power, last, volatility(n / 16), filling.spanned() * filling.spanned());
    for (const Wave& wave : series.waves)
      power[std::min(n / 2, static_cast<std::size_t>(std::lround(wave.turns)))] = gap;
  }

 private:
  WhitenedPower(const Cleaned& series, Gappy&& x, const Transformer& transformer)
      : n(x.size()),
        filling(x, series.taps),
        first(series.spent_frequencies() + 1),
        has_shifts(!series.trend.shifts.empty()) {
    x = filtered(x, series.taps);
    const Shape shape = shape_of(x);
    variance = shape.variance * shape.count / filling.freedom();
    for (double& value : x) value -= shape.mean;
    measure_volatility(x, series.values, transformer);
    power = transformer.power_of(x);
    if (n >= 128 && has_weak_slow_waves(series)) taper(x, transformer);
    first = std::min(std::max(first, 2 * filling.blur()), n / 8);
  }

  /// They drown in leakage from the ends: of the residuals, or of a line fitted to differences.
  [[nodiscard]] bool has_weak_slow_waves(const Cleaned& series) const {
    const std::size_t blur = std::min(filling.blur(), n / 24);
    const double slow = std::accumulate(&power[4 * blur], &power[12 * blur], 0.0) /
                        static_cast<double>(8 * blur) / filling.spanned() / threshold::needs_taper;
    const double gain =
        filling.gain(static_cast<double>(8 * blur) / static_cast<double>(n)).first();
    return slow < variance ||
           (slow < gain * series.shape.variance && persistence(series.values) > 0);
  }

  void measure_volatility(Gappy squares, const Gappy& values, const Transformer& transformer) {
    for (std::size_t t = 0; t < n; ++t)
      squares[t] = is_present(values[t]) ? squares[t] * squares[t] : gap;
    const Shape shape = shape_of(squares);
    const std::vector<double> own = transformer.power_of(std::move(squares));
    // Heavy tails alone add white power, which scales all ordinates alike and tilts nothing.
    const std::size_t quarter = n / 4;
    const double white =
        std::accumulate(&own[quarter], &own[2 * quarter], 0.0) / static_cast<double>(quarter);
    ties_.assign(quarter + 1, 1);
    double sum = 1;
    for (std::size_t d = 1; d <= quarter; ++d) {
      sum += 2 * (own[d] - white) / (shape.count * shape.mean * shape.mean);
      ties_[d] = std::max(sum, 1.0);
    }
    if (!(volatility(quarter) > 1 + threshold::volatility_errors / std::sqrt(shape.count)))
      ties_.clear();
  }

  /// A raised cosine over each outer quarter.
  void taper(Gappy& x, const Transformer& transformer) {
    constexpr double mean_square = 11.0 / 16;
    constexpr double mean_fourth = 163.0 / 256;
    for (std::size_t t = 0; t < n / 4; ++t) {
      const double factor =
          std::pow(std::sin(2 * pi * static_cast<double>(t) / static_cast<double>(n)), 2);
      x[t] *= factor;
      x[n - 1 - t] *= factor;
    }
    power = transformer.power_of(x);
    for (double& value : power) value /= mean_square;
    efficiency_ = mean_square * mean_square / mean_fourth;
    first += 3;
  }

  std::vector<double> ties_;
  double efficiency_ = 1;
};

using BandPack = GapFilling::Values;
/// One number a band, padded to whole packs.
using PerBand = std::vector<double>;

/// Of the Fourier frequencies from `first` to `last`: even in log frequency until they get wide.
struct Bands {
  Bands(const WhitenedPower& data, std::size_t from, std::size_t to)
      : n(static_cast<double>(data.n)), first(from), last(to) {
    const std::size_t blur = data.filling.blur();
    for (std::size_t j = first, end = 0; j <= last; j = end) {
      end = std::min(last + 1, j + std::max(blur, std::min(j / 7, (last - first) / 32)));
      std::array<double, 3> sums{};
      for (std::size_t k = j; k < end; ++k) {
        if (is_present(data.power[k]))
          sums = {sums[0] + 1, sums[1] + static_cast<double>(k), sums[2] + data.power[k]};
      }
      if (sums[0] == 0) continue;
      weight.push_back(sums[0] * data.weight(j));
      turns.push_back(sums[1] / sums[0] / n);
      power.push_back(sums[2] / sums[0] + 1e-12 * data.variance);
    }
    count = turns.size();
    padded = round_up(std::max<std::size_t>(count, 1), BandPack::size);
    weight.resize(padded, 0);
    turns.resize(padded, 0.25);
    power.resize(padded, data.variance);
    floor.resize(padded);
    for (std::size_t b = 0; b < padded; b += BandPack::size) allow_for_filter(data, b);
    for (const double q : turns) {
      log_frequency.push_back(std::log(2 * pi * q));
      sine_squared.push_back(std::pow(std::sin(pi * q), 2));
      log_sine.push_back(std::log(4 * sine_squared.back()) / 2);
    }
    const auto lowest = static_cast<double>(first);
    const double needed = lowest - 2 + threshold::range_frequencies;
    slowest_knee = std::max(1.5 * lowest, std::min(needed, static_cast<double>(last) / 6));
    fastest_wander =
        std::min(threshold::wander_frequencies(data.has_shifts), static_cast<double>(last) / 12);
  }

  [[nodiscard]] double total_weight() const {
    return std::accumulate(weight.begin(), weight.end(), 0.0);
  }
  /// Of Fourier frequency j, in radians a point.
  [[nodiscard]] double frequency(double j) const { return 2 * pi * std::min(j / n, 0.49); }

  double n;
  std::size_t first;
  std::size_t last;
  std::size_t count = 0;
  std::size_t padded = 0;
  /// The Fourier frequency that leaves a range below it.
  double slowest_knee = 0;
  double fastest_wander = 0;
  /// The ordinates that each band is worth.
  PerBand weight;
  /// Its mean is the spectrum plus `floor`, which scattered gaps add.
  PerBand power;
  PerBand floor;
  /// Of the band's middle w: w / 2 pi, log w, sin^2(w / 2), and log s, where s = 2 sin(w / 2).
  PerBand turns;
  PerBand log_frequency;
  PerBand sine_squared;
  PerBand log_sine;

 private:
  void allow_for_filter(const WhitenedPower& data, std::size_t b) {
    const BandPack q = BandPack::load(&turns[b]);
    const BandPack kept = data.filling.kept(q);
    const BandPack spread = (1.0 - kept) * data.filling.scattered();
    const BandPack gain = data.filling.gain(q) * (1.0 - spread);
    (BandPack::load(&power[b]) / (gain * kept)).store(&power[b]);
    (spread * data.variance / gain).store(&floor[b]);
    (BandPack::load(&weight[b]) * kept).store(&weight[b]);
  }
};

}
}
}

#endif
