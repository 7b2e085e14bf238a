// The values of a SpectrumModel on bands, with their derivatives.
#ifndef FGNFAST_DETAIL_ANALYSIS_SPECTRUM_TABLE_HPP
#define FGNFAST_DETAIL_ANALYSIS_SPECTRUM_TABLE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/spectrum_model.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class SpectrumTable {
 public:
  /// The models' parameters are those of a fit to `fitted`.
  SpectrumTable(const Bands& bands, const Bands& fitted)
      : bands_(bands),
        pivot_(std::log(bands.frequency(fitted.slowest_knee))),
        wander_pivot_(std::log(bands.frequency(fitted.fastest_wander))),
        rows_((NormalEquations::most + 2) * bands.padded),
        base_(2 * bands.padded) {
    for (const double distance : alias_distances) {
      for (const double q : bands.turns)
        alias_logs_.push_back(std::log(q / std::abs(distance + q)));
    }
  }

  /// What the bands should hold, and the part of it that is neither added nor a peak.
  [[nodiscard]] const double* total() const { return slope(NormalEquations::most); }
  [[nodiscard]] const double* main() const { return slope(NormalEquations::most + 1); }
  /// The derivative of log total() by parameter i.
  [[nodiscard]] const double* slope(std::size_t i) const { return &rows_[i * bands_.padded]; }

  void evaluate(const SpectrumModel& model) {
    std::array<BandPack, NormalEquations::most> d;
    std::array<double, SpectrumModel::place(SpectrumModel::most_parts)> grown{};
    const std::size_t size = SpectrumModel::place(model.count);
    for (std::size_t i = 2; i < size; ++i) grown[i] = std::exp(model.value[i]);
    const Interval allowed = exponents_of(model.base);
    const double fine = std::clamp(model.fine_exponent(), allowed.low, allowed.high);
    const double moves = fine == model.fine_exponent() ? 1 : 0;
    const bool is_base_known =
        std::exchange(base_key_, {model.base, fine}) == std::pair(model.base, fine);
    const PerBand& logs = model.base == Base::fractional ? bands_.log_sine : bands_.log_frequency;
    for (std::size_t b = 0; b < bands_.padded; b += BandPack::size) {
      std::fill_n(d.begin(), size, 0.0);
      if (!is_base_known) {
        log_aliases(model.base, fine, b, d[1]).store(&base_[b]);
        d[1].store(&base_[bands_.padded + b]);
      }
      const BandPack by_fine = BandPack::load(&base_[bands_.padded + b]) * moves;
      const BandPack from_pivot = BandPack::load(&logs[b]) - pivot_;
      d[1] = fma(from_pivot, -2.0, by_fine);
      BandPack log_main =
          fma(from_pivot, 1 - 2 * model.alpha(), BandPack::load(&base_[b]) + model.value[0]);
      for (std::size_t k = 0, i = 2; k < model.count; ++k, i += 3) {
        if (model.parts[k] < Part::white)
          log_main = log_main + log_factor(model, k, &grown[i], b, &d[i]);
        if (is_bend(model.parts[k])) d[i + 1] = d[i + 1] + by_fine;
      }
      const BandPack main = exp(min(max(log_main, -200.0), 200.0));
      for (std::size_t i = 1; i < size; ++i) d[i] = d[i] * main;
      d[0] = main;
      for (std::size_t k = 0, i = 2; k < model.count; ++k, i += 3) {
        if (is_added(model.parts[k])) add_law(model, k, b, d.data());
      }
      for (std::size_t k = 0, i = 2; k < model.count; ++k, i += 3) {
        if (model.parts[k] == Part::peak) raise_peak(&grown[i], b, i, size, d.data());
      }
      const BandPack total = d[0] + BandPack::load(&bands_.floor[b]);
      const BandPack inverse = 1.0 / total;
      for (std::size_t i = 0; i < size; ++i) (d[i] * inverse).store(&rows_[i * bands_.padded + b]);
      total.store(&rows_[NormalEquations::most * bands_.padded + b]);
      main.store(&rows_[(NormalEquations::most + 1) * bands_.padded + b]);
    }
  }

 private:
  /// Four aliases, and then the two tails by the midpoint rule with its first correction.
  static constexpr std::array<double, 6> alias_distances{1, -1, 2, -2, 2.5, -2.5};

  /// What the aliases add to the logarithm of a base, and its derivative by the exponent.
  BandPack log_aliases(Base base, double exponent, std::size_t b, BandPack& slope) const {
    slope = 0.0;
    if (!has_aliases(base)) return 0.0;
    const double power = 2 * (exponent - sums_of(base)) + 1;
    BandPack sum(1.0);
    BandPack by_power(0.0);
    for (std::size_t k = 0; k < alias_distances.size(); ++k) {
      const BandPack log_ratio = BandPack::load(&alias_logs_[k * bands_.padded + b]);
      BandPack term = exp(log_ratio * power);
      if (k >= 4) {
        const BandPack edge = abs(BandPack::load(&bands_.turns[b]) + alias_distances[k]);
        const BandPack integral = edge * (1 / (power - 1));
        const BandPack correction = (1.0 / 24) / edge;
        by_power = by_power - term * fma(integral, 1 / (power - 1), correction);
        term = term * fma(correction, -power, integral);
      }
      sum = sum + term;
      by_power = fma(term, log_ratio, by_power);
    }
    slope = by_power / sum * 2.0;
    const BandPack log_sinc =
        BandPack::load(&bands_.log_sine[b]) - BandPack::load(&bands_.log_frequency[b]);
    return fma(log_sinc, 2 - 2 * sums_of(base), log(sum));
  }

  /// `grown` holds the exponentials of the part's values.
  BandPack log_factor(const SpectrumModel& model, std::size_t k, const double* grown, std::size_t b,
                      BandPack* slope) const {
    const Part part = model.parts[k];
    const double* const value = &model.value[SpectrumModel::place(k)];
    if (part == Part::corner) {
      const BandPack rise = exp((BandPack::load(&bands_.log_frequency[b]) - value[0]) * 8.0);
      slope[0] = rise / (rise + 1.0) * (2 * value[1]);
      slope[1] = log(rise + 1.0) * -0.25;
      return slope[1] * value[1];
    }
    const BandPack half = BandPack::load(&bands_.turns[b]) * pi;
    const bool is_continuous = part == Part::knee && model.base != Base::fractional;
    const BandPack sine = is_continuous ? half * half : BandPack::load(&bands_.sine_squared[b]);
    const BandPack cosine = is_continuous ? BandPack(1.0) : 1.0 - sine;
    const BandPack raised = sine * grown[0];
    if (part == Part::resonance) {
      const BandPack damping = raised * cosine * (1 / (grown[1] * grown[1]));
      const BandPack sum = fma(cosine - raised, cosine - raised, damping);
      slope[0] = ((cosine - raised) * raised * 2.0 - damping) / sum;
      slope[1] = damping * 2.0 / sum;
      return 0.0 - log(sum);
    }
    slope[0] = raised / (cosine + raised) * -value[1];
    slope[1] = 0.0 - log(cosine + raised);
    return slope[1] * value[1];
  }

  /// From here on, d[0] is the spectrum and the others are its derivatives.
  void add_law(const SpectrumModel& model, std::size_t k, std::size_t b, BandPack* d) const {
    const std::size_t i = SpectrumModel::place(k);
    const double beyond = model.parts[k] == Part::wander ? wander_pivot_ - pivot_ : 0;
    const BandPack from_pivot = BandPack::load(&bands_.log_sine[b]) - (pivot_ + beyond);
    const double level = model.value[0] + model.value[i] + (1 - 2 * model.alpha()) * beyond;
    d[i] = exp(min(max(fma(from_pivot, 1 - 2 * model.value[i + 1], level), -200.0), 200.0));
    d[i + 1] = d[i] * from_pivot * -2.0;
    d[0] = d[0] + d[i];
    d[1] = fma(d[i], -2 * beyond, d[1]);
  }

  void raise_peak(const double* grown, std::size_t b, std::size_t i, std::size_t size,
                  BandPack* d) const {
    const BandPack ratio = BandPack::load(&bands_.turns[b]) * (2 * pi / grown[0]);
    const BandPack z = (ratio - 1.0) * grown[2];
    const BandPack shape = 1.0 / fma(z, z, 1.0);
    const BandPack added = d[0] * shape * grown[1];
    for (std::size_t a = 0; a < size; ++a) d[a] = d[a] * fma(shape, grown[1], 1.0);
    d[i] = added * shape * z * ratio * (2 * grown[2]);
    d[i + 1] = added;
    d[i + 2] = added * shape * z * z * -2.0;
  }

  const Bands& bands_;
  /// The logarithms of the frequencies at which levels are given.
  double pivot_;
  double wander_pivot_;
  std::vector<double> rows_;
  std::vector<double> alias_logs_;
  /// The last base's aliases, and their slope: a profile holds the exponent for many steps.
  std::vector<double> base_;
  std::pair<Base, double> base_key_{Base::fractional, gap};
};

}
}
}

#endif
