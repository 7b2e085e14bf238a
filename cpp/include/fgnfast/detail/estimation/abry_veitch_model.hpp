// The slope of log wavelet variance over octaves.
#ifndef FGNFAST_DETAIL_ESTIMATION_ABRY_VEITCH_MODEL_HPP
#define FGNFAST_DETAIL_ESTIMATION_ABRY_VEITCH_MODEL_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/line_fit.hpp>
#include <fgnfast/detail/fft/series.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <optional>
#include <stdexcept>
#include <string>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The mean and variance of the log of a mean of `count` squared standard Gaussians:
/// digamma(count / 2) - log(count / 2), and trigamma(count / 2).
inline std::array<double, 2> log_chi_square_moments(std::size_t count) {
  const double half = static_cast<double>(count) / 2;
  constexpr int shifts = 20;  // by the recurrences, to where the asymptotic series are good
  const double u = 1 / (half + shifts);
  double mean = -std::log(u * half) - u / 2 - u * u * (1.0 / 12 - u * u / 120);
  double variance = u + u * u * (0.5 + u * (1.0 / 6 - u * u / 30));
  for (int k = 0; k < shifts; ++k) {
    mean -= 1 / (half + k);
    variance += 1 / ((half + k) * (half + k));
  }
  return {mean, variance};
}

class AbryVeitchModel final : public EstimatorCore<Estimate> {
 public:
  AbryVeitchModel(std::size_t n, std::optional<std::size_t> first_octave,
                  std::optional<std::size_t> last_octave, Team /*team*/)
      : n_(checked_points(n, min_wavelet_points)) {
    std::size_t octaves = 0;
    for (std::size_t count = halved(n); count >= 4; count = halved(count)) ++octaves;
    first_ =
        first_octave.value_or(static_cast<std::size_t>(std::ilogb(static_cast<double>(n))) / 3);
    last_ = last_octave.value_or(octaves);
    if (first_ < 1 || first_ >= last_ || last_ > octaves) {
      throw std::invalid_argument("the options must have 1 <= first_octave < last_octave <= " +
                                  std::to_string(octaves));
    }
  }

  [[nodiscard]] std::size_t size() const override { return n_; }
  [[nodiscard]] std::size_t bytes() const override { return 0; }
  void reserve(Scratch& scratch, Team /*team*/) const override {
    scratch.values.reserve<double>(n_);
  }

  Estimate fit(const double* x, Scratch& scratch, Team team) const override {
    const Series series = Series::checked(x, n_);
    auto* const smooth = scratch.values.data<double>();
    const double variance = detrend(series, smooth);
    LineFit diagram;
    for (std::size_t octave = 1, count = halved(n_); octave <= last_;
         ++octave, count = halved(count)) {
      team.checkpoint();
      const double energy = split(smooth, count);
      if (octave < first_) continue;
      // The series is scaled to about 1, so this is the level of its rounding errors.
      if (energy < 1e-30)
        refuse_x("is a smooth curve or repeats exactly, so it has no Hurst parameter");
      const auto [bias, spread] = log_chi_square_moments(count);
      diagram.add(static_cast<double>(octave) * ln_2, std::log(energy) - bias, 1 / spread);
    }
    const double unbounded = (diagram.slope() + 1) / 2;
    const double hurst = std::clamp(unbounded, min_hurst, max_hurst);
    return {hurst, std::sqrt(diagram.slope_variance()) / 2,
            unscaled_deviation(process_variance(variance, n_, hurst), series.exponent()), n_,
            hurst != unbounded};
  }

 private:
  /// Daubechies' wavelet with three vanishing moments, which is blind to quadratic trends.
  static constexpr std::array<double, 6> low_pass{0.33267055295008263,  0.8068915093110925,
                                                  0.45987750211849154,  -0.13501102001025458,
                                                  -0.08544127388202666, 0.03522629188570953};

  /// Only coefficients that lie wholly inside the series are used.
  static std::size_t halved(std::size_t count) {
    return count < low_pass.size() ? 0 : (count - low_pass.size()) / 2 + 1;
  }

  /// Writes the series without its best straight line, and returns the variance of that.
  static double detrend(const Series& series, double* out) {
    const auto n = static_cast<double>(series.size());
    double mean = 0;
    double slope = 0;
    for (std::size_t t = 0; t < series.size(); ++t) {
      mean += series[t];
      slope += series[t] * (static_cast<double>(t) - (n - 1) / 2);
    }
    mean /= n;
    slope *= 12 / (n * (n * n - 1));
    double squares = 0;
    for (std::size_t t = 0; t < series.size(); ++t) {
      out[t] = series[t] - mean - slope * (static_cast<double>(t) - (n - 1) / 2);
      squares += out[t] * out[t];
    }
    return squares / n;
  }

  /// Replaces `smooth` by its next `count` smooth values; returns the mean square of the details.
  static double split(double* smooth, std::size_t count) {
    double squares = 0;
    for (std::size_t k = 0; k < count; ++k) {
      double sum = 0;
      double difference = 0;
      FGNFAST_UNROLL
      for (std::size_t i = 0; i < low_pass.size(); ++i) {
        sum += low_pass[i] * smooth[2 * k + i];
        difference += (i % 2 == 0 ? 1 : -1) * low_pass[low_pass.size() - 1 - i] * smooth[2 * k + i];
      }
      smooth[k] = sum;
      squares += difference * difference;
    }
    return squares / static_cast<double>(count);
  }

  std::size_t n_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
};

}
}
}

#endif
