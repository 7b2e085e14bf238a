// The mean squared displacement of a pool, beside that of its fit.
#ifndef FGNFAST_DETAIL_POOLED_DISPLACEMENTS_HPP
#define FGNFAST_DETAIL_POOLED_DISPLACEMENTS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/line_fit.hpp>
#include <fgnfast/detail/pooled/scale_spread.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class DisplacementSums {
 public:
  /// `drift` is that of PoolWhitener.
  DisplacementSums(const Members& members, const Setting& setting, const PoolState& state,
                   const std::vector<double>& drift)
      : setting_(setting), state_(state) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      lay_out(members[i], drift);
      for (std::size_t apart = 1; apart < times_.size(); apart += 1 + apart / 12)
        add_pairs(apart, members[i].steps.lengths == nullptr, state.variances[i]);
    }
  }

  [[nodiscard]] Displacements means() const {
    Displacements found;
    for (const Bin& bin : bins_) {
      if (bin.pairs == 0) continue;
      const auto pairs = static_cast<double>(bin.pairs);
      const double lag = bin.lags / pairs;
      const double error = state_.error_variance * (setting_.is_noise() ? 2 : 1);
      const double square = setting_.scale * setting_.scale;
      found.lag.push_back(lag * setting_.frame);
      found.measured.push_back(bin.squares / pairs / static_cast<double>(setting_.axes) * square);
      found.fitted.push_back((bin.variances / pairs * unit_change(lag) + error) * square);
      found.pairs.push_back(bin.pairs);
    }
    return found;
  }

  /// Whether the measured curve gains on the fitted one, beyond the first lags, which the fit
  /// follows.
  [[nodiscard]] static bool bends_up(const Displacements& found) {
    LineFit line;
    for (std::size_t k = std::min<std::size_t>(found.lag.size() / 3, 3); k < found.lag.size();
         ++k) {
      line.add(std::log(found.lag[k] / found.lag[0]), found.measured[k] / found.fitted[k],
               static_cast<double>(found.pairs[k]));
    }
    return line.slope() > 0;
  }

 private:
  struct Bin {
    std::size_t pairs = 0;
    double lags = 0;
    double squares = 0;
    double variances = 0;
  };

  /// The mean square change of a process whose usual increment has the variance 1.
  [[nodiscard]] double unit_change(double lag) const {
    const auto of_path = [this](double length) {
      return exposed_variance(state_.hurst, setting_.options.exposure, length);
    };
    if (!setting_.is_noise()) return of_path(lag) / of_path(setting_.usual_length);
    return 2 - (of_path(lag + 1) - 2 * of_path(lag) + of_path(lag - 1)) / of_path(1);
  }

  void lay_out(const Member& member, const std::vector<double>& drift) {
    const bool is_noise = setting_.is_noise();
    const std::size_t axes = member.axes;
    times_.assign(is_noise ? 0 : 1, 0.0);
    values_.assign(is_noise ? 0 : axes, 0.0);
    double time = 0;
    for (std::size_t i = 0; i < member.count(); ++i) {
      const double length = member.column(0)[i];
      time += member.elapsed(i);
      times_.push_back(time);
      for (std::size_t a = 0; a < axes; ++a) {
        values_.push_back(member.axis(a)[i] +
                          (is_noise ? 0 : values_[i * axes + a] - drift[a] * length));
      }
    }
  }

  /// Of the points that are so many places apart.
  void add_pairs(std::size_t apart, bool is_even, double variance) {
    const std::size_t axes = setting_.axes;
    const std::size_t at_once = is_even ? times_.size() - apart : 1;
    for (std::size_t t = apart; t < times_.size(); t += at_once) {
      const double lag = times_[t] - times_[t - apart];
      const auto index = static_cast<std::size_t>(std::max(8 * std::log2(lag), 0.0));
      if (index >= bins_.size()) bins_.resize(index + 1);
      double squares = 0;
      for (std::size_t k = t * axes; k < (t + at_once) * axes; ++k)
        squares += std::pow(values_[k] - values_[k - apart * axes], 2);
      Bin& bin = bins_[index];
      bin.pairs += at_once;
      bin.lags += lag * static_cast<double>(at_once);
      bin.squares += squares;
      bin.variances += variance * static_cast<double>(at_once);
    }
  }

  const Setting& setting_;
  const PoolState& state_;
  /// Eight to an octave of lags.
  std::vector<Bin> bins_;
  std::vector<double> times_;
  std::vector<double> values_;
};

}
}
}

#endif
