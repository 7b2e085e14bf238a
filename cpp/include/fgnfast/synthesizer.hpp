// A reusable plan that makes paths of fGn in the caller's memory.
#ifndef FGNFAST_SYNTHESIZER_HPP
#define FGNFAST_SYNTHESIZER_HPP

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/autocovariance.hpp>
#include <fgnfast/detail/synthesis/fgn_sampler.hpp>
#include <fgnfast/detail/synthesis/path_groups.hpp>
#include <fgnfast/random.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/spectrum.hpp>
#include <fgnfast/synthesis_options.hpp>
#include <fgnfast/workspace.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// The length of the FFT behind a path of n values; the path is its first n. Method::causal has
/// none, and gives n.
inline std::size_t transform_length(std::size_t n, Method method) {
  detail::checked_length(n);
  if (method == Method::causal) return n;
  return detail::good_length(method == Method::exact ? 2 * (n - 1) : n);
}

/// Does the set-up for one length and H once, and then makes numbered paths of a seed.
/// Bad arguments throw std::invalid_argument.
/// Const members may be called from many threads at once, each with its own Workspace.
template <class Real = double>
class Synthesizer {
  static_assert(std::is_same_v<Real, double> || std::is_same_v<Real, float>);

 public:
  FGNFAST_INLINE Synthesizer(std::size_t n, double hurst, std::uint64_t seed,
                             const SynthesisOptions& options = {}, const Execution& execution = {})
      : Synthesizer(detail::sampler_maker<Real>(options.method), n, hurst, seed, options,
                    execution) {}

  [[nodiscard]] std::size_t size() const { return n_; }
  [[nodiscard]] double hurst() const { return hurst_; }
  /// The number of the path that sample() makes next.
  [[nodiscard]] std::uint64_t next_path() const { return next_path_; }
  /// The memory that the plan holds now, its own workspace included.
  [[nodiscard]] std::size_t bytes() const {
    return sampler_->bytes() + table_.bytes() + workspace_.bytes();
  }
  /// The scratch memory that the members without a Workspace argument use.
  Workspace& workspace() { return workspace_; }

  /// Cheaper than a new plan. If it is cancelled, call it again before sampling.
  void set_hurst(double hurst, const Execution& execution = {}) {
    if (sampler_->checked(hurst) == hurst_) return;
    const detail::Team team(execution);
    hurst_ = std::numeric_limits<double>::quiet_NaN();
    team.checkpoint();
    sampler_->tabulate(&hurst, 1, table_.data<Real>(), *workspace_.slots(1), team);
    hurst_ = hurst;
  }

  void set_moments(double mean, double standard_deviation) {
    detail::check_moments<Real>(mean, standard_deviation);
    options_.mean = mean;
    options_.standard_deviation = standard_deviation;
  }

  void reseed(std::uint64_t seed, std::uint64_t next_path = 0) {
    seed_ = seed;
    next_path_ = next_path;
  }

  /// Writes the next `paths` paths, back to back.
  void sample(Real* out, std::size_t paths = 1, const Execution& execution = {}) {
    sample_at(next_path_, {out, paths}, workspace_, execution);
    next_path_ += paths;
  }

  /// Writes the paths numbered from `first`.
  void sample_at(std::uint64_t first, Rows<Real> out, Workspace& workspace,
                 const Execution& execution = {}) const {
    if (std::isnan(hurst_)) throw std::logic_error("set_hurst was cancelled: call it again");
    generate(nullptr, first, out, workspace, detail::Team(execution));
  }

  /// The same, with hursts[i] in place of the plan's own H for row i.
  void sample_each(const double* hursts, std::uint64_t first, Rows<Real> out, Workspace& workspace,
                   const Execution& execution = {}) const {
    Rows<const double>{hursts, out.count}.check(1);
    for (std::size_t row = 0; row < out.count; ++row)
      static_cast<void>(sampler_->checked(hursts[row]));
    generate(hursts, first, out, workspace, detail::Team(execution));
  }

 private:
  Synthesizer(detail::SamplerMaker<Real> make_sampler, std::size_t n, double hurst,
              std::uint64_t seed, const SynthesisOptions& options, const Execution& execution)
      : n_(n),
        seed_(seed),
        options_(checked(hurst, options)),
        length_(transform_length(n, options.method)),
        sampler_(make_sampler(length_, options)) {
    table_.reserve<Real>(sampler_->table_size());
    set_hurst(hurst, execution);
  }

  static SynthesisOptions checked(double hurst, const SynthesisOptions& options) {
    detail::checked_hurst(hurst);
    detail::checked_terms(options.approximation, options.terms);
    detail::check_moments<Real>(options.mean, options.standard_deviation);
    if (options.method != Method::paxson && options.approximation != Approximation::exact) {
      throw std::invalid_argument("approximation applies only to Method::paxson");
    }
    return options;
  }

  void generate(const double* hursts, std::uint64_t first, Rows<Real> out, Workspace& workspace,
                detail::Team team) const {
    out.check(n_);
    const bool has_own = hursts != nullptr;
    detail::PathGroups{seed_, first, out.count, sampler_->group_size(has_own), length_}.run(
        workspace, team,
        [&](detail::Scratch& scratch, detail::Team own) {
          sampler_->reserve(scratch, own, has_own);
          if (has_own) scratch.values.reserve<Real>(sampler_->table_size());
        },
        [&](const detail::RandomPath& random, std::size_t row, std::size_t count,
            detail::Scratch& scratch, detail::Team own) {
          Real* const table = (has_own ? scratch.values : table_).template data<Real>();
          if (has_own) {
            own.checkpoint();
            sampler_->tabulate(hursts + row, count, table, scratch, own);
          }
          sampler_->draw(table, random,
                         {{out.row(row, n_), count, out.stride},
                          n_,
                          options_.mean,
                          options_.standard_deviation},
                         scratch, own);
        });
  }

  std::size_t n_;
  std::uint64_t seed_;
  std::uint64_t next_path_ = 0;
  double hurst_ = std::numeric_limits<double>::quiet_NaN();
  SynthesisOptions options_;
  std::size_t length_;
  std::shared_ptr<const detail::FgnSampler<Real>> sampler_;
  detail::Buffer table_;
  Workspace workspace_;
};

/// Path 0 of `seed`: n values of fGn.
template <class Real = double>
FGNFAST_INLINE std::vector<Real> fgn(std::size_t n, double hurst, std::uint64_t seed,
                                     const SynthesisOptions& options = {},
                                     const Execution& execution = {}) {
  Synthesizer<Real> synthesizer(n, hurst, seed, options, execution);
  std::vector<Real> path(n);
  synthesizer.sample(path.data(), 1, execution);
  return path;
}

}
}

#endif
