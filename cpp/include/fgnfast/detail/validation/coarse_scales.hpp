// A score test of whether the lowest n^0.65 frequencies have the H of the whole fit.
//
// The many high frequencies decide Whittle's estimate, and Beran's test hardly sees a smooth
// misfit, so short-range dependence could otherwise pass with an H that is far out.
#ifndef FGNFAST_DETAIL_VALIDATION_COARSE_SCALES_HPP
#define FGNFAST_DETAIL_VALIDATION_COARSE_SCALES_HPP

#include <cmath>
#include <cstddef>
#include <fgnfast/detail/validation/fitted_process.hpp>
#include <fgnfast/detail/validation/pvalues.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// `power` is any multiple of the periodogram of n points, and `density` the process's spectrum.
inline FitTest coarse_scales_of(const FittedProcess& process, std::size_t n, const double* power,
                                const double* density, Team team) {
  FittedProcess nearby = process;
  nearby.hurst += process.hurst < 0.5 ? 1e-4 : -1e-4;
  std::vector<double> score = nearby.spectrum(n, team);
  const std::size_t count = score.size();
  const auto m = static_cast<double>(count);
  const double knee = std::floor(std::pow(2 * m, 0.65)) + 1;
  const auto steeper = [knee](std::size_t j) {
    const auto harmonic = static_cast<double>(j + 1);
    return harmonic < knee ? std::log(knee / harmonic) : 0;
  };
  double mean_score = 0;
  double mean_steeper = 0;
  double mean_ratio = 0;
  for (std::size_t j = 0; j < count; ++j) {
    if (j % 65536 == 0) team.checkpoint();
    score[j] = std::log(score[j] / density[j]);
    mean_score += score[j] / m;
    mean_steeper += steeper(j) / m;
    mean_ratio += power[j] / density[j] / m;
  }
  // What the fit has used up is taken out of the direction: the level, and H itself.
  double shared = 0;
  double information = 0;
  for (std::size_t j = 0; j < count; ++j) {
    score[j] -= mean_score;
    shared += score[j] * steeper(j);
    information += score[j] * score[j];
  }
  double sum = 0;
  double squares = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const double direction = steeper(j) - mean_steeper - score[j] * (shared / information);
    sum += direction * (power[j] / density[j]);
    squares += direction * direction;
  }
  return two_sided_test(sum / mean_ratio / std::sqrt(squares));
}

}
}
}

#endif
