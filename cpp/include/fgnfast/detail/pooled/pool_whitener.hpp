// The sums that the likelihood of each member of a pool needs, for one H and one share of error.
#ifndef FGNFAST_DETAIL_POOLED_POOL_WHITENER_HPP
#define FGNFAST_DETAIL_POOLED_POOL_WHITENER_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/whitening.hpp>
#include <fgnfast/detail/pooled/pool.hpp>
#include <fgnfast/detail/pooled/shared_factor.hpp>
#include <memory>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class PoolWhitener {
 public:
  PoolWhitener(const Members& members, const Setting& setting, Team team)
      : members_(members),
        setting_(setting),
        factor_(shared_rows(members)),
        terms_(members.size()),
        products_(members.size() * setting.axes),
        drift_(setting.axes) {
    std::size_t work = 0;
    std::size_t total = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Member& member = members[i];
      span_ = std::max(span_, member.steps.span);
      if (i == 0 || work >= work_a_task) {
        starts_.push_back(i);
        work = 0;
      }
      const std::size_t own = member.count() * (factor_.serves(member) ? 1 : 16);
      work += own;
      total += own;
    }
    starts_.push_back(members.size());
    team_ = team.for_work(total);
    for (std::size_t k = 0; k < team_.size(); ++k) arrays_.emplace_back(new WhiteningArrays);
  }

  [[nodiscard]] const Members& members() const { return members_; }
  [[nodiscard]] const Setting& setting() const { return setting_; }
  [[nodiscard]] Team team() const { return team_; }
  [[nodiscard]] const std::vector<Terms>& terms() const { return terms_; }
  /// What is left of it after Setting::drift_taken.
  [[nodiscard]] const std::vector<double>& drift() const { return drift_; }
  /// What integrating over the drift adds to the deviance. With a shared scale it lacks the
  /// variance, which costs a degree of freedom for each axis.
  [[nodiscard]] double drift_deviance() const { return drift_deviance_; }
  /// Of the whitened column 0 and that axis, before any drift is taken out.
  [[nodiscard]] double product(std::size_t i, std::size_t axis) const {
    return products_[i * setting_.axes + axis];
  }

  void run(double hurst, double share) {
    const Modes modes(hurst, span_, setting_.seen(share));
    factor_.prepare(modes, *arrays_[0]);
    each_member([&](std::size_t i, std::size_t thread) {
      const Member& member = members_[i];
      terms_[i] = factor_.serves(member) ? factor_.apply(member, &products_[i * member.axes])
                                         : by_modes(i, modes, nullptr, thread);
    });
    take_means();
  }

  /// With a share for each member. It keeps what residuals() needs.
  void run_and_keep(double hurst, const std::vector<double>& shares) {
    if (places_.empty()) {
      places_.push_back(0);
      for (const Member& member : members_)
        places_.push_back(places_.back() + member.width() * member.count());
      white_.resize(places_.back());
    }
    each_member([&](std::size_t i, std::size_t thread) {
      const Modes modes(hurst, members_[i].steps.span, setting_.seen(shares[i]));
      terms_[i] = by_modes(i, modes, &white_[places_[i]], thread);
    });
    take_means();
  }

  /// One axis of a member, as values that are independent if the model is right. Those of noise
  /// are one fewer: each is less the mean of all before it (Brown, Durbin and Evans 1975).
  void residuals(std::size_t i, std::size_t axis, std::vector<double>& out) const {
    const std::size_t count = members_[i].count();
    const double* const level = &white_[places_[i]];
    const double* const values = level + (axis + 1) * count;
    out.clear();
    double squares = 0;
    double product = 0;
    for (std::size_t t = 0; t < count; ++t) {
      if (!setting_.is_noise()) {
        out.push_back(values[t] - drift_[axis] * level[t]);
      } else if (t > 0) {
        out.push_back((values[t] - level[t] * product / squares) /
                      std::sqrt(1 + level[t] * level[t] / squares));
      }
      squares += level[t] * level[t];
      product += level[t] * values[t];
    }
  }

 private:
  static constexpr std::size_t work_a_task = 4096;

  struct Sums {
    const Member& member;
    double* white;
    double* products;
    Terms terms = {};
    LogDeterminant log_determinant = {};

    FGNFAST_INLINE void add(const ColumnValues& innovations, double per_variance) {
      terms.level += innovations[0] * per_variance * innovations[0];
      for (std::size_t a = 0; a < member.axes; ++a) {
        terms.squares += innovations[a + 1] * per_variance * innovations[a + 1];
        products[a] += innovations[0] * per_variance * innovations[a + 1];
      }
      log_determinant.add(per_variance);
      if (white == nullptr) return;
      for (std::size_t c = 0; c < member.width(); ++c)
        white[c * member.count()] = innovations[c] * std::sqrt(per_variance);
      ++white;
    }
  };

  /// The factor costs as much as a few of its series by the modes.
  static std::size_t shared_rows(const Members& members) {
    std::size_t rows = 0;
    std::size_t served = 0;
    for (const Member& member : members) {
      if (member.steps.lengths != nullptr || member.count() > SharedFactor::most_rows) continue;
      rows = std::max(rows, member.count());
      ++served;
    }
    return served < 8 ? 0 : rows;
  }

  template <class Body>
  void each_member(const Body& body) {
    parallel_for(starts_.size() - 1, team_, [&](std::size_t task, std::size_t thread) {
      for (std::size_t i = starts_[task]; i < starts_[task + 1]; ++i) body(i, thread);
    });
  }

  Terms by_modes(std::size_t i, const Modes& modes, double* white, std::size_t thread) {
    Sums sums{members_[i], white, &products_[i * setting_.axes]};
    std::fill_n(sums.products, setting_.axes, 0.0);
    whiten(members_[i], modes, sums, *arrays_[thread], team_.member(thread));
    sums.terms.log_determinant = sums.log_determinant.value();
    return sums.terms;
  }

  void take_means() {
    const auto axes = static_cast<double>(setting_.axes);
    const bool is_noise = setting_.is_noise();
    if (setting_.options.drift) fit_drift();
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      Terms& own = terms_[i];
      own.freedom = axes * static_cast<double>(members_[i].count() - (is_noise ? 1 : 0));
      if (is_noise) own.log_determinant += std::log(own.level);
      own.log_determinant *= axes;
      if (is_noise || setting_.options.drift) own.squares = squares_left(i);
      own.squares = std::max(own.squares, 1e-200);
    }
  }

  [[nodiscard]] double squares_left(std::size_t i) const {
    const Terms& own = terms_[i];
    double squares = own.squares;
    for (std::size_t a = 0; a < setting_.axes; ++a) {
      const double mean = setting_.is_noise() ? product(i, a) / own.level : drift_[a];
      squares -= mean * (2 * product(i, a) - mean * own.level);
    }
    return std::max(squares, 1e-14 * own.squares + 1e-200);
  }

  /// With own scales the weights depend on the drift, and a few rounds settle both.
  void fit_drift() {
    const bool has_weights = setting_.options.own_scales;
    std::fill(drift_.begin(), drift_.end(), 0.0);
    for (int round = 0; round < (has_weights ? 4 : 1); ++round) {
      ColumnValues sums{};
      double information = 0;
      for (std::size_t i = 0; i < terms_.size(); ++i) {
        const double weight =
            has_weights ? static_cast<double>(members_[i].count()) / squares_left(i) : 1;
        information += weight * terms_[i].level;
        for (std::size_t a = 0; a < setting_.axes; ++a) sums[a] += weight * product(i, a);
      }
      for (std::size_t a = 0; a < setting_.axes; ++a) drift_[a] = sums[a] / information;
      drift_deviance_ = static_cast<double>(setting_.axes) * std::log(information);
    }
  }

  const Members& members_;
  const Setting& setting_;
  SharedFactor factor_;
  double span_ = 0;
  Team team_;
  /// The first member of each task, and their number.
  std::vector<std::size_t> starts_;
  std::vector<std::unique_ptr<WhiteningArrays>> arrays_;
  std::vector<Terms> terms_;
  std::vector<double> products_;
  std::vector<double> drift_;
  double drift_deviance_ = 0;
  std::vector<std::size_t> places_;
  std::vector<double> white_;
};

}
}
}

#endif
