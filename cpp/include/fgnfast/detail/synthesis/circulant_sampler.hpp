// The circulant engine: periodic Gaussian paths, by the transform that suits their length.
#ifndef FGNFAST_DETAIL_SYNTHESIS_CIRCULANT_SAMPLER_HPP
#define FGNFAST_DETAIL_SYNTHESIS_CIRCULANT_SAMPLER_HPP

#include <cstddef>
#include <fgnfast/detail/synthesis/lane_sampler.hpp>
#include <fgnfast/detail/synthesis/spectral_sampler.hpp>
#include <memory>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Its members take one spectrum or covariance for each of `count` paths of a group, and 1 means
/// all.
template <class Real>
class CirculantSampler {
 public:
  /// An embedding's paths are half of its length.
  CirculantSampler(std::size_t length, bool is_embedding) : is_embedding_(is_embedding) {
    if (length <= longest_in_lanes * (is_embedding ? 2 : 1)) {
      short_ = std::make_unique<LaneSampler<Real>>(length);
    } else {
      long_ = std::make_unique<SpectralSampler<Real>>(length);
    }
  }

  [[nodiscard]] std::size_t group_size() const { return short_ ? lanes<Real> : 1; }
  [[nodiscard]] std::size_t table_size() const {
    return short_ ? short_->table_size() : long_->table_size();
  }
  [[nodiscard]] std::size_t bytes() const { return short_ ? short_->bytes() : long_->bytes(); }

  void reserve(Scratch& scratch, Team team, bool will_tabulate) const {
    short_ ? short_->reserve(scratch) : long_->reserve_for_paths(scratch, team);
    if (long_ && will_tabulate && is_embedding_) long_->reserve_for_covariance(scratch, team);
  }

  template <class SpectrumOf>
  void tabulate_spectrum(const SpectrumOf& spectrum_of, bool is_costly, std::size_t count,
                         Real* table, Scratch& scratch, Team team) const {
    short_
        ? short_->tabulate_spectrum(spectrum_of, count, table, scratch, is_costly ? team : Team())
        : long_->tabulate_spectrum(spectrum_of(0), is_costly, table, team);
  }

  /// Negative eigenvalues count as 0, so only rounding may make any.
  template <class CovarianceOf>
  void tabulate_covariance(const CovarianceOf& covariance_of, std::size_t count, Real* table,
                           Scratch& scratch, Team team) const {
    short_ ? short_->tabulate_covariance(covariance_of, count, table, scratch)
           : long_->tabulate_covariance(covariance_of(0), table, scratch, team);
  }

  /// Up to a group of paths, from `random`'s own on.
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> target, Scratch& scratch,
            Team team) const {
    short_ ? short_->draw(table, random, target.rows, target.n, static_cast<Real>(target.mean),
                          static_cast<Real>(target.standard_deviation), scratch)
           : long_->draw(table, random, target, scratch, team);
  }

 private:
  /// Up to here a lone path, whose other lanes are idle, takes at most 1.25 times as long as one of
  /// 1,024 by the two passes.
  static constexpr std::size_t longest_in_lanes = FGNFAST_VECTOR_BITS > 256 ? 400
                                                  : lanes<Real> > 4         ? 600
                                                                            : 700;

  bool is_embedding_;
  std::unique_ptr<LaneSampler<Real>> short_;
  std::unique_ptr<SpectralSampler<Real>> long_;
};

}
}
}

#endif
