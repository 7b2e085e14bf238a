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

/// A table holds what one H needs, or an H for each path of a group.
template <class Real>
class FgnSampler {
 public:
  FgnSampler() = default;
  FgnSampler(const FgnSampler&) = delete;
  FgnSampler& operator=(const FgnSampler&) = delete;
  virtual ~FgnSampler() = default;

  /// How many paths are best drawn at once.
  [[nodiscard]] virtual std::size_t group_size(bool has_own_hursts) const = 0;
  [[nodiscard]] virtual std::size_t table_size() const = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  [[nodiscard]] virtual double checked(double hurst) const = 0;
  virtual void reserve(Scratch& scratch, Team team, bool will_tabulate) const = 0;
  /// For a group with an H for each path, or with one for all if `count` is 1.
  virtual void tabulate(const double* hursts, std::size_t count, Real* table, Scratch& scratch,
                        Team team) const = 0;
  /// Up to a group of paths, from `random`'s own on.
  virtual void draw(const Real* table, const RandomPath& random, PathTarget<Real> target,
                    Scratch& scratch, Team team) const = 0;
};

template <class Real>
class CirculantFgnSampler : public FgnSampler<Real> {
 public:
  CirculantFgnSampler(std::size_t length, bool is_exact) : engine_(length, is_exact) {}

  [[nodiscard]] std::size_t group_size(bool /*has_own_hursts*/) const override {
    return engine_.group_size();
  }
  [[nodiscard]] std::size_t table_size() const override { return engine_.table_size(); }
  [[nodiscard]] std::size_t bytes() const override { return engine_.bytes(); }
  [[nodiscard]] double checked(double hurst) const override { return checked_hurst(hurst); }
  void reserve(Scratch& scratch, Team team, bool will_tabulate) const override {
    engine_.reserve(scratch, team, will_tabulate);
  }
  void draw(const Real* table, const RandomPath& random, PathTarget<Real> target, Scratch& scratch,
            Team team) const override {
    engine_.draw(table, random, target, scratch, team);
  }

 protected:
  [[nodiscard]] const CirculantSampler<Real>& engine() const { return engine_; }

 private:
  CirculantSampler<Real> engine_;
};

template <class Real>
class PaxsonSampler final : public CirculantFgnSampler<Real> {
 public:
  PaxsonSampler(std::size_t length, const SynthesisOptions& options)
      : CirculantFgnSampler<Real>(length, false),
        approximation_(options.approximation),
        terms_(options.terms) {}

  void tabulate(const double* hursts, std::size_t count, Real* table, Scratch& scratch,
                Team team) const override {
    const auto spectrum_of = [&](std::size_t path) {
      return [density = SpectralDensity(hursts[path], approximation_, terms_)](const auto& q) {
        return density.at_turns(q);
      };
    };
    const bool is_costly = SpectralDensity::is_costly(checked_terms(approximation_, terms_));
    this->engine().tabulate_spectrum(spectrum_of, is_costly, count, table, scratch, team);
  }

 private:
  Approximation approximation_;
  std::optional<std::size_t> terms_;
};

template <class Real>
class ExactSampler final : public CirculantFgnSampler<Real> {
 public:
  ExactSampler(std::size_t length, const SynthesisOptions& /*options*/)
      : CirculantFgnSampler<Real>(length, true) {}

  /// fGn's eigenvalues are never negative; one that rounding pushes below 0 is rightly 0.
  void tabulate(const double* hursts, std::size_t count, Real* table, Scratch& scratch,
                Team team) const override {
    const auto covariance_of = [&](std::size_t path) {
      return [covariance = Covariance(hursts[path])](const Pack<double, 2>& lags, std::size_t first)
                 FGNFAST_INLINE_LAMBDA { return covariance.at_lags_from(lags, first); };
    };
    this->engine().tabulate_covariance(covariance_of, count, table, scratch, team);
  }
};

template <class Real>
class CausalFgnSampler final : public FgnSampler<Real> {
 public:
  CausalFgnSampler(std::size_t length, const SynthesisOptions& /*options*/)
      : length_(length), engine_(checked_filter_length(length)) {}

  [[nodiscard]] std::size_t group_size(bool has_own_hursts) const override {
    return has_own_hursts ? 1 : engine_.group_size();
  }
  [[nodiscard]] std::size_t table_size() const override { return engine_.table_size(); }
  [[nodiscard]] std::size_t bytes() const override { return 0; }
  [[nodiscard]] double checked(double hurst) const override { return checked_filter_hurst(hurst); }
  void reserve(Scratch& scratch, Team /*team*/, bool will_tabulate) const override {
    if (will_tabulate) engine_.reserve_to_tabulate(scratch);
  }

  // Never inlined, so that every caller gets the same bits.
  __attribute__((noinline)) void tabulate(const double* hursts, std::size_t /*count*/, Real* table,
                                          Scratch& scratch, Team /*team*/) const override {
    if (!engine_.is_factored()) {
      engine_.tabulate(FgnFilter(*hursts), table);
      return;
    }
    using Lags = Pack<double, 2>;
    std::array<double, longest_factored> values{};
    const Covariance covariance(*hursts);
    for (std::size_t t = 0; t < length_; t += Lags::size) {
      covariance.at_lags_from(Lags::counting_from(static_cast<double>(t)), t).store(&values[t]);
    }
    engine_.tabulate(values.data(), table, scratch);
  }

  void draw(const Real* table, const RandomPath& random, PathTarget<Real> target,
            Scratch& /*scratch*/, Team team) const override {
    engine_.draw(table, random, target, team);
  }

 private:
  std::size_t length_;
  CausalSampler<Real> engine_;
};

/// Takes the length of the transform, if the method has one.
template <class Real>
using SamplerMaker = std::shared_ptr<const FgnSampler<Real>> (*)(std::size_t,
                                                                 const SynthesisOptions&);

template <template <class> class Sampler, class Real>
std::shared_ptr<const FgnSampler<Real>> make_sampler(std::size_t length,
                                                     const SynthesisOptions& options) {
  return std::make_shared<Sampler<Real>>(length, options);
}

/// Inlined all the way to the caller: where the method is a constant, the compiler then makes no
/// code for the other two.
template <class Real>
FGNFAST_INLINE SamplerMaker<Real> sampler_maker(Method method) {
  if (method == Method::causal) return make_sampler<CausalFgnSampler, Real>;
  if (method == Method::paxson) return make_sampler<PaxsonSampler, Real>;
  return make_sampler<ExactSampler, Real>;
}

}
}
}

#endif
