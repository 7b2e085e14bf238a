// Fits a SpectrumModel to bands by Whittle's likelihood, with Fisher scoring.
#ifndef FGNFAST_DETAIL_ANALYSIS_SPECTRUM_FIT_HPP
#define FGNFAST_DETAIL_ANALYSIS_SPECTRUM_FIT_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/spectrum_table.hpp>
#include <numeric>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct FittedModel : SpectrumModel {
  double deviance = HUGE_VAL;
};

class SpectrumFitter {
 public:
  explicit SpectrumFitter(Bands given)
      : bands(std::move(given)),
        table(bands, bands),
        residuals_(bands.padded),
        logs_(bands.padded) {}
  SpectrumFitter(const SpectrumFitter&) = delete;
  SpectrumFitter(SpectrumFitter&&) = delete;
  SpectrumFitter& operator=(const SpectrumFitter&) = delete;
  SpectrumFitter& operator=(SpectrumFitter&&) = delete;
  ~SpectrumFitter() = default;

  const Bands bands;
  SpectrumTable table;

  /// Least squares on logarithms, in the parameters that act linearly: good from any start.
  FittedModel start(SpectrumModel model) {
    choose(model, [&](std::size_t i) {
      if (i < 2) return true;
      const Part part = model.parts[(i - 2) / 3];
      return (i - 2) % 3 == 1 && is_bend(part);
    });
    evaluate(model);
    return evaluate(moved(model, equations(model, logs_).solve(), 1));
  }

  /// Until a step promises less than `tolerance` in deviance.
  FittedModel fit(const SpectrumModel& from, double tolerance = 0.03, bool holds_exponent = false) {
    choose(from, [&](std::size_t i) { return i != SpectrumModel::exponent || !holds_exponent; });
    FittedModel here = evaluate(moved(from, {}, 0));
    double damping = 0.05;
    NormalEquations local = equations(here, residuals_);
    for (int attempt = 0; attempt < 30; ++attempt) {
      NormalEquations damped = local;
      for (std::size_t a = 0; a < size_; ++a) damped.matrix[a][a] += damping;
      const NormalEquations::Row step = damped.solve();
      double promise = 0;
      double longest = 2;
      for (std::size_t a = 0; a < size_; ++a) {
        promise += step[a] * local.right[a];
        longest = std::max(longest, std::abs(step[a]));
      }
      if (!(promise > tolerance)) break;
      const FittedModel there = evaluate(moved(here, step, 2 / longest));
      if (there.deviance < here.deviance) {
        here = there;
        local = equations(here, residuals_);
        damping /= 3;
      } else {
        damping = 6 * damping + 0.5;
      }
    }
    return here;
  }

  /// Of the sum of the parameters that `has` marks with 1.
  double standard_error(const SpectrumModel& model, const NormalEquations::Row& has) {
    choose(model, [](std::size_t /*i*/) { return true; });
    table.evaluate(model);
    std::fill(residuals_.begin(), residuals_.end(), 0.0);
    NormalEquations information = equations(model, residuals_);
    for (std::size_t a = 0; a < size_; ++a) {
      information.right[a] = has[free_[a]];
      information.matrix[a][a] += 0.05;
    }
    const NormalEquations::Row column = information.solve();
    return std::sqrt(
        std::inner_product(column.begin(), column.end(), information.right.begin(), 0.0));
  }

  struct Misfit {
    /// How unlikely it is, in standard deviations.
    double errors = 0;
    /// The deviance for each degree of freedom.
    double dispersion = 1;
  };

  /// Over all bands, which sees narrow faults, or over a few groups, which sees broad ones.
  Misfit misfit(const SpectrumModel& model) {
    table.evaluate(model);
    Misfit worst;
    for (const std::size_t size : {std::size_t{1}, std::max<std::size_t>(bands.count / 16, 2)}) {
      double deviance = 0;
      double freedom = -2 - static_cast<double>(model.parameters());
      for (std::size_t first = 0; first < bands.count; first += size, ++freedom) {
        double weight = 0;
        double ratio = 0;
        for (std::size_t b = first; b < std::min(bands.count, first + size); ++b) {
          weight += bands.weight[b];
          ratio += bands.weight[b] * bands.power[b] / table.total()[b];
        }
        // Bartlett's correction, for bands of few ordinates.
        deviance +=
            2 * (ratio - weight - weight * std::log(ratio / weight)) / (1 + 1 / (6 * weight));
      }
      if (freedom < 1) continue;
      worst = {std::max(worst.errors, chi_square_as_normal(deviance, freedom)),
               std::max(worst.dispersion, deviance / freedom)};
    }
    return worst;
  }

 private:
  template <class IsFree>
  void choose(const SpectrumModel& model, const IsFree& is_free) {
    size_ = 0;
    for (std::size_t i = 0; i < SpectrumModel::place(model.count); ++i) {
      const std::size_t k = i < 2 ? 0 : (i - 2) / 3;
      if ((i >= 2 && (i - 2) % 3 >= (model.is_freed[k] ? 2 : parameters_of(model.parts[k]))) ||
          !is_free(i))
        continue;
      limits_[size_] = limits_of(model, i, bands);
      free_[size_++] = i;
    }
  }

  [[nodiscard]] SpectrumModel moved(SpectrumModel model, const NormalEquations::Row& step,
                                    double share) const {
    for (std::size_t a = 0; a < size_; ++a) {
      double& value = model.value[free_[a]];
      value = std::max(limits_[a].low, std::min(limits_[a].high, value + share * step[a]));
    }
    return model;
  }

  FittedModel evaluate(const SpectrumModel& model) {
    table.evaluate(model);
    BandPack sum(0.0);
    for (std::size_t b = 0; b < bands.padded; b += BandPack::size) {
      const BandPack ratio = BandPack::load(&bands.power[b]) / BandPack::load(table.total() + b);
      const BandPack logarithm = log(ratio);
      (ratio - 1.0).store(&residuals_[b]);
      logarithm.store(&logs_[b]);
      sum = fma(ratio - 1.0 - logarithm, BandPack::load(&bands.weight[b]), sum);
    }
    double deviance = 2 * sum.sum();
    for (std::size_t k = 0; k < model.count; ++k)
      deviance += std::pow(slow_change(model, k).root, 2);
    return {model, deviance};
  }

  struct Penalty {
    double root = 0;
    NormalEquations::Row slope{};
  };

  /// What part k costs for changing the exponent where few frequencies can show it.
  [[nodiscard]] Penalty slow_change(const SpectrumModel& model, std::size_t k) const {
    const Part part = model.parts[k];
    const std::size_t i = SpectrumModel::place(k);
    Penalty penalty;
    if (part == Part::peak) return penalty;
    const double u = model.value[i];
    const double rate = part == Part::corner ? -1 : 0.5;
    const double slowest = is_added(part)         ? 0
                           : part == Part::corner ? slowest_corner_
                                                  : slowest_knee_;
    const double factor = std::sqrt(is_added(part) ? threshold::slow_law : threshold::slow_change) *
                          std::exp(rate * (u - slowest));
    const bool is_fixed = part == Part::resonance || part == Part::wander;
    const double assumed = part == Part::wander ? threshold::wander_change : 2;
    const double change =
        is_fixed ? assumed : model.value[i + 1] - (is_added(part) ? model.alpha() : 0);
    penalty.root = factor * change;
    penalty.slope[i] = rate * penalty.root;
    penalty.slope[i + 1] = is_fixed ? 0 : factor;
    penalty.slope[SpectrumModel::exponent] = is_added(part) && !is_fixed ? -factor : 0;
    return penalty;
  }

  /// At the model that was last evaluated. A parameter that is pressed against a limit is held.
  [[nodiscard]] NormalEquations equations(const SpectrumModel& model,
                                          const PerBand& residuals) const {
    const auto dot = [&](const double* one, const double* other) {
      BandPack sum(0.0);
      for (std::size_t b = 0; b < bands.padded; b += BandPack::size)
        sum = fma(BandPack::load(one + b) * BandPack::load(&bands.weight[b]),
                  BandPack::load(other + b), sum);
      return sum.sum();
    };
    NormalEquations result{size_};
    for (std::size_t a = 0; a < size_; ++a) {
      const double* const slope = table.slope(free_[a]);
      result.right[a] = dot(slope, residuals.data());
      for (std::size_t c = 0; c <= a; ++c) result.matrix[a][c] = dot(slope, table.slope(free_[c]));
    }
    for (std::size_t k = 0; k < model.count; ++k) {
      const Penalty penalty = slow_change(model, k);
      for (std::size_t a = 0; a < size_; ++a) {
        result.right[a] -= penalty.root * penalty.slope[free_[a]];
        for (std::size_t c = 0; c <= a; ++c)
          result.matrix[a][c] += penalty.slope[free_[a]] * penalty.slope[free_[c]];
      }
    }
    for (std::size_t a = 0; a < size_; ++a) {
      if (result.right[a] != 0 &&
          model.value[free_[a]] == (result.right[a] < 0 ? limits_[a].low : limits_[a].high))
        result.matrix[a][a] = 1e100;
    }
    return result;
  }

  double slowest_corner_ = std::log(bands.frequency(bands.slowest_knee));
  double slowest_knee_ = knee_place(bands.frequency(bands.slowest_knee));
  std::size_t size_ = 0;
  std::array<std::size_t, NormalEquations::most> free_{};
  std::array<Interval, NormalEquations::most> limits_{};
  PerBand residuals_;
  PerBand logs_;
};

}
}
}

#endif
