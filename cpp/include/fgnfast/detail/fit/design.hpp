// The level, trend, cycles, shifts and regressors of a record, as orthonormal columns.
//
// The last column is what least squares leaves of the series, in a unit that makes its steps
// about 1.
#ifndef FGNFAST_DETAIL_FIT_DESIGN_HPP
#define FGNFAST_DETAIL_FIT_DESIGN_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/fit/spacing.hpp>
#include <fgnfast/detail/likelihood/cholesky.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline std::size_t coefficient_count(const FitOptions& options) {
  return 1 + options.trend + 2 * options.cycles.size() + options.shifts.size() +
         options.regressors.size();
}

/// Throws std::invalid_argument for what is wrong whatever the n values are.
inline void check_design(std::size_t n, const FitOptions& options, const Grid& grid) {
  const auto require_length = [n](const std::vector<double>& given, const std::string& name) {
    if (given.size() != n)
      reject(name + " must have a value for each of the " + std::to_string(n) + " points",
             static_cast<double>(given.size()));
  };
  if (!options.times.empty()) require_length(options.times, "times");
  if (!options.schedule.empty()) require_length(options.schedule, "schedule");
  if (!options.errors.empty()) require_length(options.errors, "errors");
  for (const std::vector<double>& regressor : options.regressors)
    require_length(regressor, "a regressor");
  const std::size_t names = options.regressor_names.size();
  if (names > 0 && names != options.regressors.size())
    reject("regressor_names must have a name for each regressor", static_cast<double>(names));
  if (options.trend > max_trend)
    reject("trend must be at most 5", static_cast<double>(options.trend));
  const std::size_t columns = coefficient_count(options);
  if (columns > max_coefficients)
    reject("the level, trend, cycles, shifts and regressors may have 63 coefficients in all",
           static_cast<double>(columns));
  for (const double period : options.cycles) {
    if (period == 2 * grid.step())
      throw std::invalid_argument(
          "a cycle of two steps has no phase: give 1, -1, 1, ... as a regressor");
    if (!(period > 2 * grid.step()) || std::isinf(period))
      reject("the period of a cycle must be finite, and longer than two steps of " +
                 as_text(grid.step(), 6),
             period);
  }
}

class Design {
 public:
  /// Of the values of x that are in `rows`. Throws std::invalid_argument if they cannot be fitted.
  Design(const double* x, const double* errors, const std::vector<std::size_t>& rows,
         const FitOptions& options, const Grid& grid, Team team)
      : count_(rows.size()),
        first_cycle_(1 + options.trend),
        cycles_(options.cycles.size()),
        team_(team) {
    const auto column = [&](const auto& value_in) {
      std::vector<double> values(count_);
      for (std::size_t k = 0; k < count_; ++k) values[k] = value_in(rows[k]);
      return values;
    };
    const auto since = [&](std::size_t row) { return grid.time(row) - grid.time(0); };
    add("level", std::vector(count_, 1.0));
    for (std::size_t power = 1; power <= options.trend; ++power) {
      add(power == 1 ? "trend" : "trend" + std::to_string(power), column([&](std::size_t row) {
            return power == 1 ? since(row) : std::pow(since(row), power);
          }));
    }
    for (std::size_t k = 0; k < cycles_; ++k)
      add_cycle("cycle" + std::to_string(k + 1),
                column([&](std::size_t row) { return 2 * since(row) / options.cycles[k]; }));
    std::vector<std::size_t> starts;
    for (const double shift : options.shifts) {
      const std::string name = "shift" + std::to_string(starts.size() + 1);
      std::vector<double> holds =
          column([&](std::size_t row) { return grid.time(row) >= shift ? 1.0 : 0.0; });
      starts.push_back(checked_start(name, holds, starts));
      add(name, std::move(holds));
    }
    for (std::size_t k = 0; k < options.regressors.size(); ++k) {
      const std::string name = options.regressor_names.empty() ? "regressor" + std::to_string(k + 1)
                                                               : options.regressor_names[k];
      add(name,
          column([&](std::size_t row) { return finite(options.regressors[k][row], name, row); }));
    }
    add_series(column([&](std::size_t row) { return x[row]; }));
    if (errors == nullptr) return;
    error_variances_ = column([&](std::size_t row) {
      if (errors[row] < 0) reject("errors must not be negative", errors[row]);
      return std::pow(finite(errors[row], "errors", row) / unit_, 2);
    });
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  /// Of each coefficient. A cycle has two, for its cosine and its sine.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool is_cosine(std::size_t j) const {
    return j >= first_cycle_ && j < first_cycle_ + 2 * cycles_ && (j - first_cycle_) % 2 == 0;
  }
  [[nodiscard]] const std::vector<std::vector<double>>& columns() const { return columns_; }
  [[nodiscard]] double unit() const { return unit_; }
  /// In that unit. Empty if there are none.
  [[nodiscard]] const std::vector<double>& error_variances() const { return error_variances_; }

  /// A sum of coefficients, each times its weight, is offset + scale * weights . (the coefficients
  /// of the last column on the others).
  struct Reading {
    std::vector<double> weights;
    double offset;
    double scale;
  };

  [[nodiscard]] Reading reading(std::vector<double> weights) const {
    const double of_level = weights[0];
    double largest = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) {
      weights[j] = (weights[j] - (j == 0 ? 0 : of_level * origins_[j])) / sizes_[j];
      largest = std::max(largest, std::abs(weights[j]));
    }
    for (double& weight : weights) weight /= largest;
    weights = factor_.forward(weights);
    double offset = 0;
    for (std::size_t j = 0; j < weights.size(); ++j)
      offset += weights[j] * factor_(weights.size(), j);
    return {weights, of_level * origins_.back() + offset * largest * sizes_.back(),
            unit_ * largest};
  }

  /// What these coefficients of the last column on the others leave of the series, in its own unit.
  [[nodiscard]] std::vector<double> noise(const std::vector<double>& coefficients) const {
    std::vector<double> rest = columns_.back();
    for (std::size_t j = 0; j < coefficients.size(); ++j)
      for (std::size_t k = 0; k < count_; ++k) rest[k] -= coefficients[j] * columns_[j][k];
    for (double& value : rest) value *= unit_;
    return rest;
  }

 private:
  using Values = Pack<double>;

  static double finite(double value, const std::string& name, std::size_t row) {
    if (!std::isfinite(value))
      throw std::invalid_argument(name + " is not finite at index " + std::to_string(row) +
                                  ", where x has a value: make that NaN, and it is a gap");
    return value;
  }

  static std::size_t checked_start(const std::string& name, const std::vector<double>& holds,
                                   const std::vector<std::size_t>& earlier) {
    const auto start =
        static_cast<std::size_t>(std::find(holds.begin(), holds.end(), 1.0) - holds.begin());
    if (start == 0 || start == holds.size())
      throw std::invalid_argument(name + " lies outside the record: no value comes " +
                                  (start == 0 ? "before it" : "at or after it"));
    const auto twin = std::find(earlier.begin(), earlier.end(), start);
    if (twin != earlier.end())
      throw std::invalid_argument(
          "shift" + std::to_string(twin - earlier.begin() + 1) + " and " + name +
          " have no value between them, so only their sum can be fitted: keep one");
    return start;
  }

  [[nodiscard]] double dot(const std::vector<double>& a, const std::vector<double>& b) const {
    Values sum(0.0);
    for (std::size_t k = 0; k < count_; k += Values::size)
      sum = fma(Values::load(&a[k], count_ - k), Values::load(&b[k], count_ - k), sum);
    return sum.sum();
  }

  /// Takes the earlier columns out of this one, twice for its digits. Returns whether more than
  /// rounding is left: `least` of its variation, and more than the last digits of its level.
  bool orthogonalise(std::vector<double>& values, double least) {
    const std::size_t j = columns_.size();
    const double origin = j == 0 ? 0 : values[0];
    double size = 0;
    for (double& value : values) size = std::max(size, std::abs(value -= origin));
    if (std::isinf(size))
      refuse_x("or one of its columns is so large that it overflows: rescale it");
    origins_.push_back(origin);
    sizes_.push_back(size);
    if (size < 1e-300) return false;
    for (double& value : values) value *= 1 / size;
    factor_.grow();
    for (std::size_t i = 0; i < 2 * j; ++i) {
      team_.checkpoint();
      const double* const earlier = columns_[i % j].data();
      const double share = dot(values, columns_[i % j]);
      for (std::size_t k = 0; k < count_; ++k) values[k] -= share * earlier[k];
      factor_(j, i % j) += share;
    }
    factor_(j, j) = std::sqrt(dot(values, values));
    return factor_(j, j) >
           std::sqrt(static_cast<double>(count_)) * (least + 2e-16 * std::abs(origin) / size);
  }

  void add(const std::string& name, std::vector<double> values) {
    const std::size_t j = columns_.size();
    if (!orthogonalise(values, 1e-8)) {
      std::vector<std::string> others;
      const std::vector<double> shares =
          factor_.size() > j ? factor_.regression_of(j) : std::vector<double>(j);
      for (std::size_t i = 1; i < j; ++i)
        if (std::abs(shares[i]) > 1e-4 && (others.empty() || others.back() != names_[i]))
          others.push_back(names_[i]);
      if (others.empty()) others.emplace_back("level");
      throw std::invalid_argument(name + " is collinear with " +
                                  listed(others, [](const std::string& own) { return own; }) +
                                  ", so their coefficients cannot be told apart");
    }
    for (double& value : values) value *= 1 / factor_(j, j);
    names_.push_back(name);
    columns_.push_back(std::move(values));
  }

  void add_cycle(const std::string& name, std::vector<double> half_turns) {
    std::vector<double> sines(count_);
    for (std::size_t k = 0; k < count_; k += Values::size) {
      const auto wave = called::polar(Values(1.0), Values::load(&half_turns[k], count_ - k));
      wave.real.store(&half_turns[k], count_ - k);
      wave.imag.store(&sines[k], count_ - k);
    }
    add(name, std::move(half_turns));
    add(name, std::move(sines));
  }

  void add_series(std::vector<double> values) {
    if (!orthogonalise(values, 1e-15))
      refuse_x(sizes_.back() == 0 ? "is constant"
                                  : "is explained exactly by its trend, cycles, shifts and "
                                    "regressors, so it has no noise to fit");
    double squares = 0;
    for (std::size_t k = 1; k < count_; ++k) squares += std::pow(values[k] - values[k - 1], 2);
    const double step = std::sqrt(squares / static_cast<double>(count_));
    for (double& value : values) value *= 1 / step;
    unit_ = step * sizes_.back();
    if (!(unit_ > 1e-140 && unit_ < 1e140))
      refuse_x("varies by more than 1e140 or less than 1e-140: rescale it");
    columns_.push_back(std::move(values));
  }

  std::size_t count_;
  std::size_t first_cycle_;
  std::size_t cycles_;
  Team team_;
  std::vector<std::string> names_;
  std::vector<std::vector<double>> columns_;
  /// A given column, less its origin and over its size, is its row of `factor_` times the columns.
  std::vector<double> origins_;
  std::vector<double> sizes_;
  Triangle factor_;
  double unit_ = 1;
  std::vector<double> error_variances_;
};

}
}
}

#endif
