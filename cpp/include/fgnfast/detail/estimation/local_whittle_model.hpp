// A power law fitted to the lowest frequencies.
#ifndef FGNFAST_DETAIL_ESTIMATION_LOCAL_WHITTLE_MODEL_HPP
#define FGNFAST_DETAIL_ESTIMATION_LOCAL_WHITTLE_MODEL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/estimation/panels.hpp>
#include <fgnfast/detail/fft/periodogram_plan.hpp>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class LocalWhittleModel final : public EstimatorCore<Estimate> {
 public:
  LocalWhittleModel(std::size_t n, std::optional<std::size_t> bandwidth, double tolerance,
                    Team team)
      : tolerance_(checked_tolerance(tolerance)),
        periodogram_(checked_points(n), team),
        panels_(checked_bandwidth(n, bandwidth)) {
    const auto count = static_cast<double>(panels_.count());
    double mean_log = 0;
    for (std::size_t i = 0; i < panels_.nodes().size(); ++i)
      mean_log += panels_.counts()[i] * std::log(panels_.nodes()[i]) / count;
    double squares = 0;
    for (const double node : panels_.nodes()) {
      const double centred = std::log(node) - mean_log;
      squares += panels_.counts()[centred_logs_.size()] * centred * centred;
      centred_logs_.push_back(centred);
    }
    standard_error_ = 0.5 / std::sqrt(squares);
  }

  [[nodiscard]] std::size_t size() const override { return periodogram_.size(); }
  [[nodiscard]] std::size_t bytes() const override { return periodogram_.bytes() + sizeof(*this); }
  void reserve(Scratch& scratch, Team team) const override { periodogram_.reserve(scratch, team); }

  Estimate fit(const double* x, Scratch& scratch, Team team) const override {
    using Values = Pack<double>;
    const Ordinates ordinates = periodogram_.compute(x, scratch, team);
    const double variance =
        2 * std::accumulate(ordinates.values, ordinates.values + ordinates.count, 0.0) /
        static_cast<double>(size());
    if (*std::max_element(ordinates.values, ordinates.values + panels_.count()) <=
        1e-24 * variance) {
      refuse_x("has no power at low frequencies, so it has no Hurst parameter");
    }
    Panels::Weights weights;
    panels_.project(ordinates.values, weights);
    const auto objective = [&](double hurst) {
      Values sum(0.0);
      for (std::size_t i = 0; i < centred_logs_.size(); i += Values::size) {
        sum = fma(exp(Values::load(&centred_logs_[i]) * (2 * hurst - 1)), Values::load(&weights[i]),
                  sum);
      }
      return std::log(sum.sum() / variance);
    };
    const Minimum best = minimise(objective, min_hurst, max_hurst, tolerance_);
    return {
        best.argument, standard_error_,
        unscaled_deviation(process_variance(variance, size(), best.argument), ordinates.exponent),
        size(), best.at_bound};
  }

 private:
  static std::size_t checked_bandwidth(std::size_t n, std::optional<std::size_t> given) {
    const std::size_t most = (n - 1) / 2;
    const std::size_t bandwidth =
        given.value_or(static_cast<std::size_t>(std::pow(static_cast<double>(n), 0.65) + 1e-9));
    if (bandwidth < 3 || bandwidth > most) {
      throw std::invalid_argument("bandwidth must be from 3 to " + std::to_string(most) + ", got " +
                                  std::to_string(bandwidth));
    }
    return bandwidth;
  }

  double tolerance_;
  PeriodogramPlan periodogram_;
  Panels panels_;
  std::vector<double> centred_logs_;
  double standard_error_ = 0;
};

}
}
}

#endif
