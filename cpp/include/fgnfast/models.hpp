// The terms of a model, its text, its spectrum and its Allan deviation.
//
//   const Model station = models::power_law() + models::white();
//
// A value that is given is held fixed, and one that is left out is fitted. Each function throws
// std::invalid_argument for what is no model.
#ifndef FGNFAST_MODELS_HPP
#define FGNFAST_MODELS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/state_space.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/io/model_text.hpp>
#include <initializer_list>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace models {

using Value = std::optional<double>;

/// With each order stated.
inline Model checked(const Model& model) {
  const detail::Noise noise(model);
  return noise.model(noise.values());
}

inline Model parse(std::string_view text) { return checked(detail::ModelParser(text).model()); }

/// It reads back as the same model.
inline std::string text(const Model& model) {
  std::string whole;
  for (const Term& term : checked(model).terms)
    whole += (whole.empty() ? "" : " + ") + detail::term_text(term);
  return whole;
}

}

namespace detail {

inline Model one_term(Term term,
                      std::initializer_list<std::pair<const char*, models::Value>> values) {
  for (const auto& [name, value] : values)
    if (value) term.arguments[name] = {*value};
  return models::checked({{std::move(term)}});
}

inline Noise complete_noise(const Model& model) {
  Noise noise(model);
  if (!noise.unknowns().empty())
    throw std::invalid_argument("the model has no value for " + noise.labels(noise.unknowns()) +
                                ": give every value, or fit it");
  return noise;
}

}

namespace models {

inline Model white(Value deviation = {}) {
  return detail::one_term({"white"}, {{"std", deviation}});
}

/// White noise of this deviation through (1 - B)^(-beta / 2), with -1 < beta < 3.
inline Model power_law(Value beta = {}, Value deviation = {}) {
  return detail::one_term({"powerlaw"}, {{"beta", beta}, {"std", deviation}});
}

inline Model fgn(Value hurst = {}, Value deviation = {}) {
  return detail::one_term({"fgn"}, {{"hurst", hurst}, {"std", deviation}});
}

/// The deviation is that of the change over one unit of time. Each value may be a mean over
/// `exposure` of the shortest step.
inline Model fbm(Value hurst = {}, Value deviation = {}, double exposure = 0) {
  return detail::one_term({"fbm"}, {{"hurst", hurst}, {"std", deviation}, {"exposure", exposure}});
}

/// dX = -reversion X dt + sigma dB
inline Model fou(Value hurst = {}, Value reversion = {}, Value sigma = {}) {
  return detail::one_term({"fou"}, {{"hurst", hurst}, {"reversion", reversion}, {"sigma", sigma}});
}

struct FarimaTerm {
  /// Between -0.5 and 1.5. With 0 it is ARMA.
  Value d = {};
  /// All of the coefficients, the seasonal ones last, or none.
  std::vector<double> ar = {};
  std::vector<double> ma = {};
  /// The deviation of the innovations.
  Value sigma = {};
  std::size_t seasonal_p = 0;
  std::size_t seasonal_q = 0;
  /// In steps.
  std::size_t period = 0;
};

inline Model farima(std::size_t p = 0, std::size_t q = 0, const FarimaTerm& given = {}) {
  const auto real = [](std::size_t count) { return static_cast<double>(count); };
  Term term{"farima", {{"order", {real(p), real(q)}}}};
  if (!given.ar.empty()) term.arguments["ar"] = given.ar;
  if (!given.ma.empty()) term.arguments["ma"] = given.ma;
  if (given.seasonal_p + given.seasonal_q > 0)
    term.arguments["seasonal"] = {real(given.seasonal_p), real(given.seasonal_q),
                                  real(given.period)};
  return detail::one_term(std::move(term), {{"d", given.d}, {"sigma", given.sigma}});
}

/// At frequencies in radians a step, which must not be multiples of 2 pi. White noise has its
/// variance. A step is `step` units of time.
inline std::vector<double> spectrum(const Model& model, const std::vector<double>& frequencies,
                                    double step = 1, const Execution& execution = {}) {
  const detail::Noise noise = detail::complete_noise(model);
  std::vector<double> chords;
  double least = 1;
  for (const double frequency : frequencies) {
    chords.push_back(std::pow(2 * std::sin(frequency / 2), 2));
    if (!(chords.back() > 1e-24))
      detail::reject("a frequency must be finite, and at least 1e-12 from 0", frequency);
    least = std::min(least, chords.back());
  }
  const detail::Rates rates(10 / std::sqrt(least), true, 1e-9);
  const std::vector<double> values = noise.values();
  std::vector<double> total(chords.size());
  for (const detail::NoiseTerm& term : noise.terms()) {
    detail::Team(execution).checkpoint();
    const std::vector<double> own = term.spectrum(values.data(), rates, step, chords);
    for (std::size_t j = 0; j < own.size(); ++j)
      total[j] += own[j] * std::pow(values[term.size], 2);
  }
  return total;
}

/// Of the values, averaged over each of these numbers of steps, which may be up to 1e8.
inline std::vector<double> allan_deviation(const Model& model, const std::vector<double>& taus,
                                           double step = 1, const Execution& execution = {}) {
  const detail::Noise noise = detail::complete_noise(model);
  // The running sum of the running sum of the variogram, at each tau and at twice it.
  std::map<std::size_t, double> sums{{1, 0}};
  for (const double tau : taus) {
    if (!(tau >= 1 && tau <= 1e8) || tau != std::floor(tau))
      detail::reject("a tau must be a whole number of steps from 1 to 1e8", tau);
    sums[static_cast<std::size_t>(tau)] = sums[2 * static_cast<std::size_t>(tau)] = 0;
  }
  const std::size_t longest = sums.rbegin()->first;
  const detail::Rates rates(static_cast<double>(longest), true, 1e-9);
  const detail::StateSpace space = detail::state_space(noise, noise.values(), rates, step, 1, true);
  // A stationary variogram is its variance less its covariance, and the variance is summed exactly.
  double rise = space.variance / 2;
  double variogram = rise;
  double once = 0;
  double twice = 0;
  std::size_t lag = 1;
  auto wanted = std::next(sums.begin());
  space.for_each_lag(longest - 1, [&](double covariance) {
    if (lag % 65536 == 0) detail::Team(execution).checkpoint();
    twice += once += space.is_of_steps ? variogram : -covariance;
    variogram += rise += covariance;
    if (++lag == wanted->first) (wanted++)->second = twice;
  });
  std::vector<double> deviations;
  deviations.reserve(taus.size());
  for (const double tau : taus) {
    const auto whole = static_cast<std::size_t>(tau);
    const double variance =
        sums[2 * whole] - 4 * sums[whole] + (space.is_of_steps ? 0 : tau * space.variance);
    deviations.push_back(std::sqrt(std::max(variance, 0.0)) / tau);
  }
  return deviations;
}

}

}
}

#endif
