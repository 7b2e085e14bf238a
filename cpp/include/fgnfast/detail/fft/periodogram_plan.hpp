// The periodogram of a series of any length.
#ifndef FGNFAST_DETAIL_FFT_PERIODOGRAM_PLAN_HPP
#define FGNFAST_DETAIL_FFT_PERIODOGRAM_PLAN_HPP

#include <algorithm>
#include <cstddef>
#include <fgnfast/detail/fft/chirp_transform.hpp>
#include <fgnfast/detail/fft/real_fft.hpp>
#include <fgnfast/detail/fft/series.hpp>
#include <memory>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// I[j] = |X[j]|^2 / n of a scaled series, at the Fourier frequencies j = 1 ... count.
struct Ordinates {
  const double* values;  // values[0] is I[1]
  std::size_t count;
  /// The series was divided by 2^exponent.
  int exponent;
};

class PeriodogramPlan {
 public:
  PeriodogramPlan(std::size_t n, Team team) : n_(n) {
    const FftShape direct = best_shape<double>(n);
    if (fft_cost<double>(direct) <= 4.5 * fft_cost<double>(ChirpTransform::shape_for(n))) {
      fft_ = std::make_unique<RealFft<double>>(direct);
    } else {
      chirp_ = std::make_unique<ChirpTransform>(n, team);
    }
  }

  [[nodiscard]] std::size_t size() const { return n_; }
  /// Frequency 0 and Nyquist's are left out: their ordinates have another distribution.
  [[nodiscard]] std::size_t count() const { return (n_ - 1) / 2; }
  [[nodiscard]] std::size_t bytes() const { return fft_ ? fft_->bytes() : chirp_->bytes(); }

  void reserve(Scratch& scratch, Team team) const {
    fft_ ? fft_->reserve(scratch, team) : chirp_->reserve(scratch, team);
    scratch.values.reserve<double>(n_ / 2 + 1);
  }

  /// The result lives in scratch.values. Throws for a series that has no spectrum to speak of.
  ///
  /// Optimistic scaling: ordinary data is transformed as it is, with no pass to inspect it. Any
  /// NaN, overflow or underflow shows in the total power, and only then is the series examined.
  Ordinates compute(const double* x, Scratch& scratch, Team team) const {
    reserve(scratch, team);
    auto* const power = scratch.values.data<double>();
    Series series(x, n_);
    double total = transform(series, power, scratch, team);
    if (!(total > 1e-150 && total < 1e150)) {
      series = Series::checked(x, n_);
      total = transform(series, power, scratch, team);
    }
    if (total <= 1e-24 * power[n_ / 2]) refuse_alternation();
    return {power + 1, count(), series.exponent()};
  }

  [[noreturn]] static void refuse_alternation() {
    refuse_x("only alternates between two values, so it has no Hurst parameter");
  }

  /// |X[j]|^2 / n for j from 0 to n / 2, of the values over 2^exponent, which it does not check.
  /// It lives in scratch.values.
  double* powers(const double* x, Scratch& scratch, Team team, int exponent = 0) const {
    reserve(scratch, team);
    transform(Series(x, n_, exponent), scratch.values.data<double>(), scratch, team);
    return scratch.values.data<double>();
  }

  /// What compute() last gave with this scratch memory.
  static const double* last_ordinates(const Scratch& scratch) {
    return scratch.values.data<double>() + 1;
  }

 private:
  /// Fills power[0 ... n / 2] and returns the sum of the ordinates.
  double transform(const Series& series, double* power, Scratch& scratch, Team team) const {
    if (fft_) {
      const std::size_t ahead =
          fft_->beyond_cache() ? RealFft<double>::look_ahead * fft_->shape().rows : n_;
      fft_->forward(
          [series, ahead](std::size_t t) FGNFAST_INLINE_LAMBDA {
            series.prefetch_from<2>(t + ahead);
            return series.from<2>(t);
          },
          [&](std::size_t group, const Cell<double>* cells) {
            store_in_order(group, cells, power);
          },
          scratch, team);
    } else {
      chirp_->power(series, power, scratch, team);
    }
    Pack<double> total(0.0);
    for (std::size_t j = 0; j < count(); j += Pack<double>::size) {
      total = total + Pack<double>::load(power + 1 + j, count() - j);
    }
    return total.sum();
  }

  void store_in_order(std::size_t group, const Cell<double>* cells, double* power) const {
    constexpr std::size_t width = lanes<double>;
    const FftShape shape = fft_->shape();
    const std::size_t column = group * width;
    const std::size_t kept = std::min(width, shape.kept_columns() - column);
    const double scale = 1 / static_cast<double>(n_);
    const std::size_t ahead = fft_->beyond_cache() ? RealFft<double>::look_ahead : shape.rows;
    for (std::size_t row = 0; row < shape.rows; ++row) {
      if (row + ahead < shape.rows && kept == width) {
        prefetch(power + shape.frequency(column + width - 1, row + ahead), 1);
      }
      const Vector<double> values =
          xsimd::fma(cells[row].r, cells[row].r, cells[row].i * cells[row].i) * scale;
      double* const first = power + shape.frequency(column, row);
      if (!shape.mirrored(row)) {
        store_some(values, first, kept);
      } else if (kept == width) {
        reversed(values).store_unaligned(first - (width - 1));
      } else {
        for (std::size_t lane = 0; lane < kept; ++lane) *(first - lane) = values.get(lane);
      }
    }
  }

  std::size_t n_;
  std::unique_ptr<RealFft<double>> fft_;
  std::unique_ptr<ChirpTransform> chirp_;
};

}
}
}

#endif
