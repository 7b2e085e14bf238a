// Exact Gaussian paths with a tabulated autocovariance.
#ifndef FGNFAST_DETAIL_SYNTHESIS_CIRCULANT_PLAN_HPP
#define FGNFAST_DETAIL_SYNTHESIS_CIRCULANT_PLAN_HPP

#include <cstddef>
#include <fgnfast/detail/synthesis/circulant_sampler.hpp>
#include <fgnfast/detail/synthesis/path_groups.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// How many lags, from 0, the embedding of n values needs.
inline std::size_t embedding_lags(std::size_t n) { return good_length(2 * (n - 1)) / 2 + 1; }

template <class Real>
class CirculantPlan {
 public:
  /// `covariance` holds embedding_lags(n) values, and its embedding is known to be valid.
  CirculantPlan(const std::vector<double>& covariance, Scratch& scratch, Team team)
      : length_(2 * (covariance.size() - 1)), sampler_(length_, true) {
    sampler_.tabulate_covariance(
        [&](std::size_t /*path*/) {
          return [&](const Pack<double, 2>& /*lags*/, std::size_t first) {
            return Pack<double, 2>::load(&covariance[first], covariance.size() - first);
          };
        },
        1, table_.reserve<Real>(sampler_.table_size()), scratch, team);
  }

  [[nodiscard]] std::size_t length() const { return length_; }
  [[nodiscard]] std::size_t group_size() const { return sampler_.group_size(); }
  [[nodiscard]] std::size_t bytes() const { return sampler_.bytes() + table_.bytes(); }

  void reserve(Scratch& scratch, Team team) const { sampler_.reserve(scratch, team, false); }

  /// Up to a group of paths, from `random`'s own on.
  void draw(const RandomPath& random, PathTarget<Real> target, Scratch& scratch, Team team) const {
    sampler_.draw(table_.data<Real>(), random, target, scratch, team);
  }

  /// Draws `count` paths of n values, and calls use(row, path, team) on each, perhaps on several
  /// threads.
  template <class Use>
  void for_each_path(std::uint64_t seed, std::uint64_t first, std::size_t count, std::size_t n,
                     Workspace& workspace, Team team, const Use& use) const {
    PathGroups{seed, first, count, group_size(), length_}.run(
        workspace, team,
        [&](Scratch& scratch, Team own) {
          reserve(scratch, own);
          scratch.values.reserve<Real>(group_size() * n);
        },
        [&](const RandomPath& random, std::size_t row, std::size_t some, Scratch& scratch,
            Team own) {
          const PathTarget<Real> paths{{scratch.values.data<Real>(), some}, n};
          draw(random, paths, scratch, own);
          for (std::size_t k = 0; k < some; ++k) use(row + k, paths.row(k), own);
        });
  }

 private:
  std::size_t length_;
  CirculantSampler<Real> sampler_;
  Buffer table_;
};

}
}
}

#endif
