// Gaussian paths from one causal filter.
#ifndef FGNFAST_DETAIL_SYNTHESIS_CAUSAL_PLAN_HPP
#define FGNFAST_DETAIL_SYNTHESIS_CAUSAL_PLAN_HPP

#include <cstddef>
#include <fgnfast/detail/model/mixture.hpp>
#include <fgnfast/detail/synthesis/causal_sampler.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
class CausalPlan {
 public:
  CausalPlan(std::size_t n, const ExponentialFilter& filter, Past past)
      : n_(checked_filter_length(n)), sampler_(n, past) {
    sampler_.tabulate(filter, table_.reserve<Real>(sampler_.table_size()));
  }

  [[nodiscard]] std::size_t length() const { return n_; }
  [[nodiscard]] std::size_t group_size() const { return sampler_.group_size(); }
  [[nodiscard]] std::size_t bytes() const { return table_.bytes(); }

  /// Up to a group of paths, from `random`'s own on.
  void draw(const RandomPath& random, PathTarget<Real> target, Team team) const {
    sampler_.draw(table_.data<Real>(), random, target, team);
  }

 private:
  std::size_t n_;
  CausalSampler<Real> sampler_;
  Buffer table_;
};

}
}
}

#endif
