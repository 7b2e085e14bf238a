// A periodogram averaged in bands, which are even in log frequency until they get too wide.
#ifndef FGNFAST_DETAIL_ANALYSIS_BANDS_HPP
#define FGNFAST_DETAIL_ANALYSIS_BANDS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/cleaning.hpp>
#include <fgnfast/detail/estimation/model.hpp>
#include <fgnfast/detail/estimation/profile_curve.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <numeric>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

using BandPack = Pack<double, 2>;
/// One number a band, padded to whole packs.
using PerBand = std::vector<double>;

/// What depends on the length alone.
class Bands {
 public:
  explicit Bands(std::size_t n) : n_(n) {
    const std::size_t last = (n - 1) / 2;
    for (std::size_t first = 1; first <= last;
         first += std::max<std::size_t>(1, std::min(first / 7, last / 32)))
      firsts_.push_back(first);
    firsts_.push_back(last + 1);
    turns.assign(round_up(count(), BandPack::size), 0.25);
    for (std::size_t b = 0; b < count(); ++b)
      turns[b] = static_cast<double>(first(b) + end(b) - 1) / static_cast<double>(2 * n);
    for (const double q : turns) {
      cosine.push_back(std::cos(2 * pi * q));
      difference_gain.push_back(4 * std::pow(std::sin(pi * q), 2));
    }
    for (const double hurst : hurst_grid) grid_spectra_.push_back(evaluate(hurst));
  }

  [[nodiscard]] std::size_t length() const { return n_; }
  [[nodiscard]] std::size_t count() const { return firsts_.size() - 1; }
  [[nodiscard]] std::size_t padded() const { return turns.size(); }
  /// Of the Fourier frequencies in band b.
  [[nodiscard]] std::size_t first(std::size_t b) const { return firsts_[b]; }
  [[nodiscard]] std::size_t end(std::size_t b) const { return firsts_[b + 1]; }
  [[nodiscard]] double size(std::size_t b) const { return static_cast<double>(end(b) - first(b)); }

  /// The share of fGn's variance that shows within a series, about its own mean.
  [[nodiscard]] double visible_variance(double hurst) const {
    return 1 / process_variance(1, n_, hurst);
  }

  /// The expected periodogram of fGn whose visible variance is 1.
  [[nodiscard]] PerBand spectrum(double hurst) const {
    const auto* const known = std::find(hurst_grid.begin(), hurst_grid.end(), hurst);
    return known == hurst_grid.end()
               ? evaluate(hurst)
               : grid_spectra_[static_cast<std::size_t>(known - hurst_grid.begin())];
  }

  /// At each band's middle.
  PerBand turns;
  PerBand cosine;
  PerBand difference_gain;

 private:
  [[nodiscard]] PerBand evaluate(double hurst) const {
    const SpectralDensity density(hurst);
    // Rough noise leaks power into its weakest frequencies: this times w^-2H, to first order.
    const double leak = std::max(0.0, 1 - 2 * hurst) * std::tgamma(2 * hurst + 1) *
                        std::cos(pi * hurst) / static_cast<double>(n_);
    const double scale = 1 / visible_variance(hurst);
    PerBand values(padded());
    for (std::size_t b = 0; b < padded(); b += BandPack::size) {
      const BandPack q = BandPack::load(&turns[b]);
      (fma(exp(log(q * (2 * pi)) * (-2 * hurst)), leak, density.at_turns(q)) * scale)
          .store(&values[b]);
    }
    return values;
  }

  std::size_t n_;
  std::vector<std::size_t> firsts_;
  std::vector<PerBand> grid_spectra_;
};

/// Gaps that are filled with zeros smear the spectrum with the periodogram of their own pattern.
/// This smears a model in the same way, so no value has to be made up.
class Smearing {
 public:
  Smearing() = default;

  Smearing(const Bands& bands, const Gappy& x, const Transformer& transformer)
      : padded_(bands.padded()), shares_(bands.count() * padded_) {
    const std::size_t n = x.size();
    const double* const power =
        transformer.power([&](std::size_t t) { return is_present(x[t]) ? 1.0 : 0.0; });
    // twice[k] sums the window twice over distances below k, which gives any rectangle at once.
    std::vector<double> twice(n + 2);
    double once = 0;
    for (std::size_t k = 1; k <= n; ++k) {
      once += k < n ? power[std::min(k, n - k)] / static_cast<double>(n) : 0;
      twice[k + 1] = twice[k] + once;
    }
    const auto apart = [&](std::size_t a, std::size_t b) { return twice[a > b ? a - b : b - a]; };
    const double kept = std::pow(static_cast<double>(count_present(x)) / static_cast<double>(n), 2);
    for (std::size_t from = 0; from < bands.count(); ++from) {
      const std::size_t c = bands.first(from);
      const std::size_t d = bands.end(from);
      for (std::size_t to = 0; to < bands.count(); ++to) {
        const std::size_t a = bands.first(to);
        const std::size_t b = bands.end(to);
        const double direct = apart(b, c) + apart(a, d) - apart(a, c) - apart(b, d);
        const double mirrored =
            twice[b + d - 1] + twice[a + c - 1] - twice[a + d - 1] - twice[b + c - 1];
        shares_[from * padded_ + to] =
            std::max(0.0, direct + mirrored) / (kept * bands.size(to)) + (from == to ? 1 : 0);
      }
    }
    std::fill(shares_.data() + bands.count(), shares_.data() + padded_,
              1.0);  // padding stays positive
    kept_ = kept;
  }

  /// The share of the power that stays at its frequency. Smeared values are divided by it.
  [[nodiscard]] double kept() const { return kept_; }

  void apply(PerBand& values, PerBand& spare) const {
    if (shares_.empty()) return;
    for (std::size_t to = 0; to < padded_; to += BandPack::size) {
      BandPack sum(0.0);
      for (std::size_t from = 0; from * padded_ < shares_.size(); ++from)
        sum = fma(BandPack::load(&shares_[from * padded_ + to]), values[from], sum);
      sum.store(&spare[to]);
    }
    values.swap(spare);
  }

 private:
  std::size_t padded_ = 0;
  std::vector<double> shares_;
  double kept_ = 1;
};

/// What the candidates are fitted to.
struct BandPower {
  const Bands& bands;
  PerBand power;
  /// The ordinates that each band is worth; 0 for one that is not used.
  PerBand weight;
  Smearing smearing = {};
  bool is_path;
  /// The values are counts that are so small that counting noise matters.
  bool is_counted = false;

  /// A path's differences have their first value missing, which is too little to smear anything.
  BandPower(const Bands& layout, const Cleaned& series, bool of_path,
            const Transformer& transformer)
      : bands(layout), power(layout.padded(), 1.0), weight(layout.padded()), is_path(of_path) {
    const std::size_t n = series.values.size();
    const std::size_t present = count_present(series.values);
    if (present + (is_path ? 1 : 0) < n) smearing = Smearing(bands, series.values, transformer);
    for (std::size_t b = 0; b < bands.count(); ++b) {
      const std::size_t j = bands.first(b);
      power[b] = std::accumulate(&series.power[j], series.power.data() + bands.end(b), 1e-100) /
                 (bands.size(b) * smearing.kept());
      weight[b] = j > series.spent_frequencies() ? bands.size(b) * static_cast<double>(present) /
                                                       static_cast<double>(n) / series.volatility
                                                 : 0;
    }
  }

  [[nodiscard]] double total_weight() const {
    return std::accumulate(weight.begin(), weight.end(), 0.0);
  }

  /// Of the highest frequency in use.
  [[nodiscard]] std::size_t end() const {
    std::size_t b = bands.count() - 1;
    while (b > 0 && weight[b] == 0) --b;
    return bands.end(b);
  }

  void halve() {
    const std::size_t limit = end() / 2;
    for (std::size_t b = 0; b < bands.count(); ++b)
      weight[b] = bands.first(b) < limit ? weight[b] : 0;
  }
};

}
}
}

#endif
