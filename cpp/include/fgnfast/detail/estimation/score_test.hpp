// Whether a fitted spectrum would gain from bending in two more directions (Rao's score test).
#ifndef FGNFAST_DETAIL_ESTIMATION_SCORE_TEST_HPP
#define FGNFAST_DETAIL_ESTIMATION_SCORE_TEST_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/pack.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Direction 0 is dlog f / dH, which the fit has used up. Directions 1 and 2 are tested.
class ScoreTest {
 public:
  using Values = Pack<double>;

  /// `ratios` sums I / f over the `counts` frequencies that each node stands for.
  FGNFAST_INLINE void add(const Values& counts, const Values& ratios,
                          const std::array<Values, 3>& directions) {
    add_lanes(ratio_, ratios);
    FGNFAST_UNROLL
    for (std::size_t a = 0; a < 3; ++a) {
      const Values counted = directions[a] * counts;
      add_lanes(sums_[a], counted);
      add_lanes(scores_[a], directions[a] * ratios);
      FGNFAST_UNROLL
      for (std::size_t b = 0; b <= a; ++b)
        add_lanes(products_[a * (a + 1) / 2 + b], counted * directions[b]);
    }
  }

  /// The covariances of the directions, row after row of the lower triangle, times their count.
  [[nodiscard]] std::array<double, 6> joint(double count) const {
    std::array<double, 6> joint{};
    for (std::size_t a = 0, cell = 0; a < 3; ++a) {
      for (std::size_t b = 0; b <= a; ++b, ++cell)
        joint[cell] = products_[cell].sum() - sums_[a].sum() * sums_[b].sum() / count;
    }
    return joint;
  }

  /// Chi-squared with two degrees of freedom. Each direction is made orthogonal to those before it.
  template <class T>
  static FGNFAST_INLINE T statistic(const std::array<T, 3>& score, const std::array<T, 6>& joint) {
    using std::max;
    const T per_information = 1.0 / joint[0];
    const T first = score[1] - score[0] * joint[1] * per_information;
    const T per_first_variance = 1.0 / (joint[2] - joint[1] * joint[1] * per_information);
    const T shared = joint[4] - joint[1] * joint[3] * per_information;
    const T second =
        score[2] - score[0] * joint[3] * per_information - first * shared * per_first_variance;
    const T second_variance =
        joint[5] - joint[3] * joint[3] * per_information - shared * shared * per_first_variance;
    return first * first * per_first_variance + second * second / max(second_variance, T(1e-12));
  }

  struct Outcome {
    double mean_ratio;
    /// Fisher's, of H.
    double information;
    double pvalue;
  };

  [[nodiscard]] Outcome outcome(double count) const {
    const double mean_ratio = ratio_.sum() / count;
    std::array<double, 3> score{};
    for (std::size_t a = 0; a < 3; ++a) score[a] = scores_[a].sum() / mean_ratio - sums_[a].sum();
    const std::array<double, 6> moments = joint(count);
    return {mean_ratio, moments[0], std::exp(-statistic(score, moments) / 2)};
  }

 private:
  using Sum = Pack<double, 1>;  // so that all the sums stay in registers

  static FGNFAST_INLINE void add_lanes(Sum& sum, const Values& values) {
    FGNFAST_UNROLL
    for (const auto& part : values.part) sum.part[0] += part;
  }

  Sum ratio_{0.0};
  std::array<Sum, 3> sums_{0.0, 0.0, 0.0};
  std::array<Sum, 3> scores_{0.0, 0.0, 0.0};
  std::array<Sum, 6> products_{0.0, 0.0, 0.0, 0.0, 0.0, 0.0};
};

}
}
}

#endif
