// Paths of fGn of one length and method, by the sampler that suits the length.
#ifndef FGNFAST_DETAIL_SYNTHESIS_FGN_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_FGN_SAMPLER_HPP

#include <array>
#include <cstddef>
#include <fgnfast/approximation.hpp>
#include <fgnfast/detail/model/covariance.hpp>
#include <fgnfast/detail/model/fgn_filter.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <fgnfast/detail/synthesis/causal_sampler.hpp>
#include <fgnfast/detail/synthesis/lane_sampler.hpp>
#include <fgnfast/detail/synthesis/spectral_sampler.hpp>
#include <memory>
#include <optional>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The approximation of the spectrum that the paper's method uses.
struct SpectrumChoice {
  Approximation approximation;
  std::optional<std::size_t> terms;
};

template <class Real>
class FgnSampler {
 public:
  /// `length` is that of the transform, if the method has one.
  FgnSampler(std::size_t length, const SynthesisOptions& options) : length_(length) {
    if (options.method == Method::paxson) spectrum_ = {options.approximation, options.terms};
    if (options.method == Method::causal) {
      if (length > longest_filtered)
        reject("n must be at most 2^36 for the causal method", static_cast<double>(length));
      causal_.emplace(length);
    } else if (length <= longest_in_lanes * (spectrum_ ? 1 : 2)) {
      short_ = std::make_unique<LaneSampler<Real>>(length);
    } else {
      long_ = std::make_unique<SpectralSampler<Real>>(length);
    }
  }

  [[nodiscard]] std::size_t length() const { return length_; }
  /// How many paths are best drawn at once.
  [[nodiscard]] std::size_t group_size(bool has_own_hursts) const {
    if (causal_) return has_own_hursts ? 1 : causal_->group_size();
    return short_ ? lanes<Real> : 1;
  }
  [[nodiscard]] std::size_t table_size() const {
    return causal_ ? causal_->table_size() : short_ ? short_->table_size() : long_->table_size();
  }
  [[nodiscard]] std::size_t bytes() const {
    return causal_ ? 0 : short_ ? short_->bytes() : long_->bytes();
  }
  [[nodiscard]] double checked(double hurst) const {
    return causal_ ? checked_filter_hurst(hurst) : checked_hurst(hurst);
  }

  void reserve(Scratch& scratch, Team team, bool will_tabulate) const {
    if (causal_ && will_tabulate) causal_->reserve_to_tabulate(scratch);
    if (causal_) return;
    short_ ? short_->reserve(scratch) : long_->reserve_for_paths(scratch, team);
    if (long_ && will_tabulate && !spectrum_) long_->reserve_for_covariance(scratch, team);
  }

  /// For a group with an H for each path, or with one for all if `count` is 1.
  void tabulate(const double* hursts, std::size_t count, Real* table, Scratch& scratch,
                Team team) const {
    team.checkpoint();
    if (causal_) {
      tabulate_causal(*causal_, *hursts, table, scratch);
      return;
    }
    if (short_) short_->reserve(scratch);
    if (spectrum_) {
      const auto spectrum_of = [&](std::size_t path) {
        return
            [density = SpectralDensity(hursts[path], spectrum_->approximation, spectrum_->terms)](
                const auto& q) { return density.at_turns(q); };
      };
      const bool is_costly =
          SpectralDensity::is_costly(checked_terms(spectrum_->approximation, spectrum_->terms));
      short_
          ? short_->tabulate_spectrum(spectrum_of, count, table, scratch, is_costly ? team : Team())
          : long_->tabulate_spectrum(spectrum_of(0), is_costly, table, team);
      return;
    }
    // fGn's eigenvalues are never negative; one that rounding pushes below 0 is rightly 0.
    const auto covariance_of = [&](std::size_t path) {
      return [covariance = Covariance(hursts[path])](const Pack<double, 2>& lags, std::size_t first)
                 FGNFAST_INLINE_LAMBDA { return covariance.at_lags_from(lags, first); };
    };
    short_ ? short_->tabulate_covariance(covariance_of, count, table, scratch)
           : long_->tabulate_covariance(covariance_of(0), table, scratch, team);
  }

  /// A group of paths, `stride` values apart, from `random`'s own on.
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> first, std::size_t count,
            std::size_t stride, Scratch& scratch, Team team) const {
    if (causal_) {
      causal_->draw(table, random, first, count, stride, team);
      return;
    }
    short_ ? short_->draw(table, random, {first.out, count, stride}, first.n,
                          static_cast<Real>(first.mean),
                          static_cast<Real>(first.standard_deviation), scratch)
           : long_->draw(table, random, first, scratch, team);
  }

 private:
  /// Up to here a lone path, whose other lanes are idle, takes at most 1.25 times as long as one of
  /// 1,024 by the two passes.
  static constexpr std::size_t longest_in_lanes = FGNFAST_VECTOR_BITS > 256 ? 400
                                                  : lanes<Real> > 4         ? 600
                                                                            : 700;

  // Never inlined, so that every caller gets the same bits.
  __attribute__((noinline)) void tabulate_causal(const CausalSampler<Real>& sampler, double hurst,
                                                 Real* table, Scratch& scratch) const {
    if (!sampler.is_factored()) {
      sampler.tabulate(FgnFilter(hurst), table);
      return;
    }
    using Lags = Pack<double, 2>;
    std::array<double, longest_factored> values{};
    const Covariance covariance(hurst);
    for (std::size_t t = 0; t < length_; t += Lags::size) {
      covariance.at_lags_from(Lags::counting_from(static_cast<double>(t)), t).store(&values[t]);
    }
    sampler.tabulate(values.data(), table, scratch);
  }

  std::size_t length_;
  std::optional<CausalSampler<Real>> causal_;
  std::optional<SpectrumChoice> spectrum_;
  std::unique_ptr<LaneSampler<Real>> short_;
  std::unique_ptr<SpectralSampler<Real>> long_;
};

}
}
}

#endif
