// Paths of fGn of one length and method, by the sampler that suits the length.
#ifndef FGNFAST_DETAIL_SYNTHESIS_FGN_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_FGN_SAMPLER_HPP

#include <cstddef>
#include <fgnfast/approximation.hpp>
#include <fgnfast/detail/model/covariance.hpp>
#include <fgnfast/detail/model/spectral_density.hpp>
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
  /// Without `spectrum`, the covariance is embedded.
  FgnSampler(std::size_t length, std::optional<SpectrumChoice> spectrum)
      : length_(length), spectrum_(spectrum) {
    if (length <= longest_in_lanes * (spectrum ? 1 : 2)) {
      short_ = std::make_unique<LaneSampler<Real>>(length);
    } else {
      long_ = std::make_unique<SpectralSampler<Real>>(length);
    }
  }

  [[nodiscard]] std::size_t length() const { return length_; }
  /// How many paths are best drawn at once.
  [[nodiscard]] std::size_t group_size() const { return short_ ? lanes<Real> : 1; }
  [[nodiscard]] std::size_t table_size() const {
    return short_ ? short_->table_size() : long_->table_size();
  }
  [[nodiscard]] std::size_t bytes() const { return short_ ? short_->bytes() : long_->bytes(); }

  void reserve(Scratch& scratch, Team team, bool will_tabulate) const {
    short_ ? short_->reserve(scratch) : long_->reserve_for_paths(scratch, team);
    if (long_ && will_tabulate && !spectrum_) long_->reserve_for_covariance(scratch, team);
  }

  /// For a group with an H for each path, or with one for all if `count` is 1.
  void tabulate(const double* hursts, std::size_t count, Real* table, Scratch& scratch,
                Team team) const {
    team.checkpoint();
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
                 FGNFAST_INLINE_LAMBDA {
                   return first >= Covariance::long_lag ? covariance.at_long_lags(lags)
                                                        : covariance.at_lags(lags);
                 };
    };
    short_ ? short_->tabulate_covariance(covariance_of, count, table, scratch)
           : long_->tabulate_covariance(covariance_of(0), table, scratch, team);
  }

  /// A group of paths, `stride` values apart, from `random`'s own on.
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> first, std::size_t count,
            std::size_t stride, Scratch& scratch, Team team) const {
    short_ ? short_->draw(table, random, {first.out, count, stride}, first.n,
                          static_cast<Real>(first.mean),
                          static_cast<Real>(first.standard_deviation), scratch)
           : long_->draw(table, random, first, scratch, team);
  }

 private:
  /// For longer paths the two passes are nearly as fast in a batch, and much faster for a lone one.
  static constexpr std::size_t longest_in_lanes = 1000;

  std::size_t length_;
  std::optional<SpectrumChoice> spectrum_;
  std::unique_ptr<LaneSampler<Real>> short_;
  std::unique_ptr<SpectralSampler<Real>> long_;
};

}
}
}

#endif
