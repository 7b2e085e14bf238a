// What the plans of all processes but fGn share: seeds, batches, threads, and a mean and scale.
#ifndef FGNFAST_DETAIL_SYNTHESIS_PROCESS_SYNTHESIZER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_PROCESS_SYNTHESIZER_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/runtime/check.hpp>
#include <fgnfast/detail/synthesis/path_groups.hpp>
#include <fgnfast/detail/synthesis/path_target.hpp>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// A plan's place in the paths of a seed.
class SeededPlan {
 public:
  explicit SeededPlan(std::uint64_t seed) : seed_(seed) {}

  /// Scratch memory for calls from one thread.
  Workspace& workspace() { return workspace_; }
  /// The number of the path that sample() makes next.
  [[nodiscard]] std::uint64_t next_path() const { return next_path_; }

  void reseed(std::uint64_t seed, std::uint64_t next_path = 0) {
    seed_ = seed;
    next_path_ = next_path;
  }

 protected:
  std::uint64_t seed_;
  std::uint64_t next_path_ = 0;
  Workspace workspace_;
};

/// `Process` is made from its own arguments, a Scratch and a Team. It has these members:
///
///   size()                the values in a path
///   spread()              their largest standard deviation, or more, at a scale of 1
///   engine()              what draws them, with length() and group_size()
///   bytes()
///   reserve(scratch, team)
///   draw(random, target, scratch, team)
///
/// Const members may be called from many threads at once, each with its own Workspace.
template <class Process>
class ProcessSynthesizer : public SeededPlan {
 public:
  [[nodiscard]] std::size_t size() const { return process_.size(); }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const { return process_.bytes() + workspace_.bytes(); }

  /// Each value becomes mean + scale * value.
  void set_moments(double mean, double scale) {
    check_moments<double>(mean, scale, process_.spread());
    mean_ = mean;
    scale_ = scale;
  }

  /// Writes the next `paths` paths, back to back.
  template <class Real>
  void sample(Real* out, std::size_t paths = 1, const Execution& execution = {}) {
    sample_at(next_path_, Rows<Real>{out, paths}, workspace_, execution);
    next_path_ += paths;
  }

  /// Writes the paths numbered from `first`.
  template <class Real>
  void sample_at(std::uint64_t first, Rows<Real> out, Workspace& workspace,
                 const Execution& execution = {}) const {
    const std::size_t n = size();
    out.check(n);
    check_moments<Real>(mean_, scale_, process_.spread());
    const auto& engine = process_.engine();
    PathGroups{seed_, first, out.count, engine.group_size(), engine.length()}.run(
        workspace, Team(execution),
        [&](Scratch& scratch, Team own) { process_.reserve(scratch, own); },
        [&](const RandomPath& random, std::size_t row, std::size_t count, Scratch& scratch,
            Team own) {
          const Rows<Real> group{out.row(row, n), count, out.stride == 0 ? n : out.stride};
          process_.draw(random, PathTarget<Real>{group, n, mean_, scale_}, scratch, own);
        });
  }

 protected:
  template <class... Arguments>
  ProcessSynthesizer(std::uint64_t seed, double mean, double scale, const Execution& execution,
                     const Arguments&... arguments)
      : SeededPlan(seed), process_(arguments..., *workspace_.slots(1), Team(execution)) {
    set_moments(mean, scale);
  }

 private:
  Process process_;
  double mean_ = 0;
  double scale_ = 1;
};

/// Path 0 of a new plan.
template <class Real, class Plan>
std::vector<Real> first_path(Plan&& plan, const Execution& execution) {
  std::vector<Real> path(plan.size());
  std::forward<Plan>(plan).sample(path.data(), 1, execution);
  return path;
}

}
}
}

#endif
