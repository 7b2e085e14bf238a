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
                                         std::size_t parts = 1, double precision = 0) {
  const FarimaOrder order = options.farima.value_or(FarimaOrder{});
  if (const std::size_t most = std::max(order.ar, order.ma); most > max_farima_order)
    reject("farima's ar and ma must each be at most " + std::to_string(max_farima_order),
           static_cast<double>(most));
  return x.visit([&](auto* values, std::size_t n) {
    return noise_of(values, n, options.kind, parts * farima_points(order.ar, order.ma), precision);
  });
}

/// Whittle's estimate for fGn or FARIMA. `power` receives a multiple of the periodogram.
inline FarimaEstimate fit_model(const double* noise, std::size_t n,
                                std::optional<FarimaOrder> order, const Execution& execution,
                                std::vector<double>* power = nullptr) {
  const auto fit_with = [&](auto plan) {
    auto result = plan.estimate(noise, execution);
    const double* const ordinates = PeriodogramPlan::last_ordinates(*plan.workspace().slots(1));
    if (power != nullptr) power->assign(ordinates, ordinates + (n - 1) / 2);
    return result;
  };
  if (order) return fit_with(FarimaEstimator(n, {order->ar, order->ma}, execution));
  return {fit_with(WhittleEstimator(n, {}, execution)), {}, {}, {}};
}

/// A fitted model beside the periodogram that it was fitted to. One transform serves every test.
struct SpectralFit {
  /// A multiple of the periodogram.
  std::vector<double> power;
  FarimaEstimate estimate;
  FittedProcess process;
  std::vector<double> density;

  SpectralFit(const std::vector<double>& noise, std::optional<FarimaOrder> order,
              const Execution& execution)
      : estimate(fit_model(noise.data(), noise.size(), order, execution, &power)),
        process{estimate.hurst, order ? std::optional(estimate.process) : std::nullopt},
        density(process.spectrum(noise.size(), Team(execution))) {}

  [[nodiscard]] FitTest beran() const {
    const double z = beran_statistic(power.data(), density.data(), power.size());
    return {z, beran_pvalue(z, power.size())};
  }

  [[nodiscard]] FitTest coarse_scales(const Execution& execution) const {
    return coarse_scales_of(process, estimate.n, power.data(), density.data(), Team(execution));
  }
};

/// `distance` is the noise's A^2. With no process, its values count as independent.
inline FitTest normality_of(const std::vector<double>& noise, double distance,
                            const FittedProcess* process, fgnfast_detail::KeptDistances& kept,
                            const Execution& execution) {
  const std::size_t n = noise.size();
  if (process == nullptr) return {distance, independent_normality_pvalue(distance, n)};
  return {distance, normality_pvalue(noise.data(), n,
                                     normality_simulations(*process, n, kept, Team(execution)))};
}

struct Halves {
  FitTest test;
  FarimaEstimate first;
  FarimaEstimate second;
};

inline Halves compare_halves(const std::vector<double>& noise, std::optional<FarimaOrder> order,
                             const Execution& execution) {
  Series::checked(noise.data(), noise.size());
  const auto half = [&](const std::string& name, std::size_t start, std::size_t count) {
    try {
      return fit_model(noise.data() + start, count, order, execution);
    } catch (const InvalidSeries& error) {
      throw std::invalid_argument("the " + name + " half of " + error.what());
    }
  };
  const std::size_t middle = (noise.size() + 1) / 2;
  const FarimaEstimate first = half("first", 0, middle);
  const FarimaEstimate second = half("second", middle, noise.size() - middle);
  return {two_sided_test((second.hurst - first.hurst) /
                         std::hypot(first.standard_error, second.standard_error)),
          first, second};
}

}

/// Whether the spectrum has the model's shape (Beran 1992). Large statistics reject.
template <class Range = std::vector<double>, IfSeries<Range> = 0>
FitTest beran_test(const Range& x, const FitTestOptions& options = {},
                   const Execution& execution = {}) {
  return detail::SpectralFit(detail::noise_to_test(SeriesView(x), options), options.farima,
                             execution)
      .beran();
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
  return detail::SpectralFit(detail::noise_to_test(SeriesView(x), options), options.farima,
                             execution)
      .coarse_scales(execution);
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
  fgnfast_detail::KeptDistances kept;
  if (!options.calibrated) return detail::normality_of(noise, distance, nullptr, kept, execution);
  const detail::SpectralFit fit(noise, options.farima, execution);
  return detail::normality_of(noise, distance, &fit.process, kept, execution);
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
  const detail::Halves halves = detail::compare_halves(
      detail::noise_to_test(SeriesView(x), options, 2), options.farima, execution);
  return {halves.test, static_cast<const Estimate&>(halves.first),
          static_cast<const Estimate&>(halves.second)};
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
