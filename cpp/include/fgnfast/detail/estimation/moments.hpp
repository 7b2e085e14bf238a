// The mean, standard deviation and quantiles of a series.
#ifndef FGNFAST_DETAIL_ESTIMATION_MOMENTS_HPP
#define FGNFAST_DETAIL_ESTIMATION_MOMENTS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fft/series.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Moments {
  double mean;
  double deviation;  // with n - 1 in the denominator
};

template <class Real>
Moments moments_of(const Real* x, std::size_t n) {
  using Values = Pack<Real>;
  Values sum(0);
  for (std::size_t t = 0; t < n; t += Values::size) sum = sum + Values::load(x + t, n - t);
  const Real mean = sum.sum() / static_cast<Real>(n);
  Values squares(0);
  for (std::size_t t = 0; t < n; t += Values::size) {
    const Values deviation = Values::load(x + t, n - t, mean) - mean;
    squares = fma(deviation, deviation, squares);
  }
  return {mean, std::sqrt(static_cast<double>(squares.sum()) / static_cast<double>(n - 1))};
}

/// Reorders `values`, which must not be empty.
inline double quantile_of(std::vector<double>& values, double share) {
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// A checked copy with mean 0 and standard deviation 1.
inline std::vector<double> standardised(const double* x, std::size_t n) {
  const Series series = Series::checked(x, n);
  std::vector<double> z(n);
  for (std::size_t t = 0; t < n; ++t) z[t] = series[t];
  const Moments moments = moments_of(z.data(), n);
  for (double& value : z) value = (value - moments.mean) / moments.deviation;
  return z;
}

}
}
}

#endif
