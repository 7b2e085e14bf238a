// The second-order properties of a fitted model, whether fGn or FARIMA.
#ifndef FGNFAST_DETAIL_VALIDATION_FITTED_PROCESS_HPP
#define FGNFAST_DETAIL_VALIDATION_FITTED_PROCESS_HPP

#include <cmath>
#include <complex>
#include <cstddef>
#include <fgnfast/detail/model/covariance.hpp>
#include <fgnfast/detail/model/farima_covariance.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <optional>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct FittedProcess {
  double hurst;
  /// Its own d is not used.
  std::optional<FarimaProcess> farima;

  /// For unit variance, at the frequencies of the periodogram of n points.
  [[nodiscard]] std::vector<double> spectrum(std::size_t n, Team team) const {
    std::vector<double> values((n - 1) / 2);
    for (std::size_t j = 0; j < values.size(); ++j)
      values[j] = static_cast<double>(j + 1) * (2 * pi / static_cast<double>(n));
    if (!farima) {
      SpectralDensity(hurst).evaluate(values.data(), values.size(), values.data(), team);
      return values;
    }
    const double variance = covariance(1, team)[0];
    for (std::size_t j = 0; j < values.size(); ++j) {
      if (j % 65536 == 0) team.checkpoint();
      const std::complex<double> z = std::polar(1.0, values[j]);
      values[j] = std::pow(2 * std::sin(values[j] / 2), 1 - 2 * hurst) / variance *
                  std::norm(1.0 + lagged(farima->ma, z)) / std::norm(1.0 - lagged(farima->ar, z));
    }
    return values;
  }

  /// At the lags 0, step, 2 step, ...
  [[nodiscard]] std::vector<double> autocorrelation(std::size_t count, std::size_t step,
                                                    Team team) const {
    std::vector<double> values(count);
    if (farima) {
      const std::vector<double> all = covariance(count * step, team);
      for (std::size_t k = 0; k < count; ++k) values[k] = all[k * step] / all[0];
    } else {
      for (std::size_t k = 0; k < count; ++k) values[k] = static_cast<double>(k * step);
      Covariance(hurst).evaluate(values.data(), count, values.data());
    }
    return values;
  }

 private:
  [[nodiscard]] std::vector<double> covariance(std::size_t lags, Team team) const {
    FarimaProcess process = farima.value_or(FarimaProcess{});
    process.d = hurst - 0.5;
    return farima_covariance(process, lags, team);
  }

  /// c[0] z + c[1] z^2 + ...
  static std::complex<double> lagged(const std::vector<double>& c, std::complex<double> z) {
    std::complex<double> sum = 0;
    for (std::size_t k = c.size(); k-- > 0;) sum = (sum + c[k]) * z;
    return sum;
  }
};

}
}
}

#endif
