// What an estimator's machinery offers to Estimator, and the checks that all share.
#ifndef FGNFAST_DETAIL_ESTIMATION_ESTIMATOR_CORE_HPP
#define FGNFAST_DETAIL_ESTIMATION_ESTIMATOR_CORE_HPP

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/runtime/scratch.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/rows.hpp>
#include <limits>
#include <stdexcept>
#include <string>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The method behind an Estimator, for series of one length. Threads share it.
template <class Result>
class EstimatorCore {
 public:
  EstimatorCore() = default;
  EstimatorCore(const EstimatorCore&) = delete;
  EstimatorCore(EstimatorCore&&) = delete;
  EstimatorCore& operator=(const EstimatorCore&) = delete;
  EstimatorCore& operator=(EstimatorCore&&) = delete;
  virtual ~EstimatorCore() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// Roughly how many FFTs a fit is worth.
  [[nodiscard]] virtual std::size_t relative_cost() const { return 1; }
  virtual void reserve(Scratch& scratch, Team team) const = 0;
  /// Throws std::invalid_argument for a series that cannot be used.
  virtual Result fit(const double* x, Scratch& scratch, Team team) const = 0;
  /// What stands for such a series in a batch.
  [[nodiscard]] virtual Result unusable() const {
    Result result{};
    static_cast<Estimate&>(result) = {not_a_number, not_a_number, not_a_number, size(), false};
    return result;
  }

  /// How many series fit_group takes.
  [[nodiscard]] virtual std::size_t group_size() const { return 1; }
  /// Fits several series at once, and returns a bit for each that it leaves to fit().
  virtual std::uint32_t fit_group(Rows<const double> /*x*/, Result* /*results*/,
                                  Scratch& /*scratch*/) const {
    return 1;
  }
};

inline std::size_t checked_points(std::size_t n, std::size_t minimum = min_points) {
  if (n < minimum) refuse_length(n, minimum);
  return checked_length(n);
}

inline double checked_tolerance(double tolerance) {
  if (!(tolerance > 0 && tolerance < 1))
    reject("tolerance must lie strictly between 0 and 1", tolerance);
  return tolerance;
}

/// A standard deviation in the series' own units, from a variance of the scaled series.
inline double unscaled_deviation(double variance, int exponent) {
  const double deviation = std::ldexp(std::sqrt(variance), exponent);
  if (std::isinf(deviation))
    refuse_x("is so large that its standard deviation overflows: rescale it");
  return deviation;
}

/// The variance about a sample's own mean misses the variance of that mean.
inline double process_variance(double sample_variance, std::size_t n, double hurst) {
  return sample_variance / -std::expm1((2 * hurst - 2) * std::log(n));
}

}
}
}

#endif
