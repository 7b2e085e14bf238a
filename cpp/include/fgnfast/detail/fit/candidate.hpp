// One model, fitted to one record: its maximum, its profiles, and the checks of its residuals.
#ifndef FGNFAST_DETAIL_FIT_CANDIDATE_HPP
#define FGNFAST_DETAIL_FIT_CANDIDATE_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/profile.hpp>
#include <fgnfast/detail/fit/residual_checks.hpp>
#include <fgnfast/detail/fit/search.hpp>
#include <fgnfast/detail/fit/surprises.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The regression at one point of the noise's parameters, and the weight of that point.
struct WeightedRegression {
  double weight;
  /// Between two regressions, by `share` of the way.
  std::size_t near;
  std::size_t far;
  double share;
};

struct Candidate {
  /// It has the parameters of the noise, but not yet the coefficients.
  ModelFit fit;
  std::vector<double> residuals;
  const Noise* noise = nullptr;
  /// On the modes of the search.
  StateSpace space;
  /// The first is that at the maximum.
  std::vector<Regression> regressions;
  /// For each parameter: the likelihood along its profile, and at the lesser maxima.
  std::vector<std::vector<WeightedRegression>> profiles;
};

class CandidateFitter {
 public:
  CandidateFitter(const Noise& noise, const Design& design, Spacing spacing,
                  const RoughPeriodogram& periodogram, Team team)
      : noise_(noise),
        design_(design),
        spacing_(std::move(spacing)),
        team_(team),
        guide_(noise, design, spacing_, periodogram),
        // An error in the spectrum moves an estimate by about that times sqrt(n) standard errors.
        objective_(noise, design, spacing_,
                   std::min(2e-3, 0.06 / std::sqrt(static_cast<double>(design.count())))) {}

  Candidate run() {
    require_identifiable(noise_, guide_);
    const MaximumSearch search(noise_, guide_, objective_, team_);
    maxima_ = search.from_scratch();
    // A profile may pass over a higher maximum.
    for (int round = 0; round < 4; ++round) {
      trace_profiles();
      const Site* best = &maxima_[0].site();
      for (const ProfileTrace& trace : traces_)
        for (const ProfileTrace::Point& point : trace.points())
          if (point.descent.site().value < best->value) best = &point.descent.site();
      if (best->value > maxima_[0].site().value - 0.02 || round == 3) break;
      maxima_ = search.from({best->x, maxima_[0].site().x});
    }
    const std::vector<double> values = maxima_[0].polished().sets[0];
    Candidate candidate = evaluated(values);
    for (std::size_t k = 0; k < noise_.parameters().size(); ++k)
      if (noise_.parameters()[k].role != Role::setting)
        candidate.fit.parameters.push_back(parameter(k, values[k]));
    open_shapes_of_unseen_terms(candidate.fit.parameters);
    allow_for_tails(candidate);
    weigh_profiles(candidate);
    return candidate;
  }

 private:
  /// For each maximum and each unknown, a trace down and a trace up.
  void trace_profiles() {
    traces_.clear();
    for (const Descent& maximum : maxima_) {
      for (std::size_t i = 0; i < guide_.unknowns().size(); ++i) {
        const std::size_t k = guide_.unknowns()[i];
        const NoiseParameter& own = noise_.parameters()[k];
        const double unit = own.role == Role::size ? guide_.least_size(noise_.terms()[own.term],
                                                                       maximum.site().sets[0])
                                                   : own.high;
        for (const double side : {-1.0, 1.0})
          traces_.emplace_back(maximum, ProfileScale{k, own.role, unit}, side,
                               side < 0 ? guide_.box()[i].low : guide_.box()[i].high,
                               maxima_[0].site().value);
      }
    }
    run_together(traces_, 0.01, &objective_, team_);
  }

  /// The last pass is on all the modes.
  [[nodiscard]] Candidate evaluated(const std::vector<double>& values) const {
    // At a maximum, the spectrum's error mostly cancels over the ordinates of a long record.
    const double ordinates = guide_.unknowns().empty() ? 0 : static_cast<double>(design_.count());
    const Objective exact(noise_, design_, spacing_, std::clamp(1.5e-9 * ordinates, 5e-7, 9e-6));
    const std::vector<StateSpace> sets{exact.state_space_at(values)};
    Candidate candidate{{},      std::vector<double>(design_.count()),
                        &noise_, objective_.state_space_at(values),
                        {},      {}};
    std::vector<double> combination = maxima_[0].site().regression.coefficients();
    for (double& own : combination) own = -own;
    combination.push_back(1);
    candidate.regressions = exact.regress(sets, team_, {combination, candidate.residuals.data()});
    if (!std::isfinite(candidate.regressions[0].value))
      refuse_x("is too smooth for this model, whose likelihood has no digits left");
    const std::size_t unknowns = guide_.unknowns().size();
    ModelFit& fit = candidate.fit;
    fit.model = noise_.model(values);
    fit.log_likelihood = exact.log_likelihood(candidate.regressions[0]);
    fit.n = design_.count();
    fit.aic = -2 * fit.log_likelihood + 2 * static_cast<double>(unknowns);
    fit.bic =
        -2 * fit.log_likelihood + std::log(static_cast<double>(fit.n - design_.names().size())) *
                                      static_cast<double>(unknowns);
    fit.wanders = sets[0].is_of_steps;
    fit.misfit =
        ResidualChecks(candidate.residuals, spacing_, design_.error_variances(), unknowns, team_)
            .misfit();
    find_surprises(candidate.residuals, spike_pattern(sets[0], design_, spacing_, team_),
                   fit.misfit, team_);
    return candidate;
  }

  [[nodiscard]] FittedParameter parameter(std::size_t k, double value) const {
    using Status = FittedParameter::Status;
    const NoiseParameter& own = noise_.parameters()[k];
    FittedParameter fitted{own.label, value,
                           std::isnan(own.value) ? Status::estimated : Status::given};
    fitted.intervals.rung.fill({value, value});
    if (fitted.status == Status::given) return fitted;
    // Any faster reversion is white noise.
    fitted.limits = {own.low, own.role == Role::rate ? 20 / spacing_.step : own.high};
    for (const ProfileTrace& trace : traces_) {
      if (trace.scale().place != k) continue;
      for (std::size_t r = 1; r < Intervals::rungs; ++r) {
        const double reach = Intervals::rung_step * static_cast<double>(r);
        if (reach < trace.points()[0].reach) continue;
        const double end = std::clamp(trace.end_at(reach), fitted.limits.low, fitted.limits.high);
        Interval& rung = fitted.intervals.rung.at(r);
        rung = {std::min(rung.low, end), std::max(rung.high, end)};
      }
      if (trace.points()[0].reach == 0 && std::isinf(trace.end_at(0)))
        fitted.status = Status::at_limit;
    }
    if (own.role == Role::size && fitted.intervals.ninety_five().low == 0)
      fitted.status = Status::unseen;
    return fitted;
  }

  /// Where a term may be absent, any shape fits.
  void open_shapes_of_unseen_terms(std::vector<FittedParameter>& all) const {
    for (const std::size_t k : guide_.unknowns()) {
      const std::size_t size = noise_.terms()[noise_.parameters()[k].term].size;
      for (std::size_t r = 1; k != size && r < Intervals::rungs; ++r)
        if (named(all, size).intervals.rung.at(r).low == 0)
          named(all, k).intervals.rung.at(r) = named(all, k).limits;
    }
  }

  /// The likelihood takes the noise for Gaussian. An excess kurtosis k adds k / 4n to the variance
  /// of the logarithm of each size.
  void allow_for_tails(Candidate& candidate) const {
    double fourths = 0;
    for (const double value : candidate.residuals) fourths += value * value * value * value;
    const double excess = fourths / std::pow(inner(candidate.residuals, candidate.residuals), 2) -
                          3 / static_cast<double>(design_.count());
    for (const NoiseTerm& term : noise_.terms()) {
      FittedParameter& size = named(candidate.fit.parameters, term.size);
      if (size.status == FittedParameter::Status::given || !(size.value > 0 && excess > 0))
        continue;
      for (std::size_t r = 1; r < Intervals::rungs; ++r) {
        const double more = Intervals::rung_step * static_cast<double>(r) * std::sqrt(excess) / 2;
        Interval& rung = size.intervals.rung.at(r);
        rung = {size.value * std::exp(-std::hypot(std::log(rung.low / size.value), more)),
                size.value * std::exp(std::hypot(std::log(rung.high / size.value), more))};
      }
    }
  }

  [[nodiscard]] FittedParameter& named(std::vector<FittedParameter>& all, std::size_t k) const {
    return *std::find_if(all.begin(), all.end(), [&](const FittedParameter& own) {
      return own.name == noise_.parameters()[k].label;
    });
  }

  /// Each point of a profile has the weight of its likelihood, for even steps of the reach.
  void weigh_profiles(Candidate& candidate) const {
    std::vector<WeightedRegression> shared{{1, 0, 0, 0}};
    constexpr double step = 0.5;
    for (std::size_t m = 1; m < maxima_.size(); ++m) {
      candidate.regressions.push_back(maxima_[m].site().regression);
      shared.push_back(
          {std::exp(maxima_[0].site().value - maxima_[m].site().value) * std::sqrt(2 * pi) / step,
           m, m, 0});
    }
    candidate.profiles.assign(std::max<std::size_t>(1, guide_.unknowns().size()), shared);
    for (std::size_t i = 0; i < 2 * guide_.unknowns().size(); ++i) {
      const ProfileTrace& trace = traces_[i];
      const std::size_t first = candidate.regressions.size();
      for (const ProfileTrace::Point& point : trace.points())
        candidate.regressions.push_back(point.descent.site().regression);
      for (int node = 1; node < 8; ++node) {
        const double reach = step * node;
        const auto [k, share] = trace.locate(reach);
        if (share > 1 && trace.has_ended()) break;
        const std::size_t far = std::min(k + 1, trace.points().size() - 1);
        candidate.profiles[i / 2].push_back(
            {std::exp(-reach * reach / 2), first + k, first + far, std::min(share, 1.0)});
      }
    }
  }

  const Noise& noise_;
  const Design& design_;
  Spacing spacing_;
  Team team_;
  Guide guide_;
  Objective objective_;
  std::vector<Descent> maxima_;
  std::vector<ProfileTrace> traces_;
};

}
}
}

#endif
