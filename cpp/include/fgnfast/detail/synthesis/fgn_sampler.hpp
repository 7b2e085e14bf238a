// Paths of fGn of one length and method, on the engine that the method names.
#ifndef FGNFAST_DETAIL_SYNTHESIS_FGN_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_FGN_SAMPLER_HPP

#include <array>
#include <cstddef>
#include <fgnfast/approximation.hpp>
#include <fgnfast/detail/model/covariance.hpp>
#include <fgnfast/detail/model/fgn_filter.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
#include <fgnfast/detail/synthesis/causal_sampler.hpp>
#include <fgnfast/detail/synthesis/circulant_sampler.hpp>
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
      causal_.emplace(checked_filter_length(length));
    } else {
      circulant_ = std::make_shared<CirculantSampler<Real>>(length, !spectrum_);
    }
  }

  [[nodiscard]] std::size_t length() const { return length_; }
  /// How many paths are best drawn at once.
  [[nodiscard]] std::size_t group_size(bool has_own_hursts) const {
    if (causal_) return has_own_hursts ? 1 : causal_->group_size();
    return circulant_->group_size();
  }
  [[nodiscard]] std::size_t table_size() const {
    return causal_ ? causal_->table_size() : circulant_->table_size();
  }
  [[nodiscard]] std::size_t bytes() const { return causal_ ? 0 : circulant_->bytes(); }
  [[nodiscard]] double checked(double hurst) const {
    return causal_ ? checked_filter_hurst(hurst) : checked_hurst(hurst);
  }

  void reserve(Scratch& scratch, Team team, bool will_tabulate) const {
    if (causal_ && will_tabulate) causal_->reserve_to_tabulate(scratch);
    if (circulant_) circulant_->reserve(scratch, team, will_tabulate);
  }

  /// For a group with an H for each path, or with one for all if `count` is 1.
  void tabulate(const double* hursts, std::size_t count, Real* table, Scratch& scratch,
                Team team) const {
    team.checkpoint();
    if (causal_) {
      tabulate_causal(*causal_, *hursts, table, scratch);
      return;
    }
    if (spectrum_) {
      const auto spectrum_of = [&](std::size_t path) {
        return
            [density = SpectralDensity(hursts[path], spectrum_->approximation, spectrum_->terms)](
                const auto& q) { return density.at_turns(q); };
      };
      const bool is_costly =
          SpectralDensity::is_costly(checked_terms(spectrum_->approximation, spectrum_->terms));
      circulant_->tabulate_spectrum(spectrum_of, is_costly, count, table, scratch, team);
      return;
    }
    // fGn's eigenvalues are never negative; one that rounding pushes below 0 is rightly 0.
    const auto covariance_of = [&](std::size_t path) {
      return [covariance = Covariance(hursts[path])](const Pack<double, 2>& lags, std::size_t first)
                 FGNFAST_INLINE_LAMBDA { return covariance.at_lags_from(lags, first); };
    };
    circulant_->tabulate_covariance(covariance_of, count, table, scratch, team);
  }

  /// Up to a group of paths, from `random`'s own on.
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> target, Scratch& scratch,
            Team team) const {
    causal_ ? causal_->draw(table, random, target, team)
            : circulant_->draw(table, random, target, scratch, team);
  }

 private:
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
  std::shared_ptr<const CirculantSampler<Real>> circulant_;
};

}
}
}

#endif
