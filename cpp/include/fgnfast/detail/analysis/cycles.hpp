// Cycles: found as lines in the periodogram, and taken out in time, leakage and all.
#ifndef FGNFAST_DETAIL_ANALYSIS_CYCLES_HPP
#define FGNFAST_DETAIL_ANALYSIS_CYCLES_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <fgnfast/detail/analysis/gappy.hpp>
#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/detail/estimation/line_fit.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Wave {
  double turns;  // over the whole series
  double cosine = 0;
  double sine = 0;
};

/// The level that ordinates would have without any line: a power law, bent to follow the medians
/// of blocks. `power` runs from frequency 0 to `last`.
class Continuum {
 public:
  Continuum(const double* power, std::size_t last) {
    LineFit tilt;
    for (std::size_t first = 2, end = 0; first <= last; first = end) {
      end = block_end(first, std::max<std::size_t>(6, first / 2), last);
      tilt.add(log_middle(first, end), std::log(median(power, first, end, 0)),
               std::min(40.0, static_cast<double>(end - first)));
    }
    slope_ = tilt.slope();
    for (std::size_t first = 1, end = 0; first <= last; first = end) {
      end = block_end(first, std::max<std::size_t>(48, std::min(first / 3, last / 24)), last);
      knots_.push_back(
          {log_middle(first, end), std::log(median(power, first, end, slope_) / ln_2)});
      sizes_.push_back(static_cast<double>(std::min(end - first, most_sampled)));
    }
  }

  struct Level {
    double power;
    /// It is as certain as a mean of this many ordinates.
    double ordinates;
  };

  [[nodiscard]] Level at(std::size_t j) const {
    const double place = std::log(static_cast<double>(j));
    std::size_t k = 0;
    while (k + 1 < knots_.size() && knots_[k + 1].x < place) ++k;
    const Probe next = knots_[std::min(k + 1, knots_.size() - 1)];
    const double share =
        next.x > knots_[k].x ? std::max(0.0, (place - knots_[k].x) / (next.x - knots_[k].x)) : 0;
    return {std::exp(knots_[k].y + share * (next.y - knots_[k].y) + slope_ * place), sizes_[k] / 2};
  }

 private:
  static constexpr std::size_t most_sampled = 512;

  static std::size_t block_end(std::size_t first, std::size_t size, std::size_t last) {
    return first + size + size / 2 > last ? last + 1 : first + size;
  }
  static double log_middle(std::size_t first, std::size_t end) {
    return std::log(static_cast<double>(first + end - 1) / 2);
  }

  static double median(const double* power, std::size_t first, std::size_t end, double slope) {
    std::vector<double> tilted;
    for (std::size_t j = first; j < end; j += (end - first + most_sampled - 1) / most_sampled)
      tilted.push_back(slope == 0 ? power[j] : power[j] * std::pow(static_cast<double>(j), -slope));
    return std::max(quantile_of(tilted, 0.5), 1e-100);
  }

  double slope_ = 0;
  std::vector<Probe> knots_;
  std::vector<double> sizes_;
};

/// The Fourier frequencies at which a line stands, the strongest first. Slow lines move H most, so
/// half of the chance of a false one is spent on them.
inline std::vector<std::size_t> find_lines(const double* power, std::size_t n) {
  constexpr std::size_t reach = 10;
  const std::size_t last = n / 2;
  std::vector<std::size_t> lines;
  if (last < 16) return lines;
  const Continuum continuum(power, last);
  const auto count = static_cast<double>(last);
  double floor = 0;
  for (std::size_t j = threshold::fewest_turns, next_floor = 0; j <= last; ++j) {
    if (j >= next_floor) {  // most ordinates are ruled out at a glance
      floor = 4 * continuum.at(j).power;
      next_floor = j + 1 + j / 64;
    }
    if (power[j] < floor) continue;
    const Continuum::Level level = continuum.at(j);
    const double chance =
        threshold::line_chance / 2 * (1 / count + 1 / (static_cast<double>(j) * std::log(count)));
    const double limit =
        level.ordinates * std::expm1(-std::log(chance) / level.ordinates) * (2 * j == n ? 2 : 1);
    // A line between two frequencies is shared among them.
    const double above = j < last ? power[j + 1] : 0;
    if (power[j] < std::max(power[j - 1], above)) continue;
    if (power[j] < limit * level.power &&
        power[j] + std::max(power[j - 1], above) < 1.3 * limit * level.power)
      continue;
    std::vector<double> around;
    double as_trend = 0;  // a trend's ordinates fall as 1 / j^2, but unevenly
    for (std::size_t k = j > reach ? j - reach : 1; k <= std::min(last, j + reach); ++k) {
      if (k + 1 >= j && k <= j + 1) continue;
      around.push_back(power[k]);
      if (j <= 2 * reach)
        as_trend = std::max(
            as_trend, power[k] * std::pow(static_cast<double>(k) / static_cast<double>(j), 2));
    }
    if (power[j] >
        std::max(threshold::line_over_neighbours * quantile_of(around, 0.5), 3 * as_trend))
      lines.push_back(j);
  }
  std::sort(lines.begin(), lines.end(),
            [&](std::size_t a, std::size_t b) { return power[a] > power[b]; });
  return lines;
}

/// Calls use(t, values, weights, wave) for each pack of x. A gap has the value and weight 0.
template <class Use>
void with_wave(const Gappy& x, double turns, const Use& use) {
  using Values = Pack<double>;
  const double half_turns = 2 * turns / static_cast<double>(x.size());
  for (std::size_t t = 0; t < x.size(); t += Values::size) {
    const Values values = Values::load(&x[t], x.size() - t, gap);
    use(t, where_equal(values, values, values, 0.0), where_equal(values, values, 1.0, 0.0),
        polar(Values(1.0), Values::counting_from(static_cast<double>(t)) * half_turns));
  }
}

/// Fits the wave's amplitudes by least squares, and returns the sum of squares that it explains.
inline double fit_wave(const Gappy& x, Wave& wave) {
  using Values = Pack<double>;
  std::array<Values, 5> sums{0.0, 0.0, 0.0, 0.0, 0.0};
  with_wave(x, wave.turns,
            [&](std::size_t /*t*/, const Values& values, const Values& weights,
                const ComplexPack<double>& z) {
              sums[0] = fma(values, z.real, sums[0]);
              sums[1] = fma(values, z.imag, sums[1]);
              sums[2] = fma(weights * z.real, z.real, sums[2]);
              sums[3] = fma(weights * z.real, z.imag, sums[3]);
              sums[4] = fma(weights * z.imag, z.imag, sums[4]);
            });
  // The ridge settles the sine at Nyquist's frequency, where it vanishes.
  const double ridge = 1e-9 * static_cast<double>(x.size());
  const double with_cosine = sums[0].sum();
  const double with_sine = sums[1].sum();
  const double cosines = sums[2].sum() + ridge;
  const double mixed = sums[3].sum();
  const double sines = sums[4].sum() + ridge;
  const double determinant = cosines * sines - mixed * mixed;
  wave.cosine = (with_cosine * sines - with_sine * mixed) / determinant;
  wave.sine = (with_sine * cosines - with_cosine * mixed) / determinant;
  return wave.cosine * with_cosine + wave.sine * with_sine;
}

inline void add_wave(Gappy& x, const Wave& wave, double sign) {
  using Values = Pack<double>;
  with_wave(x, wave.turns,
            [&](std::size_t t, const Values& /*values*/, const Values& /*weights*/,
                const ComplexPack<double>& z) {
              fma(z.real * wave.cosine + z.imag * wave.sine, sign,
                  Values::load(&x[t], x.size() - t))
                  .store(&x[t], x.size() - t);
            });
}

/// Moves the wave to its best frequency within `reach` turns, and takes it out of x. It is fitted
/// to the differences with this carry.
inline void remove_wave(Gappy& x, Wave& wave, double reach, double carry) {
  const Gappy steps = differences(x, carry);
  const double nyquist = static_cast<double>(x.size()) / 2;
  const auto unexplained = [&](double turns) {
    Wave trial{turns};
    return -fit_wave(steps, trial);
  };
  wave.turns = wave.turns + 0.6 > nyquist
                   ? nyquist
                   : minimise(unexplained, wave.turns - reach, wave.turns + reach, 1e-5,
                              Guess{wave.turns, reach / 4})
                         .argument;
  fit_wave(steps, wave);
  const std::complex<double> own =
      std::complex(wave.cosine, wave.sine) / (1.0 - std::polar(carry, pi * wave.turns / nyquist));
  wave = {wave.turns, own.real(), own.imag()};
  add_wave(x, wave, -1);
}

/// Makes gaps of the peaks that are too wide for a line and too narrow for the bands, such as a
/// cycle leaves whose size or period drifts. Returns their frequencies. A peak must stand above
/// both of its flanks, which no slope or knee does. Long gaps tie neighbouring ordinates together,
/// so that each is `worth` less than one.
inline std::vector<double> remove_peaks(Gappy& power, std::size_t last, double volatility,
                                        double worth) {
  std::vector<double> sums(last + 2);
  for (std::size_t j = 1; j <= last; ++j) sums[j + 1] = sums[j] + power[j];
  const auto mean = [&](std::size_t first, std::size_t end) {
    return (sums[end] - sums[first]) / static_cast<double>(end - first);
  };
  std::vector<double> peaks;
  for (std::size_t width = 2; 16 * width < last; width *= 2) {
    const std::size_t flank = std::max<std::size_t>(2 * width, 12);
    const double own = 1 / (9 * std::max(worth * static_cast<double>(width), 1.0));
    const double other = 1 / (9 * std::max(worth * static_cast<double>(flank), 1.0));
    const double z = normal_quantile_above(threshold::peak_chance * static_cast<double>(width) /
                                           static_cast<double>(last));
    // The cube root of a mean of ordinates is nearly normal.
    const double limit = std::max(threshold::peak_height * volatility,
                                  std::exp(3 * z * std::sqrt(own + other)) * (1 - 6 * own));
    for (std::size_t j = std::max(8 * width, flank + width + 2); j + width <= last;
         j += width / 2) {
      const std::size_t above = std::min(last, j + 2 * width);
      const double level = std::max(mean(j - width - flank, j - width),
                                    mean(above, std::min(last + 1, above + flank)));
      if (!(mean(j, j + width) > limit * level)) continue;
      const std::size_t middle = j + width / 2;
      if (is_present(power[middle])) peaks.push_back(static_cast<double>(middle));
      std::fill(&power[j - 2 * width], &power[std::min(last, j + 3 * width)] + 1, gap);
    }
  }
  return peaks;
}

}
}
}

#endif
