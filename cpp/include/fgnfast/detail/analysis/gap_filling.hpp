// Each missing value is a free parameter, set so that the filter's residuals are least. That takes
// a known share of the power from each frequency, which the bands then allow for.
#ifndef FGNFAST_DETAIL_ANALYSIS_GAP_FILLING_HPP
#define FGNFAST_DETAIL_ANALYSIS_GAP_FILLING_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/analysis/whitening.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class GapFilling {
 public:
  using Values = Pack<double, 2>;

  /// Factors the banded normal equations, and fills the gaps of x.
  GapFilling(Gappy& x, std::vector<double> taps)
      : taps_(std::move(taps)), width_(taps_.size()), n_(x.size()) {
    for (std::size_t t = 0, run = 0; t < n_; ++t) {
      run = is_present(x[t]) ? 0 : run + 1;
      if (run > 0) places_.push_back(t);
      if (run > 0 && run <= short_run) scattered_ += 1;
      x[t] = or_zero(x[t]);
    }
    if (places_.empty()) return;
    const Gappy residuals = filtered(x, taps_);
    factor_.resize(places_.size() * width_);
    std::vector<double> values(places_.size());
    for (std::size_t i = 0; i < places_.size(); ++i) {
      factor_row(i);
      for (std::size_t k = first_tap(i); k < end_tap(i); ++k)
        values[i] -= taps_[k] * residuals[places_[i] + k];
      for (std::size_t d = 1; d < width_ && d <= i; ++d) values[i] -= at(i, d) * values[i - d];
      values[i] /= at(i, 0);
    }
    for (std::size_t i = places_.size(); i-- > 0;) {
      x[places_[i]] = values[i] /= at(i, 0);
      for (std::size_t d = 1; d < width_ && d <= i; ++d) values[i - d] -= at(i, d) * values[i];
    }
  }

  /// The residuals that are free to vary.
  [[nodiscard]] double freedom() const {
    return std::max(1.0,
                    static_cast<double>(n_ + 1 - width_) - static_cast<double>(places_.size()));
  }
  /// The share of the missing values that lie in short runs. They spread power over all
  /// frequencies, while a long gap only blurs it.
  [[nodiscard]] double scattered() const {
    return places_.empty() ? 0 : scattered_ / static_cast<double>(places_.size());
  }

  /// The share of the record that lies outside long gaps.
  [[nodiscard]] double spanned() const {
    return 1 - (static_cast<double>(places_.size()) - scattered_) / static_cast<double>(n_);
  }

  /// They blur the spectrum over this many Fourier frequencies.
  [[nodiscard]] std::size_t blur() const { return static_cast<std::size_t>(1 / spanned()); }

  /// The filter's gain at frequencies in turns a point.
  [[nodiscard]] Values gain(const Values& turns) const {
    const auto [real, imag] = transfer(turns, 0, width_, 0);
    return max(real * real + imag * imag, 1e-60);
  }

  /// The share of white residuals' power that is left at these frequencies.
  [[nodiscard]] Values kept(const Values& turns) const {
    const Wavelike whole = transfer(turns, 0, width_, 0);
    std::vector<Wavelike> recent(ring);
    Values lost(static_cast<double>(width_ - 1));
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const auto place = static_cast<double>(places_[i]);
      Wavelike z = polar(Values(1.0), turns * (2 * place));
      z = end_tap(i) - first_tap(i) < width_ ? transfer(turns, first_tap(i), end_tap(i), place)
                                             : Wavelike{z.real * whole.real - z.imag * whole.imag,
                                                        z.real * whole.imag + z.imag * whole.real};
      for (std::size_t d = 1; d < width_ && d <= i; ++d) {
        const Wavelike& earlier = recent[(i - d) % ring];
        z = {fma(earlier.real, -at(i, d), z.real), fma(earlier.imag, -at(i, d), z.imag)};
      }
      recent[i % ring] = z = {z.real / at(i, 0), z.imag / at(i, 0)};
      lost = lost + z.real * z.real + z.imag * z.imag;
    }
    return max(1.0 - lost / static_cast<double>(n_), 0.01);
  }

 private:
  using Wavelike = ComplexPack<double, 2>;
  static constexpr std::size_t short_run = 8;
  static constexpr std::size_t ring = 32;

  /// Of the taps that carry missing value i into a residual.
  [[nodiscard]] std::size_t first_tap(std::size_t i) const {
    return width_ - 1 - std::min(width_ - 1, places_[i]);
  }
  [[nodiscard]] std::size_t end_tap(std::size_t i) const {
    return std::min(width_, n_ - places_[i]);
  }
  /// Cholesky's factor in row i, d columns before the diagonal.
  [[nodiscard]] double at(std::size_t i, std::size_t d) const { return factor_[i * width_ + d]; }

  void factor_row(std::size_t i) {
    for (std::size_t d = std::min(width_ - 1, i) + 1; d-- > 0;) {
      const std::size_t apart = places_[i] - places_[i - d];
      double sum = 0;
      for (std::size_t k = first_tap(i); k < end_tap(i) && k + apart < width_; ++k)
        sum += taps_[k] * taps_[k + apart];
      const double ridge = 1e-12 * (sum + 1);  // a long gap in a smooth series is all but singular
      for (std::size_t e = d + 1; e < width_ && e <= i; ++e) sum -= at(i, e) * at(i - d, e - d);
      factor_[i * width_ + d] = d > 0 ? sum / at(i - d, 0) : std::sqrt(std::abs(sum) + ridge);
    }
  }

  [[nodiscard]] Wavelike transfer(const Values& turns, std::size_t first, std::size_t end,
                                  double delay) const {
    Wavelike sum{0.0, 0.0};
    for (std::size_t k = first; k < end; ++k) {
      const Wavelike z = polar(Values(taps_[k]), turns * (2 * (delay + static_cast<double>(k))));
      sum = {sum.real + z.real, sum.imag + z.imag};
    }
    return sum;
  }

  std::vector<double> taps_;
  std::size_t width_;
  std::size_t n_;
  std::vector<std::size_t> places_;
  std::vector<double> factor_;
  double scattered_ = 0;
};

}
}
}

#endif
