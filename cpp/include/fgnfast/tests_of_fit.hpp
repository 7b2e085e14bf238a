// Tests of whether a series is fGn, or FARIMA. Each fits the model by Whittle's method, and throws
// std::invalid_argument for a series that is too short, constant or not finite.
#ifndef FGNFAST_TESTS_OF_FIT_HPP
#define FGNFAST_TESTS_OF_FIT_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/beran.hpp>
#include <fgnfast/detail/validation/coarse_scales.hpp>
#include <fgnfast/farima_whittle.hpp>
#include <fgnfast/fit_test.hpp>
#include <fgnfast/normality.hpp>
#include <fgnfast/whittle.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

inline std::vector<double> noise_to_test(const SeriesView& x, const FitTestOptions& options,
                                         std::size_t parts = 1) {
  const FarimaOrder order = options.farima.value_or(FarimaOrder{});
  if (const std::size_t most = std::max(order.ar, order.ma); most > max_farima_order)
    reject("farima's ar and ma must each be at most " + std::to_string(max_farima_order),
           static_cast<double>(most));
  return x.visit([&](auto* values, std::size_t n) {
    return noise_of(values, n, options.kind, parts * farima_points(order.ar, order.ma));
  });
}

/// A fitted model beside the periodogram that it was fitted to.
struct SpectralFit {
  Estimate estimate{};
  FittedProcess process{};
  /// A multiple of the periodogram.
  std::vector<double> power;
  std::vector<double> density;

  SpectralFit(const double* noise, std::size_t n, std::optional<FarimaOrder> order,
              const Execution& execution) {
    const auto fit_with = [&](auto plan) {
      auto result = plan.estimate(noise, execution);
      const double* const ordinates = PeriodogramPlan::last_ordinates(*plan.workspace().slots(1));
      power.assign(ordinates, ordinates + (n - 1) / 2);
      estimate = static_cast<const Estimate&>(result);
      return result;
    };
    if (order) {
      process.farima = fit_with(FarimaEstimator(n, {order->ar, order->ma}, execution)).process;
    } else {
      fit_with(WhittleEstimator(n, {}, execution));
    }
    process.hurst = estimate.hurst;
    density = process.spectrum(n, Team(execution));
  }

  SpectralFit(const std::vector<double>& noise, std::optional<FarimaOrder> order,
              const Execution& execution)
      : SpectralFit(noise.data(), noise.size(), order, execution) {}
};

}

/// Whether the spectrum has the model's shape (Beran 1992). Large statistics reject.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
FitTest beran_test(const Range& x, const FitTestOptions& options = {},
                   const Execution& execution = {}) {
  const detail::SpectralFit fit(detail::noise_to_test(SeriesView(x), options), options.farima,
                                execution);
  const double z = beran_statistic(fit.power.data(), fit.density.data(), fit.power.size());
  return {z, detail::beran_pvalue(z, fit.power.size())};
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
FitTest beran_test(Pointer&& x, std::size_t n, const FitTestOptions& options = {},
                   const Execution& execution = {}) {
  return beran_test(SeriesView(x, n), options, execution);
}

/// Whether the lowest frequencies have the same H. A positive statistic means a higher one.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
FitTest coarse_scales_test(const Range& x, const FitTestOptions& options = {},
                           const Execution& execution = {}) {
  const detail::SpectralFit fit(detail::noise_to_test(SeriesView(x), options), options.farima,
                                execution);
  return detail::coarse_scales_of(fit.process, fit.estimate.n, fit.power.data(), fit.density.data(),
                                  detail::Team(execution));
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
FitTest coarse_scales_test(Pointer&& x, std::size_t n, const FitTestOptions& options = {},
                           const Execution& execution = {}) {
  return coarse_scales_test(SeriesView(x, n), options, execution);
}

/// Whether the values are normal: Anderson and Darling's A^2, ranked among 999 paths of the model.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
FitTest normality_test(const Range& x, const FitTestOptions& options = {},
                       const Execution& execution = {}) {
  const std::vector<double> noise = detail::noise_to_test(SeriesView(x), options);
  const double distance = anderson_darling(noise, execution);
  if (!options.calibrated)
    return {distance, detail::independent_normality_pvalue(distance, noise.size())};
  const detail::SpectralFit fit(noise, options.farima, execution);
  return {distance,
          detail::normality_pvalue(
              noise.data(), noise.size(),
              detail::normality_simulations(fit.process, noise.size(), detail::Team(execution)))};
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
FitTest normality_test(Pointer&& x, std::size_t n, const FitTestOptions& options = {},
                       const Execution& execution = {}) {
  return normality_test(SeriesView(x, n), options, execution);
}

/// Whether both halves have the same H. The statistic is the second less the first, in standard
/// errors.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
StationarityTest stationarity_test(const Range& x, const FitTestOptions& options = {},
                                   const Execution& execution = {}) {
  const std::vector<double> noise = detail::noise_to_test(SeriesView(x), options, 2);
  detail::Series::checked(noise.data(), noise.size());
  const auto half = [&](const std::string& name, std::size_t start, std::size_t count) {
    try {
      return detail::SpectralFit(noise.data() + start, count, options.farima, execution).estimate;
    } catch (const InvalidSeries& error) {
      throw std::invalid_argument("the " + name + " half of " + error.what());
    }
  };
  const std::size_t middle = (noise.size() + 1) / 2;
  const Estimate first = half("first", 0, middle);
  const Estimate second = half("second", middle, noise.size() - middle);
  return {detail::two_sided_test((second.hurst - first.hurst) /
                                 std::hypot(first.standard_error, second.standard_error)),
          first, second};
}

template <class Pointer = const double*, IfPointer<Pointer> = 0>
StationarityTest stationarity_test(Pointer&& x, std::size_t n, const FitTestOptions& options = {},
                                   const Execution& execution = {}) {
  return stationarity_test(SeriesView(x, n), options, execution);
}

/// Whether an estimate agrees with a claimed H.
inline FitTest hurst_test(const Estimate& estimate, double hurst) {
  return detail::two_sided_test((estimate.hurst - detail::checked_hurst(hurst)) /
                                estimate.standard_error);
}

}
}

#endif
