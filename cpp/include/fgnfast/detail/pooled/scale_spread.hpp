// The likelihood of series that share their measurement error, but not their scale.
//
// Fitting each short series' scale would bias H however many there are (Neyman and Scott 1948). So
// the logarithms of the variances are taken as normal, with a fitted mean and spread, and each is
// integrated out. A series' terms are smooth in the ratio of process to error, so a table serves.
#ifndef FGNFAST_DETAIL_POOLED_SCALE_SPREAD_HPP
#define FGNFAST_DETAIL_POOLED_SCALE_SPREAD_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/brent.hpp>
#include <fgnfast/detail/estimation/interpolation.hpp>
#include <fgnfast/detail/estimation/newton.hpp>
#include <fgnfast/detail/model/distributions.hpp>
#include <fgnfast/detail/pooled/pool_whitener.hpp>
#include <numeric>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A pool's best fit at one H. Variances are those of a usual increment.
struct PoolState {
  double hurst = 0;
  double error_variance = 0;
  /// For each member: its part of the deviance, the variance of its process, and the share of
  /// error with which its residuals are independent.
  std::vector<double> deviances = {};
  std::vector<double> variances = {};
  std::vector<double> shares = {};
  /// Its deviance under a law of scales that immobile members have not stretched.
  std::vector<double> moving_deviances = {};
};

class ScaleSpread {
 public:
  /// `error_variance` is known, or else a first guess.
  ScaleSpread(PoolWhitener& whitener, double error_variance, bool is_known)
      : whitener_(whitener), is_known_(is_known), series_(whitener.members().size()) {
    std::vector<double> logs;
    for (const Member& member : whitener.members())
      logs.push_back(std::log(std::max(member.mean_square(), 1e-200)));
    std::sort(logs.begin(), logs.end());
    const double small = std::exp(logs[logs.size() / 10]);
    error_unit_ = is_known ? error_variance : std::clamp(error_variance, small / 10, small / 2);
    law_ = {logs[logs.size() / 2], (logs[logs.size() * 5 / 6] - logs[logs.size() / 6]) / 2, 1};
  }

  /// The least deviance at this H. It starts from the law of the last call.
  double fit(double hurst) {
    tabulate(hurst);
    // At 0 the spread and the error have no slope, and a search could not leave.
    for (const std::size_t k : {spread, error}) law_[k] = std::max(std::abs(law_[k]), 0.1);
    return minimise_by_newton([this](const Law& law) { return deviance(law); }, is_known_ ? 2 : 3,
                              law_);
  }

  PoolState at(double hurst) {
    fit(hurst);
    deviance(law_);
    PoolState state{hurst, error_variance(law_)};
    double quantile = 0.5;
    for (const Series& own : series_) {
      const double centre = law_[mean] + law_[spread] * own.mean;
      const double width = law_[spread] * own.deviation;
      state.deviances.push_back(own.deviance);
      state.variances.push_back(std::exp(centre + width * width / 2));
      // A scale that is drawn from its posterior leaves independent residuals, and the best one
      // does not (Johnson 2007). Steps of the golden ratio stand in for random numbers.
      quantile = std::fmod(quantile + 0.6180339887498949, 1);
      const double drawn = centre + width * normal_quantile_above(std::max(quantile, 1e-9));
      state.shares.push_back(state.error_variance / (state.error_variance + std::exp(drawn)));
    }
    deviance(law_of_faster_half());
    for (const Series& own : series_) state.moving_deviances.push_back(own.deviance);
    return state;
  }

 private:
  /// Of the log variances; and the error's standard deviation, as a multiple of its first guess.
  using Law = NewtonPoint;
  static constexpr std::size_t mean = 0;
  static constexpr std::size_t spread = 1;
  static constexpr std::size_t error = 2;

  /// The table runs over log ratios from -reach to reach. It is good to 1e-5 for each value.
  static constexpr double reach = 13;
  static constexpr std::size_t nodes = 53;
  static constexpr double spacing = 2 * reach / (nodes - 1);
  using Table = std::array<double, nodes>;

  struct Series {
    /// In units in which the error's variance is 1.
    Table log_determinant;
    Table log_squares;
    double freedom = 0;
    /// Of its posterior, in standard deviations of the law: the peak, and then the moments.
    double peak = 0;
    double width = 1;
    double mean = 0;
    double deviation = 0;
    double deviance = 0;
  };

  [[nodiscard]] double error_variance(const Law& law) const {
    return error_unit_ * law[error] * law[error];
  }

  [[nodiscard]] Law law_of_faster_half() const {
    std::vector<Probe> posteriors;
    posteriors.reserve(series_.size());
    for (const Series& own : series_)
      posteriors.push_back({law_[mean] + law_[spread] * own.mean, law_[spread] * own.deviation});
    std::sort(posteriors.begin(), posteriors.end(), [](Probe a, Probe b) { return a.x < b.x; });
    const Probe median = posteriors[posteriors.size() / 2];
    const double upper = posteriors[posteriors.size() * 5 / 6].x - median.x;
    return {median.x, std::hypot(upper, median.y), law_[error]};
  }

  void tabulate(double hurst) {
    for (std::size_t node = 0; node < nodes; ++node) {
      const double total = 1 + std::exp(static_cast<double>(node) * spacing - reach);
      const double log_total = std::log(total);
      whitener_.run(hurst, 1 / total);
      drift_deviance_[node] = whitener_.drift_deviance();
      for (std::size_t i = 0; i < series_.size(); ++i) {
        const Terms& terms = whitener_.terms()[i];
        series_[i].freedom = terms.freedom;
        series_[i].log_determinant[node] = terms.log_determinant + terms.freedom * log_total;
        series_[i].log_squares[node] = std::log(terms.squares) - log_total;
      }
    }
  }

  static Stencil stencil_at(double log_ratio) {
    return {(std::clamp(log_ratio, -reach, reach) + reach) / spacing, nodes};
  }

  double deviance(const Law& law) {
    const double log_error = std::log(std::max(error_variance(law), 1e-300));
    constexpr std::size_t a_task = 64;
    parallel_for((series_.size() + a_task - 1) / a_task, whitener_.team(),
                 [&](std::size_t task, std::size_t /*thread*/) {
                   const std::size_t end = std::min(series_.size(), (task + 1) * a_task);
                   for (std::size_t i = task * a_task; i < end; ++i)
                     integrate(law, log_error, series_[i]);
                 });
    double total = stencil_at(law[mean] - log_error).of(drift_deviance_.data());
    for (const Series& own : series_) total += own.deviance;
    return total;
  }

  /// By Gauss and Hermite's rule, about the peak of the integrand.
  static void integrate(const Law& law, double log_error, Series& own) {
    const auto joint = [&](double z) {
      const double log_variance = law[mean] + law[spread] * z;
      const double log_unit = std::max(log_error, log_variance - reach);
      const Stencil stencil = stencil_at(log_variance - log_unit);
      return z * z + own.freedom * log_unit + stencil.of(own.log_determinant.data()) +
             std::exp(std::min(stencil.of(own.log_squares.data()) - log_unit, 600.0));
    };
    const double longest = 2 / std::max(std::abs(law[spread]), 0.1);
    double middle = joint(own.peak);
    for (int round = 0; round < 100; ++round) {
      const double below = joint(own.peak - own.width);
      const double above = joint(own.peak + own.width);
      const double curvature =
          std::max((below + above - 2 * middle) / (own.width * own.width), 2.0);
      const double step =
          std::clamp((below - above) / (2 * own.width * curvature), -longest, longest);
      const double width = std::max(std::sqrt(2 / curvature), own.width / 8);
      const bool is_settled = std::abs(step) + std::abs(width - own.width) < 0.01 * width;
      own.peak += step;
      own.width = std::sqrt(width * own.width);
      middle = joint(own.peak);
      if (is_settled) break;
    }
    constexpr std::array<Probe, 3> rule{{{1.154405394739968, 0.2401231786050127},
                                         {2.366759410734541, 0.0307571239675865},
                                         {3.750439717725742, 0.0005482688559722}}};
    std::array<double, 3> moments{16.0 / 35, 0, 0};
    for (const auto [node, weight] : rule) {
      for (const double x : {-node, node}) {
        const double rise = joint(own.peak + own.width * x) - middle - x * x;
        const double mass = weight * std::exp(std::min(-rise / 2, 50.0));
        moments = {moments[0] + mass, moments[1] + mass * x, moments[2] + mass * x * x};
      }
    }
    const double shift = moments[1] / moments[0];
    own.mean = own.peak + own.width * shift;
    own.deviation = own.width * std::sqrt(std::max(moments[2] / moments[0] - shift * shift, 0.0));
    own.deviance = middle - 2 * std::log(own.width * moments[0]);
  }

  PoolWhitener& whitener_;
  bool is_known_;
  std::vector<Series> series_;
  Table drift_deviance_{};
  double error_unit_ = 1;
  Law law_{};
};

}
}
}

#endif
