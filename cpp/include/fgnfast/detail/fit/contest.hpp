// Several models are fitted to one series, and ranked.
#ifndef FGNFAST_DETAIL_FIT_CONTEST_HPP
#define FGNFAST_DETAIL_FIT_CONTEST_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/coefficients.hpp>
#include <fgnfast/detail/fit/suspects.hpp>
#include <fgnfast/estimate.hpp>
#include <optional>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A model with the text by which an error names it.
struct Entrant {
  Noise noise;
  std::string text;
};

class Contest {
 public:
  /// With `are_optional`, models after the first that a series cannot bear are passed over.
  Contest(std::size_t n, std::vector<Entrant> entrants, bool are_optional,
          const FitOptions& options, const Grid& grid)
      : n_(n),
        entrants_(std::move(entrants)),
        are_optional_(are_optional),
        options_(options),
        grid_(grid) {}

  /// Throws std::invalid_argument for a series that cannot be used. Unless `errors` is null, it
  /// takes the place of those in the options.
  [[nodiscard]] Fit run(const double* x, const double* errors, Team team) const {
    if (errors == nullptr && !options_.errors.empty()) errors = options_.errors.data();
    std::vector<std::size_t> rows;
    rows.reserve(n_);
    for (std::size_t t = 0; t < n_; ++t) {
      if (std::isinf(x[t])) refuse_value(x[t], t);
      if (!std::isnan(x[t])) rows.push_back(t);
    }
    // Outliers swell the noise, and so hide smaller ones.
    constexpr int most_rounds = 5;
    std::vector<std::size_t> omitted;
    for (int round = 1;; ++round) {
      Fit fit = rank(x, errors, rows, team);
      const std::vector<std::size_t>& found = fit.misfit.outliers;
      if (options_.outliers == Outliers::keep || found.empty() || round == most_rounds) {
        std::sort(omitted.begin(), omitted.end());
        fit.omitted = std::move(omitted);
        return fit;
      }
      omitted.insert(omitted.end(), found.begin(), found.end());
      rows.erase(std::remove_if(rows.begin(), rows.end(),
                                [&](std::size_t row) {
                                  return std::binary_search(found.begin(), found.end(), row);
                                }),
                 rows.end());
      const auto is_other = [&](std::size_t row) { return x[row] != x[rows[0]]; };
      if (omitted.size() > 5 + rows.size() / 20 || std::none_of(rows.begin(), rows.end(), is_other))
        refuse_x(
            "has " + std::to_string(omitted.size()) +
            " values or more that are far out. They are no outliers, but a sign of skew, heavy "
            "tails or rounding, and leaving them out would bias the fit");
    }
  }

 private:
  /// Fewer values for each parameter would leave its interval to the shape of the profile alone.
  [[nodiscard]] std::vector<const Entrant*> affordable(std::size_t count) const {
    const std::size_t columns = coefficient_count(options_);
    const auto needed = [&](const Entrant& own) {
      return std::max(min_points,
                      columns + 4 * std::max<std::size_t>(own.noise.unknowns().size(), 1));
    };
    std::vector<const Entrant*> kept;
    for (const Entrant& own : entrants_) {
      if (needed(own) <= count) {
        kept.push_back(&own);
      } else if (!are_optional_ || kept.empty()) {
        if (count < min_points && count == n_) refuse_length(count, min_points);
        refuse_x(
            "has " + std::to_string(count) + " values, but " + own.text + " needs " +
            std::to_string(needed(own)) +
            ": one for each coefficient, four for each parameter of the noise, and at least 16");
      }
    }
    return kept;
  }

  [[nodiscard]] Fit rank(const double* x, const double* errors,
                         const std::vector<std::size_t>& rows, Team team) const {
    const std::vector<const Entrant*> entrants = affordable(rows.size());
    const Design design(x, errors, rows, options_, grid_, team);
    const RoughPeriodogram periodogram(design, team);
    std::vector<Candidate> candidates(entrants.size());
    const BatchSchedule schedule(entrants.size(), rows.size(), team, 256);
    std::mutex best_so_far;
    std::size_t best = entrants.size();
    const auto is_better = [&](std::size_t a, std::size_t b) {
      return std::pair(candidates[a].fit.aic, a) < std::pair(candidates[b].fit.aic, b);
    };
    schedule.run([&](std::size_t k, std::size_t slot) {
      const Noise& noise = entrants[k]->noise;
      try {
        candidates[k] = CandidateFitter(noise, design, grid_.spacing(rows, noise), periodogram,
                                        schedule.team_of(slot))
                            .run();
      } catch (const std::invalid_argument&) {
        if (are_optional_ && k > 0) return;
        throw;
      }
      candidates[k].fit.text = entrants[k]->text;
      // Only the best keeps its residuals.
      const std::scoped_lock lock(best_so_far);
      const std::size_t loser =
          best == entrants.size() || is_better(k, best) ? std::exchange(best, k) : k;
      if (loser < entrants.size()) candidates[loser].residuals = std::vector<double>();
    });
    candidates.erase(std::remove_if(candidates.begin(), candidates.end(),
                                    [](const Candidate& own) { return own.noise == nullptr; }),
                     candidates.end());
    for (auto next = candidates.begin(); next != candidates.end(); ++next) {
      const auto is_less = [](const Candidate& a, const Candidate& b) {
        return a.fit.aic < b.fit.aic;
      };
      // A tie keeps the order of the list.
      std::rotate(std::upper_bound(candidates.begin(), next, *next, is_less), next, next + 1);
    }
    Fit fit = assembled(design, candidates);
    const Spacing spacing = grid_.spacing(rows, *candidates[0].noise);
    Suspects suspects(design, spacing, team);
    suspects.add_gaps();
    suspects.add_first_value(candidates[0].residuals);
    suspects.add_periods(fit.rivals[0], options_.cycles,
                         [&](std::size_t k) { return grid_.time(rows[k]) - grid_.time(0); });
    suspects.judge(candidates[0].space, fit.rivals[0].misfit);
    for (ModelFit& rival : fit.rivals) place_in(rows, rival.misfit);
    fit.misfit = fit.rivals[0].misfit;
    const std::vector<double> noise = design.noise(candidates[0].regressions[0].coefficients());
    fit.residuals = fit.curve = std::vector(n_, std::nan(""));
    for (std::size_t k = 0; k < rows.size(); ++k) {
      fit.residuals[rows[k]] = candidates[0].residuals[k];
      fit.curve[rows[k]] = x[rows[k]] - noise[k];
    }
    return fit;
  }

  /// Akaike's. A further term's size cannot be negative, so chance gains half as much from it as
  /// from a free parameter, and it is charged half as much.
  static double log_weight(const ModelFit& fit) {
    return (static_cast<double>(fit.model.terms.size()) - fit.aic) / 2;
  }

  static void place_in(const std::vector<std::size_t>& rows, Misfit& misfit) {
    for (std::vector<std::size_t>* places : {&misfit.outliers, &misfit.jumps})
      for (std::size_t& place : *places) place = rows[place];
    if (misfit.sign == Misfit::Sign::unsteady)
      misfit.figure = static_cast<double>(rows[static_cast<std::size_t>(misfit.figure)]);
  }

  static Fit assembled(const Design& design, const std::vector<Candidate>& candidates) {
    Fit fit;
    std::vector<WeightedCandidate> weighted;
    for (const Candidate& own : candidates) {
      ModelFit& rival = fit.rivals.emplace_back(own.fit);
      const std::vector<FittedParameter> coefficients = fitted_coefficients(design, {{&own, 1}});
      rival.parameters.insert(rival.parameters.begin(), coefficients.begin(), coefficients.end());
      const double weight = std::exp(log_weight(own.fit) - log_weight(candidates[0].fit));
      if (weight > 1e-3) weighted.push_back({&own, weight});
    }
    static_cast<ModelFit&>(fit) = fit.rivals[0];
    if (weighted.size() > 1) {
      const std::vector<FittedParameter> averaged = fitted_coefficients(design, weighted);
      std::copy(averaged.begin(), averaged.end(), fit.parameters.begin());
    }
    find_dissenter(fit, design.names().size());
    return fit;
  }

  /// Within 4 of the best AIC, a model has fair support. An error that
  /// is 1.5 times too small turns 95% into 81%.
  static void find_dissenter(Fit& fit, std::size_t coefficients) {
    double largest = std::log(1.5);
    for (std::size_t k = 1; k < fit.rivals.size(); ++k) {
      if (fit.rivals[k].aic > fit.aic + 4) continue;
      for (std::size_t j = 1; j < coefficients; ++j) {
        const FittedParameter& own = fit.rivals[0].parameters[j];
        const double ratio =
            std::abs(std::log(fit.rivals[k].parameters[j].standard_error() / own.standard_error()));
        // The error of a phase follows from that of its amplitude.
        if (ratio <= largest || std::isfinite(own.limits.high)) continue;
        largest = ratio;
        fit.dissenter = k;
        fit.disputed = j;
      }
    }
  }

  std::size_t n_;
  std::vector<Entrant> entrants_;
  bool are_optional_;
  const FitOptions& options_;
  Grid grid_;
};

}
}
}

#endif
