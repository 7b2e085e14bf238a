// The Kalman filter, with a set of parameters in each lane.
//
// It is in covariance form: `known` is the covariance of the predicted state, and needs no driving
// noise, so weights may have either sign. With T the transition and r what is read from the state,
//
//   variance = V - r' known r        gain = writes - T known r
//   state <- T state + gain innovation / variance
//   known <- T known T' + gain gain' / variance.
//
// For a whole series each change of `known` has rank one, and Chandrasekhar's recursion follows
// only that. A gap in a process of steps leaves a "pending" sum of the steps that were not seen.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_KALMAN_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_KALMAN_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/cholesky.hpp>
#include <fgnfast/detail/likelihood/state_space.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// What is filtered: some columns, which have the same gaps.
struct Columns {
  std::size_t count = 0;
  std::vector<const double*> values;
  /// The steps from the value before. Null if they are all 1.
  const double* lengths = nullptr;
  bool is_on_grid = true;
  /// The variance of each value's own error. Null if there is none.
  const double* errors = nullptr;
};

/// Of one set of parameters.
struct Whitened {
  /// Of the covariance matrix. NaN if that is not positive definite.
  double log_determinant = 0;
  /// The sums of products of the columns' standardised innovations.
  Triangle products;
};

/// Asks for the standardised innovations of one combination of the columns, in the first lane.
struct InnovationRequest {
  std::vector<double> combination;
  double* out = nullptr;
  /// If it is not null, the first column is made as it is read, so that these are its innovations.
  const double* given = nullptr;
  double* made = nullptr;
};

class KalmanFilter {
 public:
  using Lanes = Pack<double, 1>;

  /// At most Lanes::size sets, with one number of lags. At uneven times they must be of one form
  /// too.
  KalmanFilter(const std::vector<const StateSpace*>& sets, const Columns& columns)
      : columns_(columns),
        width_(columns.values.size()),
        lags_(sets[0]->nearest.size()),
        sets_(sets.size()) {
    const auto gathered = [&](const auto& member) {
      std::array<double, Lanes::size> each;
      for (std::size_t lane = 0; lane < each.size(); ++lane)
        each[lane] = member(*sets[std::min(lane, sets_ - 1)]);
      return Lanes::load(each.data());
    };
    of_steps_ = gathered([](const StateSpace& set) { return set.is_of_steps ? 1.0 : 0.0; });
    is_of_steps_ = of_steps_.sum() > 0;
    for (const StateSpace* set : sets) modes_ = std::max(modes_, set->modes.size());
    modes_ += modes_ % 2;
    size_ = modes_ + lags_;
    for (std::size_t m = 0; m < modes_; ++m) {
      const auto mode = [m](const StateSpace& set) {
        return m < set.modes.size() ? set.modes[m] : Mode{1, 0, 1, 0};
      };
      rates_.push_back(gathered([&](const StateSpace& set) { return mode(set).rate; }));
      carries_.push_back(gathered([&](const StateSpace& set) { return mode(set).decay; }));
      writes_.push_back(gathered([&](const StateSpace& set) { return mode(set).weight; }));
    }
    weights_ = writes_;
    for (std::size_t k = 0; k < lags_; ++k)
      writes_.push_back(gathered([k](const StateSpace& set) { return set.nearest[k]; }));
    for (std::size_t j = 1; j < sets[0]->ar.size(); ++j) {
      const Lanes coefficient = gathered([j](const StateSpace& set) { return -set.ar[j]; });
      if (abs(coefficient).sum() != 0) ar_.push_back({size_ - j, coefficient});
    }
    variance_ = gathered([](const StateSpace& set) { return set.variance; });
    walk_ = gathered([](const StateSpace& set) { return set.walk; });
    gain_ = writes_;
    states_.assign(width_ * size_, 0.0);
    for (auto* each : {&sums_, &innovations_, &amounts_, &pending_}) each->assign(width_, 0.0);
    held_.assign(width_ * held_rows, 0.0);
    precisions_.fill(0.0);
    products_.assign(Triangle::place(width_, 0), 0.0);
  }

  /// A result for each set.
  std::vector<Whitened> run(Team team, const InnovationRequest& request = {}) {
    const bool is_whole = columns_.lengths == nullptr && columns_.errors == nullptr;
    is_whole ? run_whole(team, request) : run_any(team, request);
    take_held_rows();
    std::vector<Whitened> results(sets_, {0, Triangle(width_)});
    const auto scatter = [&](Lanes values, const auto& member) {
      std::array<double, Lanes::size> each;
      values.store(each.data());
      for (std::size_t lane = 0; lane < sets_; ++lane) member(results[lane]) = each[lane];
    };
    scatter(where_less(0.0, least_variance_, log_determinant_, std::nan("")),
            [](Whitened& own) -> double& { return own.log_determinant; });
    for (std::size_t i = 0; i < width_; ++i)
      for (std::size_t j = 0; j <= i; ++j)
        scatter(products_[Triangle::place(i, j)],
                [=](Whitened& own) -> double& { return own.products(i, j); });
    return results;
  }

 private:
  struct Tap {
    std::size_t place;
    Lanes coefficient;
  };
  using Vectors = std::vector<Lanes>;

  /// Steps between checkpoints. What has decayed is then set to 0, since subnormal numbers are
  /// slow.
  static constexpr std::size_t run_length = 256;

  static constexpr std::size_t held_rows = 8;

  static void flush(Vectors& values) {
    for (Lanes& value : values) value = where_less(abs(value), 1e-80, 0.0, value);
  }

  /// r' v, given the sum of v's modes.
  [[nodiscard]] FGNFAST_INLINE Lanes read(const Lanes* v, Lanes sum) const {
    return lags_ == 0 ? sum : v[modes_];
  }

  /// The lags of T v, in place.
  FGNFAST_INLINE void carry_lags(Lanes* v, Lanes sum) const {
    if (lags_ == 0) return;
    for (const Tap& tap : ar_) sum = fma(tap.coefficient, v[tap.place], sum);
    for (std::size_t k = modes_; k + 1 < size_; ++k) v[k] = v[k + 1];
    v[size_ - 1] = sum;
  }

  /// v <- T v
  FGNFAST_INLINE void carry(Lanes* v) const {
    Lanes sum(0.0);
    for (std::size_t m = 0; m < modes_; ++m) {
      sum = sum + v[m];
      v[m] = v[m] * carries_[m];
    }
    carry_lags(v, sum);
  }

  /// state <- T state + amount gain, for N columns, which share the loads.
  template <std::size_t N>
  FGNFAST_INLINE void advance(std::size_t first) {
    const std::size_t size = size_;
    const std::size_t modes = modes_;
    Lanes* const states = states_.data() + first * size;
    const Lanes* const carries = carries_.data();
    const Lanes* const gain = gain_.data();
    std::array<Lanes, N> amount;
    std::array<Lanes, N> sum;
    FGNFAST_UNROLL
    for (std::size_t c = 0; c < N; ++c) {
      amount[c] = amounts_[first + c];
      sum[c] = 0.0;
      carry_lags(states + c * size, sums_[first + c]);
      for (std::size_t k = modes; k < size; ++k)
        states[c * size + k] = fma(amount[c], gain[k], states[c * size + k]);
    }
    for (std::size_t m = 0; m < modes; ++m) {
      const Lanes kept = carries[m];
      const Lanes taken = gain[m];
      FGNFAST_UNROLL
      for (std::size_t c = 0; c < N; ++c) {
        const Lanes next = fma(amount[c], taken, states[c * size + m] * kept);
        states[c * size + m] = next;
        sum[c] = sum[c] + next;
      }
    }
    FGNFAST_UNROLL
    for (std::size_t c = 0; c < N; ++c) sums_[first + c] = sum[c];
  }

  FGNFAST_INLINE void advance_columns() {
    std::size_t c = 0;
    for (; c + 5 <= width_ && c + 6 != width_; c += 5) advance<5>(c);
    for (; c + 4 <= width_ && c + 6 != width_; c += 4) advance<4>(c);
    for (; c + 3 <= width_; c += 3) advance<3>(c);
    for (; c + 2 <= width_; c += 2) advance<2>(c);
    if (c < width_) advance<1>(c);
  }

  [[nodiscard]] FGNFAST_INLINE Lanes predicted(std::size_t c) const {
    return pending_[c] + read(states_.data() + c * size_, sums_[c]);
  }

  /// Takes row t, whose innovations have this variance and precision.
  FGNFAST_INLINE void observe(std::size_t t, Lanes variance, Lanes precision,
                              const InnovationRequest& request) {
    Lanes* const held = held_.data() + t % held_rows;
    Lanes* const innovations = innovations_.data();
    const bool takes_step = is_of_steps_ && t > 0;
    if (request.given != nullptr)
      request.made[t] = (takes_step ? request.made[t - 1] : 0) + predicted(0).first() +
                        request.given[t] * std::sqrt(variance.first());
    for (std::size_t c = 0, width = width_; c < width; ++c) {
      const double* const values = columns_.values[c];
      innovations[c] =
          (takes_step ? fma(of_steps_, -values[t - 1], values[t]) : values[t]) - predicted(c);
      amounts_[c] = innovations[c] * precision;
      held[c * held_rows] = innovations[c];
    }
    precisions_[t % held_rows] = precision;
    least_variance_ = min(variance, least_variance_);
    determinant_ = determinant_ * variance;
    if (t % held_rows == held_rows - 1) take_held_rows();
    if (request.out == nullptr) return;
    double sum = 0;
    for (std::size_t c = 0; c < width_; ++c) sum += request.combination[c] * innovations[c].first();
    request.out[t] = sum * std::sqrt(precision.first());
  }

  /// Several rows at once share the loads and stores of the products, and one logarithm.
  void take_held_rows() {
    Lanes* cell = products_.data();
    const Lanes* const held = held_.data();
    for (std::size_t c = 0, width = width_; c < width; ++c) {
      std::array<Lanes, held_rows> amounts;
      FGNFAST_UNROLL
      for (std::size_t r = 0; r < held_rows; ++r)
        amounts[r] = held[c * held_rows + r] * precisions_[r];
      for (std::size_t e = 0; e <= c; ++e, ++cell) {
        std::array<Lanes, 2> sums{*cell, 0.0};
        FGNFAST_UNROLL
        for (std::size_t r = 0; r < held_rows; ++r)
          sums[r % 2] = fma(amounts[r], held[e * held_rows + r], sums[r % 2]);
        *cell = sums[0] + sums[1];
      }
    }
    precisions_.fill(0.0);
    // The vector logarithm gives no sign of a value that is out of its range.
    least_variance_ = where_less(1e-300, determinant_,
                                 where_less(determinant_, 1e300, least_variance_, 0.0), 0.0);
    log_determinant_ = log_determinant_ + called::log(determinant_);
    determinant_ = 1.0;
  }

  void run_whole(Team team, const InnovationRequest& request) {
    Vectors change = writes_;
    Lanes variance = variance_;
    Lanes sum(0.0);
    for (std::size_t m = 0; m < modes_; ++m) sum = sum + change[m];
    for (std::size_t t = 0; t < columns_.count; ++t) {
      if (t % run_length == run_length - 1) {
        team.checkpoint();
        for (Vectors* each : {&change, &states_, &sums_}) flush(*each);
      }
      const Lanes precision = 1.0 / variance;
      observe(t, variance, precision, request);
      advance_columns();
      Lanes* const back = change.data();
      Lanes* const gain = gain_.data();
      const Lanes* const carries = carries_.data();
      const Lanes reflected = read(back, sum);
      const Lanes partial = 0.0 - reflected * precision;
      variance = fma(reflected, partial, variance);
      const auto reflect = [=](std::size_t k, Lanes carried) FGNFAST_INLINE_LAMBDA {
        const Lanes before = gain[k];
        gain[k] = fma(partial, carried, before);
        return back[k] = fma(partial, before, carried);
      };
      carry_lags(back, sum);
      for (std::size_t k = modes_; k < size_; ++k) reflect(k, back[k]);
      Lanes even(0.0);
      Lanes odd(0.0);
      for (std::size_t m = 0, modes = modes_; m < modes; m += 2) {
        even = even + reflect(m, back[m] * carries[m]);
        odd = odd + reflect(m + 1, back[m + 1] * carries[m + 1]);
      }
      sum = even + odd;
    }
  }

  void run_any(Team team, const InnovationRequest& request) {
    known_.assign(Triangle::place(size_, 0), 0.0);
    for (Vectors* each : {&row_sums_, &with_pending_, &scratch_}) each->assign(size_, 0.0);
    losses_.assign(modes_, 0.0);
    if (!columns_.is_on_grid) describe_step(1, 1);
    std::size_t steps = 0;
    for (std::size_t t = 0; t < columns_.count; ++t) {
      const double length = columns_.lengths == nullptr ? 1 : columns_.lengths[t];
      if (!columns_.is_on_grid)
        describe_step(length, columns_.lengths[std::min(t + 1, columns_.count - 1)]);
      for (auto left = columns_.is_on_grid ? static_cast<std::size_t>(length) : 1; left > 0;
           --left) {
        if (++steps % run_length == 0) {
          team.checkpoint();
          for (Vectors* each : {&known_, &row_sums_, &with_pending_, &states_, &sums_})
            flush(*each);
        }
        step(left == 1, t, request);
      }
    }
  }

  /// At uneven times. The state is scaled so that its modes are still read by adding them up.
  void describe_step(double length, double next) {
    Lanes half = walk_ * length;
    for (std::size_t m = 0; m < modes_; ++m) {
      const Lanes before = losses_[m];
      const Lanes loss = losses_[m] = decayed_share(rates_[m] * next);
      if (is_of_steps_) {
        half = fma(weights_[m], before, half);
        carries_[m] = (1.0 - before) * loss / before;
        writes_[m] = 0.0 - weights_[m] * before * loss;
      } else {
        carries_[m] = 1.0 - loss;
        writes_[m] = weights_[m] * carries_[m];
      }
    }
    if (is_of_steps_) variance_ = half + half;
  }

  /// gain = T (with_pending - known r) + writes. Returns r' (known r - 2 with_pending).
  FGNFAST_INLINE Lanes find_gain() {
    Lanes* const gain = gain_.data();
    const Lanes* const pending = with_pending_.data();
    if (lags_ > 0) {
      for (std::size_t k = 0; k < size_; ++k)
        gain[k] = pending[k] - known_[Triangle::place(k, modes_)];
      const Lanes explained = 0.0 - gain[modes_] - pending[modes_];
      carry(gain);
      for (std::size_t k = 0; k < size_; ++k) gain[k] = gain[k] + writes_[k];
      return explained;
    }
    const Lanes* const sums = row_sums_.data();
    const Lanes* const carries = carries_.data();
    const Lanes* const writes = writes_.data();
    const auto of_mode = [=](std::size_t m) FGNFAST_INLINE_LAMBDA {
      const Lanes shared = pending[m];
      const Lanes unknown = shared - sums[m];
      gain[m] = fma(unknown, carries[m], writes[m]);
      return unknown + shared;
    };
    Lanes explained(0.0);
    for (std::size_t m = 0, modes = modes_; m < modes; m += 2)
      explained = explained - (of_mode(m) + of_mode(m + 1));
    return explained;
  }

  void step(bool is_observed, std::size_t t, const InnovationRequest& request) {
    const Lanes explained = find_gain();
    const double error = is_observed && columns_.errors != nullptr ? columns_.errors[t] : 0;
    const Lanes variance = (variance_ - explained) + pending_variance_ + error;
    const Lanes precision = is_observed ? 1.0 / variance : 0.0;
    if (is_observed) observe(t, variance, precision, request);
    // After a value, what is pending is its own error, which the next step has too.
    const bool leaves_pending = is_of_steps_ && (!is_observed || error > 0);
    if (std::exchange(has_pending_, leaves_pending) || leaves_pending) {
      const Lanes share = of_steps_ * (is_observed ? error * precision : 1.0);
      pending_variance_ = of_steps_ * (is_observed ? error - error * share : variance);
      for (std::size_t k = 0, size = size_; k < size; ++k) with_pending_[k] = gain_[k] * share;
      for (std::size_t c = 0; c < width_; ++c)
        pending_[c] = is_observed ? 0.0 - innovations_[c] * share : of_steps_ * predicted(c);
    }
    if (!is_observed) std::fill(amounts_.begin(), amounts_.end(), 0.0);
    advance_columns();
    if (lags_ > 0) advance_known_lags(precision);
    advance_known_modes(precision);
    for (std::size_t i = modes_; i < size_; ++i) {
      Lanes sum(0.0);
      for (std::size_t m = 0; m < modes_; ++m) sum = sum + known_[Triangle::place(i, 0) + m];
      row_sums_[i] = sum;
    }
  }

  /// Two rows at a time share the loads. Leaves the sums of the rows.
  FGNFAST_INLINE void advance_known_modes(Lanes precision) {
    const Lanes* const carries = carries_.data();
    const Lanes* const gain = gain_.data();
    Lanes* const sums = row_sums_.data();
    Lanes* upper = known_.data();
    for (std::size_t i = 0, modes = modes_; i < modes; upper += 2 * i + 3, i += 2) {
      Lanes* const lower = upper + i + 1;
      const std::array<Lanes, 2> kept{carries[i], carries[i + 1]};
      const std::array<Lanes, 2> scaled{gain[i] * precision, gain[i + 1] * precision};
      const auto update = [&](Lanes& cell, std::size_t row, Lanes carried, Lanes taken)
                              FGNFAST_INLINE_LAMBDA {
                                return cell = fma(cell * kept[row], carried, scaled[row] * taken);
                              };
      const Lanes shared = update(lower[i], 1, kept[0], gain[i]);
      Lanes first = shared + update(upper[i], 0, kept[0], gain[i]);
      Lanes second = shared + update(lower[i + 1], 1, kept[1], gain[i + 1]);
      for (std::size_t j = 0; j < i; ++j) {
        const Lanes carried = carries[j];
        const Lanes taken = gain[j];
        const Lanes above = update(upper[j], 0, carried, taken);
        const Lanes below = update(lower[j], 1, carried, taken);
        first = first + above;
        second = second + below;
        sums[j] = sums[j] + (above + below);
      }
      sums[i] = first;
      sums[i + 1] = second;
    }
  }

  /// Each row of a lag takes the place of the one before it. The last is T known a, where a is the
  /// last row of T.
  void advance_known_lags(Lanes precision) {
    for (std::size_t k = 0; k < size_; ++k) {
      scratch_[k] = row_sums_[k];
      for (const Tap& tap : ar_)
        scratch_[k] = fma(tap.coefficient, known_[Triangle::place(k, tap.place)], scratch_[k]);
    }
    carry(scratch_.data());
    for (std::size_t i = modes_; i < size_; ++i) {
      Lanes* const row = &known_[Triangle::place(i, 0)];
      const Lanes* const next = row + i + 1;
      const Lanes scaled = gain_[i] * precision;
      if (i + 1 == size_) {
        for (std::size_t j = 0; j <= i; ++j) row[j] = fma(scaled, gain_[j], scratch_[j]);
      } else {
        for (std::size_t j = 0; j < modes_; ++j)
          row[j] = fma(scaled, gain_[j], next[j] * carries_[j]);
        for (std::size_t j = modes_; j <= i; ++j) row[j] = fma(scaled, gain_[j], next[j + 1]);
      }
    }
  }

  const Columns& columns_;
  std::size_t width_;
  std::size_t lags_;
  std::size_t sets_;
  std::size_t modes_ = 0;
  std::size_t size_ = 0;

  Vectors rates_, weights_, losses_, carries_, writes_;
  std::vector<Tap> ar_;
  Lanes variance_, walk_;
  /// 1 in the lanes of the sets that are of steps.
  Lanes of_steps_;

  Vectors gain_, known_, row_sums_, scratch_;
  /// Of the pending sum's error with the state, and with itself.
  Vectors with_pending_;
  Lanes pending_variance_ = 0.0;
  /// For each column: its state, the sum of that state's modes, and the rest a number.
  Vectors states_, sums_, innovations_, amounts_, pending_;

  /// The innovations of the last few rows, a column at a time, and their precisions.
  Vectors held_;
  std::array<Lanes, held_rows> precisions_;
  Vectors products_;
  Lanes determinant_ = 1.0;
  Lanes log_determinant_ = 0.0;
  Lanes least_variance_ = 1.0;
  /// Of any set.
  bool is_of_steps_ = false;
  bool has_pending_ = false;
};

}
}
}

#endif
