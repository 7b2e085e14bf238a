// A Model that has been checked, with the parameters of all its terms in one list.
#ifndef FGNFAST_DETAIL_MODEL_NOISE_HPP
#define FGNFAST_DETAIL_MODEL_NOISE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/arma.hpp>
#include <fgnfast/detail/model/lag_polynomial.hpp>
#include <fgnfast/detail/model/terms/fgn.hpp>
#include <fgnfast/detail/model/terms/fou.hpp>
#include <fgnfast/detail/model/terms/power_law.hpp>
#include <fgnfast/detail/model/terms/white.hpp>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/model.hpp>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline const std::vector<Family>& families() {
  static const std::vector<Family> all{white_family(), power_law_family(), fgn_family(),
                                       fbm_family(),   fou_family(),       farima_family()};
  return all;
}

/// "a, b and c"
template <class Items, class Name>
std::string listed(const Items& items, const Name& name_of) {
  std::string text;
  for (std::size_t k = 0; k < items.size(); ++k)
    text += (k == 0 ? "" : k + 1 < items.size() ? ", " : " and ") + std::string(name_of(items[k]));
  return text;
}

inline const Family& family_named(const std::string& name) {
  for (const Family& family : families())
    if (family.name == name) return family;
  throw std::invalid_argument("there is no term '" + name + "': the terms are " +
                              listed(families(), [](const Family& own) { return own.name; }) +
                              ". ARMA is farima(p, q, d=0), and ARIMA has d=1");
}

struct NoiseParameter : Argument {
  /// Such as "powerlaw2.std".
  std::string label;
  std::size_t term;
  /// NaN if it is to be fitted.
  double value;
};

/// A run of parameters that are the coefficients of one factor of an ARMA filter.
struct FilterFactor {
  Role role;
  std::size_t first;
  std::size_t order;
  std::size_t period;
};

struct NoiseTerm {
  const Family* family;
  /// The places of its parameters, and of its size among them.
  std::size_t first;
  std::size_t end;
  std::size_t size;
  std::vector<FilterFactor> factors;

  [[nodiscard]] LagPolynomial filter(Role role, const double* values) const {
    LagPolynomial whole{1};
    for (const FilterFactor& factor : factors) {
      if (factor.role != role) continue;
      LagPolynomial own(1 + factor.order * factor.period);
      own[0] = 1;
      for (std::size_t k = 0; k < factor.order; ++k)
        own[(k + 1) * factor.period] = (role == Role::ar ? -1 : 1) * values[factor.first + k];
      whole = product(whole, own);
    }
    return whole;
  }

  /// At a size of 1, of every `stride`-th value. The filter takes no account of the stride.
  /// A `damping` below 1 blurs its peaks and notches, as a record of 1 / (1 - damping) values does.
  [[nodiscard]] std::vector<double> spectrum(const double* values, const Rates& rates, double step,
                                             const std::vector<double>& chords, double stride = 1,
                                             double damping = 1) const {
    Variogram variogram(rates);
    const double scale = family->describe(values + first, step, variogram);
    std::vector<double> power(chords.size());
    variogram.add_spectrum(chords.data(), chords.size(), stride, power.data());
    // Rounding must not make a spectrum that vanishes negative.
    for (double& own : power) own = scale * std::max(own, 1e-14 * variogram.at_one);
    if (factors.empty()) return power;
    const LagPolynomial ar = filter(Role::ar, values);
    const LagPolynomial ma = filter(Role::ma, values);
    for (std::size_t j = 0; j < chords.size(); ++j) {
      const std::complex<double> z(1 - chords[j] / 2, std::sqrt(chords[j] * (4 - chords[j])) / 2);
      power[j] *= std::norm(value_at(ma, damping * z)) / std::norm(value_at(ar, damping * z));
    }
    return power;
  }
};

class Noise {
 public:
  static constexpr std::size_t max_terms = 6;
  static constexpr std::size_t max_order = 10;
  /// Of the filters of all terms together.
  static constexpr std::size_t max_lags = 400;

  /// Throws std::invalid_argument for what is no model.
  explicit Noise(const Model& model) : model_(model) {
    if (model.terms.empty() || model.terms.size() > max_terms)
      reject("a model must have from 1 to 6 terms", static_cast<double>(model.terms.size()));
    for (Term& term : model_.terms) add(term);
    std::array<std::size_t, 2> lags{};
    for (const NoiseTerm& term : terms_)
      for (const FilterFactor& own : term.factors)
        lags.at(own.role == Role::ar ? 0 : 1) += own.order * own.period;
    if (const std::size_t longest = std::max(lags[0], lags[1]); longest > max_lags)
      reject("the AR or MA filters may reach back 400 steps in all", static_cast<double>(longest));
  }

  [[nodiscard]] const std::vector<NoiseTerm>& terms() const { return terms_; }
  [[nodiscard]] const std::vector<NoiseParameter>& parameters() const { return parameters_; }

  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> given;
    given.reserve(parameters_.size());
    for (const NoiseParameter& parameter : parameters_) given.push_back(parameter.value);
    return given;
  }

  /// The places of the parameters that are to be fitted.
  [[nodiscard]] std::vector<std::size_t> unknowns() const {
    std::vector<std::size_t> places;
    for (std::size_t k = 0; k < parameters_.size(); ++k)
      if (std::isnan(parameters_[k].value)) places.push_back(k);
    return places;
  }

  [[nodiscard]] std::string labels(const std::vector<std::size_t>& places) const {
    return listed(places, [&](std::size_t k) { return parameters_[k].label; });
  }

  /// The first term that is only defined on a grid, or null.
  [[nodiscard]] const Family* grid_term() const {
    for (const NoiseTerm& term : terms_)
      if (term.family->needs_grid) return term.family;
    return nullptr;
  }

  /// With these values, and with each order stated.
  [[nodiscard]] Model model(const std::vector<double>& values) const {
    Model filled = model_;
    for (const NoiseParameter& own : parameters_)
      filled.terms[own.term].arguments.erase(std::string(own.name));
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (std::isnan(values[k])) continue;
      filled.terms[parameters_[k].term].arguments[std::string(parameters_[k].name)].push_back(
          values[k]);
    }
    return filled;
  }

 private:
  static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

  void add(Term& term) {
    const Family& family = family_named(term.name);
    const auto earlier = std::count_if(terms_.begin(), terms_.end(),
                                       [&](const NoiseTerm& own) { return own.family == &family; });
    const std::string prefix = term.name + (earlier == 0 ? "" : std::to_string(earlier + 1)) + ".";
    std::vector<std::string_view> names;
    terms_.push_back({&family, parameters_.size(), 0, 0, {}});
    for (const Argument& argument : family.arguments) {
      names.push_back(argument.name);
      if (argument.role == Role::size) terms_.back().size = parameters_.size();
      const std::string label = prefix + std::string(argument.name);
      const auto given = term.arguments.find(std::string(argument.name));
      const double usual = argument.role == Role::setting ? argument.low : unknown;
      parameters_.push_back(
          {argument, label, terms_.size() - 1,
           given == term.arguments.end() ? usual : checked(given->second, argument, label)});
    }
    if (family.is_filtered) names.insert(names.end(), {"order", "ar", "ma", "seasonal"});
    for (const auto& given : term.arguments) {
      if (std::find(names.begin(), names.end(), given.first) == names.end())
        throw std::invalid_argument(term.name + " has no argument '" + given.first +
                                    "': it takes " +
                                    listed(names, [](std::string_view own) { return own; }));
    }
    if (family.is_filtered) add_filter(term, prefix);
    terms_.back().end = parameters_.size();
  }

  static double checked(const std::vector<double>& given, const Argument& argument,
                        const std::string& label) {
    if (given.size() != 1) throw std::invalid_argument(label + " must be one number");
    const double value = given[0];
    const std::string limits = as_text(argument.low) + " and " + as_text(argument.high);
    if (argument.role == Role::size && !(value >= 0 && value < 1e150))
      reject(label + " must lie between 0 and 1e150", value);
    if (argument.role == Role::rate && !(value > 1e-100 && value < 1e100))
      reject(label + " must be positive, and between 1e-100 and 1e100", value);
    if (argument.role == Role::setting && !(value >= argument.low && value <= argument.high))
      reject(label + " must lie between " + limits, value);
    if (argument.role == Role::exponent && !(value > argument.low && value < argument.high))
      reject(label + " must lie strictly between " + limits, value);
    return value;
  }

  static std::size_t whole(double value, std::size_t low, std::size_t high,
                           const std::string& what) {
    if (!(value >= static_cast<double>(low) && value <= static_cast<double>(high)) ||
        value != std::floor(value))
      reject(what + " must be a whole number from " + std::to_string(low) + " to " +
                 std::to_string(high),
             value);
    return static_cast<std::size_t>(value);
  }

  /// Seasonal coefficients follow the others in `ar` and `ma`. Their number stands for an order of
  /// 0.
  void add_filter(Term& term, const std::string& prefix) {
    std::vector<double>& order = term.arguments.try_emplace("order", 2, 0.0).first->second;
    const auto found = term.arguments.find("seasonal");
    const std::vector<double> seasonal =
        found == term.arguments.end() ? std::vector{0.0, 0.0, 2.0} : found->second;
    if (order.size() != 2)
      throw std::invalid_argument("farima's order must be two numbers, (p, q); give d as d=...");
    if (seasonal.size() != 3)
      throw std::invalid_argument("seasonal must be three numbers, (P, Q, period)");
    const std::size_t period = whole(seasonal[2], 2, max_lags, "the seasonal period");
    for (const std::size_t side : {0U, 1U}) {
      const Argument argument = side == 0 ? Argument{"ar", Role::ar} : Argument{"ma", Role::ma};
      const std::string name(argument.name);
      const auto given = term.arguments.find(name);
      const bool is_given = given != term.arguments.end();
      if (is_given && order[side] == 0)
        order[side] = std::max(0.0, static_cast<double>(given->second.size()) - seasonal[side]);
      const std::size_t near = whole(order[side], 0, max_order, "an order");
      const std::size_t far = whole(seasonal[side], 0, max_order, "a seasonal order");
      const std::vector<double> values =
          is_given ? given->second : std::vector(near + far, unknown);
      if (values.size() != near + far)
        reject(prefix + name + " must hold as many numbers as its orders say, " +
                   std::to_string(near + far),
               static_cast<double>(values.size()));
      for (const double value : values)
        if (is_given && !(std::abs(value) < 1e30))
          reject(prefix + name + " must be finite and of moderate size", value);
      add_factor(argument, prefix + name, {values.data(), values.data() + near}, 1);
      add_factor(argument, std::string(prefix).append("s").append(name),
                 {values.data() + near, values.data() + near + far}, period);
      term.arguments.erase(name);
    }
  }

  void add_factor(const Argument& argument, const std::string& label,
                  const std::vector<double>& values, std::size_t period) {
    if (values.empty()) return;
    if (argument.role == Role::ar && !std::isnan(values[0]) && !decays_within(values, 1))
      throw std::invalid_argument(label +
                                  " is not stationary: 1 - ar1 z - ar2 z^2 - ... has a root on or "
                                  "inside the unit circle. For a unit root, give d=1");
    terms_.back().factors.push_back({argument.role, parameters_.size(), values.size(), period});
    for (std::size_t k = 0; k < values.size(); ++k) {
      // No coefficient of a stable filter passes its binomial one.
      const double bound = (k == 0 ? 1 : parameters_.back().high) *
                           static_cast<double>(values.size() - k) / static_cast<double>(k + 1);
      parameters_.push_back({{argument.name, argument.role, -bound, bound},
                             label + std::to_string(k + 1),
                             terms_.size() - 1,
                             values[k]});
    }
  }

  Model model_;
  std::vector<NoiseTerm> terms_;
  std::vector<NoiseParameter> parameters_;
};

}
}
}

#endif
