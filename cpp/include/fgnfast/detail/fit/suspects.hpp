// Faults that the noise absorbs so well that no single residual shows them: a shift within a gap,
// a period that is a little off, and an outlier at the very start.
//
// Each is one more column of the regression, and is tested by its coefficient.
#ifndef FGNFAST_DETAIL_FIT_SUSPECTS_HPP
#define FGNFAST_DETAIL_FIT_SUSPECTS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/fit/residual_checks.hpp>
#include <fgnfast/detail/fit/surprises.hpp>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Suspects {
 public:
  Suspects(const Design& design, const Spacing& spacing, Team team)
      : design_(design), spacing_(spacing), team_(team) {}

  /// Equipment is changed, and so is the level, in the longest outages.
  void add_gaps() {
    constexpr std::size_t most = 8;
    std::vector<std::pair<double, std::size_t>> gaps;
    for (std::size_t t = 1; t < spacing_.lengths.size(); ++t)
      if (spacing_.lengths[t] > 5 * spacing_.usual) gaps.emplace_back(-spacing_.lengths[t], t);
    std::sort(gaps.begin(), gaps.end());
    gaps.resize(std::min(gaps.size(), most));
    for (const auto& gap : gaps)
      add(Kind::jump, gap.second, 0.005 / static_cast<double>(gaps.size()),
          [start = gap.second](std::size_t t) { return t >= start ? 1.0 : 0.0; });
  }

  /// Its echo is unlike that of a later one, since the filter has not settled.
  void add_first_value(const std::vector<double>& residuals) {
    if (std::abs(residuals[0]) + std::abs(residuals[1]) > 3)
      add(Kind::outlier, 0, 0.005 / static_cast<double>(design_.count()),
          [](std::size_t t) { return t == 0 ? 1.0 : 0.0; });
  }

  /// The column is the slope of each cycle that is seen, along its frequency.
  template <class Since>
  void add_periods(const ModelFit& fit, const std::vector<double>& periods, const Since& since) {
    periods_ = periods;
    for (std::size_t k = 0; k < periods.size(); ++k) {
      const std::string name = "cycle" + std::to_string(k + 1);
      const FittedParameter& amplitude = fit[name + ".amplitude"];
      const double phase = fit[name + ".phase"].value;
      if (amplitude.status == FittedParameter::Status::unseen) continue;
      add(Kind::period, k, 0.01 / (ResidualChecks::tests * static_cast<double>(periods.size())),
          [&, size = -2 * pi * amplitude.value / design_.unit()](std::size_t t) {
            return size * since(t) * std::sin(2 * pi * since(t) / periods[k] - phase);
          });
    }
  }

  /// Adds those that are guilty to the misfit, and seeks its other surprises again without them.
  void judge(const StateSpace& space, Misfit& misfit) {
    if (all_.empty()) return;
    Columns columns = columns_of(design_, spacing_);
    for (const Suspect& own : all_) columns.values.push_back(own.column.data());
    products_ = KalmanFilter({&space}, columns).run(team_)[0].products;
    const std::size_t series = design_.names().size();
    std::vector<std::size_t> taken(series);
    std::iota(taken.begin(), taken.end(), 0);
    while (convict_one(taken)) {
    }
    if (taken.size() == series) return;
    const std::vector<double> coefficients = factor_of(taken).regression_of(taken.size());
    std::vector<double> combination(columns.values.size());
    combination[series] = 1;
    for (std::size_t j = 0; j < taken.size(); ++j) combination[taken[j]] = -coefficients[j];
    std::vector<double> residuals(design_.count());
    KalmanFilter({&space}, columns).run(team_, {combination, residuals.data()});
    misfit.outliers.clear();
    misfit.jumps.clear();
    for (std::size_t j = taken.size(); j-- > series;)
      report(all_[taken[j] - series - 1], coefficients[j], misfit);
    find_surprises(residuals, spike_pattern(space, design_, spacing_, team_), misfit, team_);
  }

 private:
  enum class Kind : std::uint8_t { jump, outlier, period };

  struct Suspect {
    Kind kind;
    std::size_t place;
    /// The p-value below which it is guilty.
    double level;
    std::vector<double> column;
    double pvalue = 1;
  };

  template <class Value>
  void add(Kind kind, std::size_t place, double level, const Value& value_at) {
    std::vector<double> column(design_.count());
    for (std::size_t t = 0; t < column.size(); ++t) column[t] = value_at(t);
    all_.push_back({kind, place, level, std::move(column)});
  }

  /// Of these columns and then the series. It is empty if they are collinear.
  [[nodiscard]] Triangle factor_of(std::vector<std::size_t> places) const {
    places.push_back(design_.names().size());
    Triangle some(places.size());
    for (std::size_t i = 0; i < places.size(); ++i)
      for (std::size_t j = 0; j <= i; ++j) some(i, j) = products_(places[i], places[j]);
    return some.factor(1e-10) < places.size() ? Triangle() : some;
  }

  bool convict_one(std::vector<std::size_t>& taken) {
    std::pair<double, std::size_t> strongest{0, 0};
    const std::size_t last = taken.size();
    for (std::size_t k = 0; k < all_.size(); ++k) {
      taken.push_back(design_.names().size() + 1 + k);
      if (const Triangle factor = factor_of(taken); factor.size() > 0) {
        const double z = std::abs(factor(last + 1, last));
        all_[k].pvalue = 2 * normal_tail(z);
        if (all_[k].pvalue < all_[k].level) strongest = std::max(strongest, {z, taken.back()});
      }
      taken.pop_back();
    }
    if (strongest.first > 0) taken.push_back(strongest.second);
    return strongest.first > 0;
  }

  void report(const Suspect& own, double coefficient, Misfit& misfit) const {
    if (own.kind != Kind::period) {
      (own.kind == Kind::jump ? misfit.jumps : misfit.outliers).push_back(own.place);
      return;
    }
    misfit.pvalue = std::min(misfit.pvalue, 0.01 * own.pvalue / own.level);
    misfit.sign = Misfit::Sign::period;
    misfit.figure = 1 / (1 / periods_[own.place] + coefficient);
  }

  const Design& design_;
  const Spacing& spacing_;
  Team team_;
  std::vector<double> periods_;
  std::vector<Suspect> all_;
  Triangle products_;
};

}
}
}

#endif
