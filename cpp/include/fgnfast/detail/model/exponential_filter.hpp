// A causal filter whose tail is a sum of decaying exponentials, its "modes".
#ifndef FGNFAST_DETAIL_MODEL_EXPONENTIAL_FILTER_HPP
#define FGNFAST_DETAIL_MODEL_EXPONENTIAL_FILTER_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Of the product of two modes.
template <class T>
FGNFAST_INLINE T joint_decay(const T& a, const T& b) {
  return a + b - a * b;
}

/// What came before a path's first value: noise for ever, or none.
enum class Past { stationary, rest };

/// With white noise e: x = gain e + sum of weight[i] s[i], and then s[i] += e - decay[i] s[i].
struct ExponentialFilter {
  static constexpr std::size_t modes = 48;
  using Modes = std::array<double, modes>;

  Modes decay{};  // falling, from 1
  Modes weight{};
  double gain = 1;
};

/// Calls use(j, row) with what the j-th of some independent standard Gaussians adds to stationary
/// modes. Their covariance is 1 / joint_decay, a Cauchy matrix, whose Cholesky factor has a closed
/// form.
template <class Use>
void for_each_stationary_part(const ExponentialFilter::Modes& decay, const Use& use) {
  ExponentialFilter::Modes product;
  product.fill(1);
  for (std::size_t j = 0; j < decay.size(); ++j) {
    const double root = std::sqrt(joint_decay(decay[j], decay[j]));
    ExponentialFilter::Modes row;
    for (std::size_t i = 0; i < decay.size(); ++i) {
      product[i] /= joint_decay(decay[i], decay[j]);
      row[i] = product[i] * root;
      product[i] *= decay[j] - decay[i];
    }
    use(j, row);
  }
}

}
}
}

#endif
