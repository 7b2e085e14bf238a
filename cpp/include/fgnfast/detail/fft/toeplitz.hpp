// Solves a long Toeplitz system by conjugate gradients, in time n log n.
#ifndef FGNFAST_DETAIL_FFT_TOEPLITZ_HPP
#define FGNFAST_DETAIL_FFT_TOEPLITZ_HPP

#include <array>
#include <cstddef>
#include <fgnfast/detail/fft/convolution.hpp>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
double sum_of_products(const double* a, const Real* b, std::size_t count) {
  constexpr std::size_t chains = 16;
  std::array<double, chains> sums{};
  const std::size_t whole = count / chains * chains;
  for (std::size_t t = 0; t < whole; t += chains) {
    for (std::size_t k = 0; k < chains; ++k) sums[k] += a[t + k] * static_cast<double>(b[t + k]);
  }
  double sum = std::accumulate(sums.begin(), sums.end(), 0.0);
  for (std::size_t t = whole; t < count; ++t) sum += a[t] * static_cast<double>(b[t]);
  return sum;
}

/// `covariance` has a valid embedding, whose inverse is the preconditioner. It and the system's own
/// inverse differ in a few directions only, so about ten steps reach rounding.
inline std::vector<double> solve_toeplitz(const std::vector<double>& covariance,
                                          std::vector<double> residual, Scratch& scratch,
                                          Team team) {
  const std::size_t n = residual.size();
  const Convolution matrix = Convolution::symmetric(covariance, scratch, team);
  Convolution inverse = Convolution::symmetric(covariance, scratch, team);
  inverse.change_eigenvalues([least = Vector<double>(1e-15 * matrix.eigenvalue_range().second)](
                                 Vector<double> own) { return 1.0 / xsimd::max(own, least); });
  std::vector<double> solution(n);
  std::vector<double> direction(n);
  std::vector<double> image(n);
  double first_size = 0;
  double size = 1;
  for (int step = 0; step < 200; ++step) {
    team.checkpoint();
    inverse.apply(residual.data(), n, image.data(), scratch, team);
    const double before = std::exchange(size, sum_of_products(residual.data(), image.data(), n));
    if (step == 0) first_size = size;
    if (size <= 1e-30 * first_size) return solution;
    for (std::size_t t = 0; t < n; ++t) direction[t] = image[t] + size / before * direction[t];
    matrix.apply(direction.data(), n, image.data(), scratch, team);
    const double length = size / sum_of_products(direction.data(), image.data(), n);
    for (std::size_t t = 0; t < n; ++t) {
      solution[t] += length * direction[t];
      residual[t] -= length * image[t];
    }
  }
  throw std::runtime_error("the covariance matrix is too close to singular to be solved");
}

}
}
}

#endif
