// The mean and variance of unobserved values, given all the observed ones, in linear time.
//
// A pass forwards takes what the past and the next observation say of each target. What is left of
// the target shows in the state at that observation's end, and a pass backwards takes what all
// later observations say of that state (de Jong 1989).
#ifndef FGNFAST_DETAIL_LIKELIHOOD_SMOOTHER_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_SMOOTHER_HPP

#include <cstddef>
#include <fgnfast/detail/likelihood/mode_matrix.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// From `start` to `end`.
struct Stretch {
  double start;
  double end;
};

/// Observations are increments that follow each other, and targets are in order too. A target lies
/// between two observations, or starts together with one and ends before it does.
class Smoother {
 public:
  Smoother(double hurst, double span, std::vector<Stretch> observed, std::vector<Stretch> targets,
           Team team)
      : modes_(hurst, span),
        observed_(std::move(observed)),
        targets_(std::move(targets)),
        gains_(observed_.size() * modes_.count()),
        innovation_variances_(observed_.size()),
        traces_(targets_.size() * modes_.count()),
        slopes_(targets_.size()),
        variances_(targets_.size()),
        first_target_(observed_.size() + 2, targets_.size()) {
    for (std::size_t i = 0, target = 0; i <= observed_.size(); ++i) {
      first_target_[i] = target;
      while (i < observed_.size() && target < targets_.size() &&
             targets_[target].end < observed_[i].end)
        ++target;
    }
    const auto cells = std::make_unique<ModeMatrix::Cells>();
    factor_forwards(*cells, team);
    explain_backwards(*cells, team);
  }

  [[nodiscard]] const std::vector<Stretch>& observed() const { return observed_; }
  [[nodiscard]] const std::vector<Stretch>& targets() const { return targets_; }
  /// Of each target, for increments of unit variance and known mean.
  [[nodiscard]] const std::vector<double>& variances() const { return variances_; }
  [[nodiscard]] const std::vector<double>& innovation_variances() const {
    return innovation_variances_;
  }

  /// Returns the targets' means, and replaces the observed values by their innovations.
  std::vector<double> means(std::vector<double>& values, Team team) const {
    std::vector<double> result(targets_.size());
    ModeVector state{};
    Increment increment;
    Increment target;
    for (std::size_t i = 0; i <= observed_.size(); ++i) {
      for (std::size_t k = first_target_[i]; k < first_target_[i + 1]; ++k) {
        pause(k, team);
        describe(targets_[k], i, target);
        result[k] = modes_.dot(target.reads.data(), state.data());
      }
      if (i == observed_.size()) break;
      pause(i, team);
      describe(observed_[i], i, increment);
      values[i] -= modes_.dot(increment.reads.data(), state.data());
      modes_.advance(state.data(), increment.carries, values[i] / innovation_variances_[i],
                     gain(i));
    }
    ModeVector later{};
    for (std::size_t end = observed_.size(); end > 0 && first_target_[end] > 0; --end) {
      const std::size_t i = end - 1;
      pause(i, team);
      for (std::size_t k = first_target_[i]; k < first_target_[i + 1]; ++k)
        result[k] += slopes_[k] * values[i] + modes_.dot(trace(k), later.data());
      describe(observed_[i], i, increment);
      const double surprise =
          (values[i] - modes_.dot(gain(i), later.data())) / innovation_variances_[i];
      modes_.advance(later.data(), increment.carries, surprise, increment.reads.data());
    }
    return result;
  }

 private:
  static void pause(std::size_t step, Team team) {
    if (step % 8192 == 0) team.checkpoint();
  }

  [[nodiscard]] const double* gain(std::size_t i) const { return &gains_[i * modes_.count()]; }
  [[nodiscard]] const double* trace(std::size_t k) const { return &traces_[k * modes_.count()]; }

  /// As seen from the end of the observation before number `next`.
  void describe(Stretch stretch, std::size_t next, Increment& increment) const {
    modes_.describe(next == 0 ? 0 : stretch.start - observed_[next - 1].end,
                    stretch.end - stretch.start, increment);
  }

  /// From the variogram. Its terms cancel at long distances, so the modes serve there.
  [[nodiscard]] double covariance(Stretch early, const Increment& writer, Stretch late) const {
    if (early.start == late.start) {
      return (writer.variance + modes_.variance(late.end - late.start) -
              modes_.variance(late.end - early.end)) /
             2;
    }
    Increment reader;
    modes_.describe(late.start - early.end, late.end - late.start, reader);
    return modes_.dot(reader.reads.data(), writer.writes.data());
  }

  void factor_forwards(ModeMatrix::Cells& cells, Team team) {
    Innovations filter(modes_, cells);
    Increment increment;
    Increment target;
    ModeVector seen;
    for (std::size_t i = 0; i <= observed_.size(); ++i) {
      const bool has_next = i < observed_.size();
      pause(i, team);
      if (has_next) {
        describe(observed_[i], i, increment);
        innovation_variances_[i] = filter.next(increment, &gains_[i * modes_.count()]);
      }
      for (std::size_t k = first_target_[i]; k < first_target_[i + 1]; ++k) {
        pause(k, team);
        describe(targets_[k], i, target);
        filter.known().times(target.reads.data(), seen);
        variances_[k] = target.variance - modes_.dot(target.reads.data(), seen.data());
        if (!has_next) continue;
        const double shared = covariance(targets_[k], target, observed_[i]) -
                              modes_.dot(increment.reads.data(), seen.data());
        slopes_[k] = shared / innovation_variances_[i];
        variances_[k] -= shared * slopes_[k];
        for (std::size_t m = 0; m < modes_.count(); m += ModePack::size) {
          (ModePack::load(&target.writes[m]) * modes_.decay(m, observed_[i].end - targets_[k].end) -
           ModePack::load(&increment.carries[m]) * ModePack::load(&seen[m]) -
           ModePack::load(gain(i) + m) * slopes_[k])
              .store(&traces_[k * modes_.count() + m]);
        }
      }
      if (has_next) filter.observe(increment, gain(i), innovation_variances_[i]);
    }
  }

  void explain_backwards(ModeMatrix::Cells& cells, Team team) {
    ModeMatrix information(modes_, cells);  // what later observations know of the state
    Increment increment;
    ModeVector product;
    ModeVector whole;
    whole.fill(1);
    for (std::size_t end = observed_.size(); end > 0 && first_target_[end] > 0; --end) {
      const std::size_t i = end - 1;
      pause(i, team);
      for (std::size_t k = first_target_[i]; k < first_target_[i + 1]; ++k) {
        pause(k, team);
        information.times(trace(k), product);
        variances_[k] -= modes_.dot(trace(k), product.data());
      }
      describe(observed_[i], i, increment);
      const double variance = innovation_variances_[i];
      information.times(gain(i), product);
      const double own = 1 + modes_.dot(gain(i), product.data()) / variance;
      modes_.advance(product.data(), increment.carries, -own / 2, increment.reads.data());
      information.update(increment.carries, -1 / variance, product.data(), increment.reads.data());
      information.update(whole, -1 / variance, increment.reads.data(), product.data());
    }
  }

  Modes modes_;
  std::vector<Stretch> observed_;
  std::vector<Stretch> targets_;
  std::vector<double> gains_;
  std::vector<double> innovation_variances_;
  std::vector<double>
      traces_;  // each target's covariance with the state after the next observation
  std::vector<double> slopes_;  // its regression on that observation's innovation
  std::vector<double> variances_;
  std::vector<std::size_t> first_target_;  // of those before each observation's end
};

}
}
}

#endif
