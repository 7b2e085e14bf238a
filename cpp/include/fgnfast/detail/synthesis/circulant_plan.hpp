// Exact Gaussian paths with a tabulated autocovariance.
#ifndef FGNFAST_DETAIL_SYNTHESIS_CIRCULANT_PLAN_HPP
#define FGNFAST_DETAIL_SYNTHESIS_CIRCULANT_PLAN_HPP

#include <cstddef>
#include <fgnfast/detail/synthesis/spectral_sampler.hpp>
#include <fgnfast/workspace.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// How many lags, from 0, the embedding of n values needs.
inline std::size_t embedding_lags(std::size_t n) { return good_length(2 * (n - 1)) / 2 + 1; }

template <class Real>
class CirculantPlan {
 public:
  /// `covariance` holds embedding_lags(n) values.
  CirculantPlan(const std::vector<double>& covariance, Scratch& scratch, Team team)
      : sampler_(2 * (covariance.size() - 1)) {
    sampler_.tabulate_covariance(
        [&](const Pack<double, 2>& /*lags*/, std::size_t first) {
          return Pack<double, 2>::load(&covariance[first], covariance.size() - first);
        },
        table_.reserve<Real>(sampler_.table_size()), scratch, team);
  }

  [[nodiscard]] std::size_t length() const { return sampler_.length(); }
  [[nodiscard]] std::size_t bytes() const { return sampler_.bytes() + table_.bytes(); }

  /// Draws `count` paths of n values, and calls use(row, path, team) on each, perhaps on several
  /// threads.
  template <class Use>
  void for_each_path(std::uint64_t seed, std::uint64_t first, std::size_t count, std::size_t n,
                     Workspace& workspace, Team team, const Use& use) const {
    const BatchSchedule schedule(count, length(), team);
    Scratch* const slots = workspace.slots(schedule.slots());
    for (std::size_t slot = 0; slot < schedule.slots(); ++slot) {
      sampler_.reserve_for_paths(slots[slot], schedule.team_of(slot));
      slots[slot].values.reserve<Real>(n);
    }
    schedule.run([&](std::size_t row, std::size_t slot) {
      Real* const path = slots[slot].values.data<Real>();
      sampler_.draw(table_.data<Real>(), RandomPath(seed, first + row), {path, n, 0, 1},
                    slots[slot], schedule.team_of(slot));
      use(row, path, schedule.team_of(slot));
    });
  }

 private:
  SpectralSampler<Real> sampler_;
  Buffer table_;
};

}
}
}

#endif
