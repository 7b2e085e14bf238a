// The coordinates of the search, and Whittle's likelihood in a few bands, which guides it.
//
// The guide finds starts in microseconds, and its Fisher information stands for the curvature of
// the exact likelihood. It closes gaps up, which would bias an estimate but does no harm to a
// start.
//
// A size has the coordinate log(1 + variance / threshold), where the threshold is the least
// variance that the data could show at the term's present shape. So it can reach 0, is a logarithm
// far from there, and moves little with the shape. A filter has the atanh of its partial
// correlations.
#ifndef FGNFAST_DETAIL_FIT_GUIDE_HPP
#define FGNFAST_DETAIL_FIT_GUIDE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <fgnfast/detail/fit/design.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Of a design's last column, through a filter that flattens it against leakage.
struct RoughPeriodogram {
  RoughPeriodogram(const Design& design, Team team) : length(good_length(design.count())) {
    const std::vector<double>& x = design.columns().back();
    std::vector<double> flat(length);
    double neighbours = 0;
    for (std::size_t t = 1; t < x.size(); ++t) neighbours += x[t] * x[t - 1];
    correlation = neighbours / inner(x, x);
    for (std::size_t t = 1; t < x.size(); ++t) flat[t] = x[t] - correlation * x[t - 1];
    Scratch scratch;
    const double* const all = PeriodogramPlan(length, team).powers(flat.data(), scratch, team);
    power.assign(all, all + (length + 1) / 2);
  }

  std::size_t length;
  double correlation;
  std::vector<double> power;
};

/// A point of the search, and minus the log likelihood around it.
struct Site {
  std::vector<double> x;
  /// The values of all parameters: at x, and then with each coordinate moved by its nudge.
  std::vector<std::vector<double>> sets;
  std::vector<double> nudges;
  double value = 0;
  std::vector<double> gradient;
  Triangle information;
};

class Guide {
 public:
  Guide(const Noise& noise, const Design& design, const Spacing& spacing,
        const RoughPeriodogram& periodogram)
      : noise_(noise),
        spacing_(spacing),
        unit_(design.unit()),
        unknowns_(noise.unknowns()),
        rates_(spacing.span, spacing.is_on_grid, 1e-3) {
    make_bands(periodogram, static_cast<double>(design.count()));
    if (!design.error_variances().empty()) error_variance_ = median_of(design.error_variances());
    for (const std::size_t k : unknowns_) box_.push_back(range_of(noise.parameters()[k]));
  }

  [[nodiscard]] const std::vector<std::size_t>& unknowns() const { return unknowns_; }
  /// The range of each coordinate.
  [[nodiscard]] const std::vector<Interval>& box() const { return box_; }

  [[nodiscard]] Site at(const std::vector<double>& x) const {
    const std::size_t size = x.size();
    Site site{
        x, {shapes_at(x)}, std::vector<double>(size), 0, std::vector<double>(size), Triangle(size)};
    std::vector<TermSpectrum> terms;
    std::vector<double> total(chords_.size(), error_variance_);
    for (const NoiseTerm& term : noise_.terms()) {
      terms.push_back(spectrum_of(term, site.sets[0]));
      const double variance = set_size(term, terms.back(), x, site.sets[0]);
      for (std::size_t b = 0; b < total.size(); ++b) total[b] += variance * terms.back().power[b];
    }
    std::vector<std::vector<double>> slopes(total.size(), std::vector<double>(size));
    for (std::size_t i = 0; i < size; ++i) {
      std::vector<double> moved = x;
      moved[i] += site.nudges[i] = x[i] + nudge < box_[i].high ? nudge : -nudge;
      const std::size_t owner = noise_.parameters()[unknowns_[i]].term;
      const NoiseTerm& term = noise_.terms()[owner];
      std::vector<double> values = shapes_at(moved);
      for (const NoiseTerm& any : noise_.terms()) values[any.size] = site.sets[0][any.size];
      const TermSpectrum own = unknowns_[i] == term.size ? terms[owner] : spectrum_of(term, values);
      const double before = std::pow(values[term.size] / unit_, 2);
      const double after = set_size(term, own, moved, values);
      for (std::size_t b = 0; b < total.size(); ++b)
        slopes[b][i] =
            (after * own.power[b] - before * terms[owner].power[b]) / (total[b] * site.nudges[i]);
      site.sets.push_back(std::move(values));
    }
    for (std::size_t b = 0; b < total.size(); ++b) {
      const double ratio = powers_[b] / total[b];
      site.value += counts_[b] * (std::log(total[b]) + ratio);
      for (std::size_t i = 0; i < size; ++i)
        site.gradient[i] += counts_[b] * (1 - ratio) * slopes[b][i];
      site.information.add_outer(slopes[b], counts_[b]);
    }
    return site;
  }

  /// Their shapes fill the range evenly, and each term has a share of what would fit alone.
  [[nodiscard]] std::vector<double> start(std::size_t number) const {
    std::vector<double> x(unknowns_.size());
    double stride = 0.6180339887;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const NoiseParameter& parameter = noise_.parameters()[unknowns_[i]];
      if (parameter.role == Role::size) continue;
      const double share =
          std::fmod(0.45 + 0.13 * static_cast<double>(i) + stride * static_cast<double>(number), 1);
      const Interval range = usual_range(parameter);
      x[i] = std::clamp(range.low + share * (range.high - range.low), box_[i].low, box_[i].high);
      stride = std::sqrt(static_cast<double>(2 + i * (i + 1))) + stride / 7;
    }
    const std::vector<double> values = shapes_at(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const NoiseTerm& term = noise_.terms()[noise_.parameters()[unknowns_[i]].term];
      if (unknowns_[i] != term.size) continue;
      const TermSpectrum own = spectrum_of(term, values);
      x[i] = std::log1p(own.best_variance / own.threshold /
                        static_cast<double>(noise_.terms().size()));
    }
    return x;
  }

  /// The size that the data could just show, for a term with these values.
  [[nodiscard]] double least_size(const NoiseTerm& term, const std::vector<double>& values) const {
    return unit_ * std::sqrt(spectrum_of(term, values).threshold);
  }

 private:
  /// For differences. Rounding in the likelihood is about 1e-9, and the rest is put right by the
  /// information.
  static constexpr double nudge = 2e-5;

  /// At a size of 1.
  struct TermSpectrum {
    std::vector<double> power;
    double threshold;
    double best_variance;
  };

  /// They widen by a quarter, up to a width that still resolves the peaks of the model's filters.
  /// From an order of 2, a narrow one may lie anywhere.
  void make_bands(const RoughPeriodogram& periodogram, double count) {
    std::size_t across = 16;
    for (const NoiseTerm& term : noise_.terms())
      for (const FilterFactor& factor : term.factors)
        across = std::max(
            {across, 4 * factor.order * factor.period, std::size_t{factor.order > 1 ? 256U : 0U}});
    const std::size_t ordinates = periodogram.power.size();
    const double share = count / static_cast<double>(periodogram.length);
    const double rho = periodogram.correlation;
    for (std::size_t first = 1, end = 0; first < ordinates; first = end) {
      end = std::min(ordinates,
                     first + std::max<std::size_t>(1, std::min(first / 4, ordinates / across)));
      double sum = 0;
      for (std::size_t j = first; j < end; ++j) sum += periodogram.power[j];
      const double middle =
          static_cast<double>(first + end - 1) / 2 / static_cast<double>(periodogram.length);
      chords_.push_back(std::pow(2 * std::sin(pi * middle), 2));
      counts_.push_back(share * static_cast<double>(end - first));
      powers_.push_back((1e-20 + sum / counts_.back()) /
                        ((1 - rho) * (1 - rho) + rho * chords_.back()));
    }
    for (std::size_t b = 0; b < powers_.size(); ++b)
      smooth_.push_back((powers_[b - (b > 0 ? 1 : 0)] + powers_[b] +
                         powers_[std::min(b + 1, powers_.size() - 1)]) /
                        3);
  }

  /// Beyond these a record shows no difference, or the modes lose their digits.
  [[nodiscard]] Interval range_of(const NoiseParameter& parameter) const {
    const double margin = (parameter.high - parameter.low) / 200;
    if (parameter.role == Role::exponent) return {parameter.low + margin, parameter.high - margin};
    if (parameter.role == Role::rate)
      return {std::log(0.01 / (spacing_.span * spacing_.step)), std::log(20 / spacing_.step)};
    if (parameter.role == Role::size) return {0, 60};
    const double reach = std::atanh(1 - std::max(0.01 / spacing_.span, 1e-6));
    return {-reach, reach};
  }

  [[nodiscard]] Interval usual_range(const NoiseParameter& parameter) const {
    const double margin = (parameter.high - parameter.low) / 20;
    if (parameter.role == Role::exponent) return {parameter.low + margin, parameter.high - margin};
    if (parameter.role == Role::rate)
      return {std::log(3 / (spacing_.span * spacing_.step)),
              std::log(2 / (spacing_.usual * spacing_.step))};
    return {-1.5, parameter.high == 1 ? 3.0 : 1.5};
  }

  /// Sizes that are to be fitted stay NaN.
  [[nodiscard]] std::vector<double> shapes_at(const std::vector<double>& x) const {
    std::vector<double> values = noise_.values();
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Role role = noise_.parameters()[unknowns_[i]].role;
      if (role != Role::size)
        values[unknowns_[i]] = role == Role::exponent ? x[i]
                               : role == Role::rate   ? std::exp(x[i])
                                                      : std::tanh(x[i]);
    }
    for (const NoiseTerm& term : noise_.terms()) {
      for (const FilterFactor& factor : term.factors) {
        if (!std::isnan(noise_.parameters()[factor.first].value)) continue;
        step_up(&values[factor.first], factor.order);
        for (std::size_t k = 0; factor.role == Role::ma && k < factor.order; ++k)
          values[factor.first + k] *= -1;
      }
    }
    return values;
  }

  [[nodiscard]] TermSpectrum spectrum_of(const NoiseTerm& term,
                                         const std::vector<double>& values) const {
    std::vector<double> power = term.spectrum(values.data(), rates_, spacing_.step, chords_,
                                              spacing_.usual, 1 - 1 / spacing_.span);
    double sum = 0;
    double squares = 0;
    for (std::size_t b = 0; b < power.size(); ++b) {
      const double ratio = power[b] / smooth_[b];
      sum += counts_[b] * ratio;
      squares += counts_[b] * ratio * ratio;
    }
    return {std::move(power), 1 / std::sqrt(squares), sum / squares};
  }

  /// Returns the term's variance, in the design's unit.
  double set_size(const NoiseTerm& term, const TermSpectrum& spectrum, const std::vector<double>& x,
                  std::vector<double>& values) const {
    const auto i = static_cast<std::size_t>(
        std::find(unknowns_.begin(), unknowns_.end(), term.size) - unknowns_.begin());
    if (i < x.size()) values[term.size] = unit_ * std::sqrt(spectrum.threshold * std::expm1(x[i]));
    return std::pow(values[term.size] / unit_, 2);
  }

  const Noise& noise_;
  const Spacing& spacing_;
  double unit_;
  std::vector<std::size_t> unknowns_;
  std::vector<Interval> box_;
  Rates rates_;
  double error_variance_ = 0;
  /// For each band: its 4 sin^2(frequency / 2), its ordinates, and their mean, raw and smoothed.
  std::vector<double> chords_, counts_, powers_, smooth_;
};

}
}
}

#endif
