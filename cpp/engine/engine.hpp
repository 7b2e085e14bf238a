// The core behind an interface that names no instruction set.
//
// The engine is compiled once for each instruction set. Its two callers, the Python bindings and
// the C library, are compiled once, for any processor. Only options and results cross.
#ifndef FGNFAST_ENGINE_ENGINE_HPP
#define FGNFAST_ENGINE_ENGINE_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/analysis.hpp>
#include <fgnfast/detail/rolling/request.hpp>
#include <fgnfast/estimator_options.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/farima_parameters.hpp>
#include <fgnfast/fit_test.hpp>
#include <fgnfast/fluctuation.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/scaling_plots.hpp>
#include <fgnfast/synthesis_options.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace engine {

using fgnfast::Execution;
using fgnfast::Rows;
using Values = std::vector<double>;

class Plan {
 public:
  Plan() = default;
  Plan(const Plan&) = delete;
  Plan(Plan&&) = delete;
  Plan& operator=(const Plan&) = delete;
  Plan& operator=(Plan&&) = delete;
  virtual ~Plan() = default;
};

/// Which paths a plan that serves many callers is to make.
struct Draw {
  std::uint64_t seed;
  std::uint64_t first;
  double mean;
  double standard_deviation;
};

template <class Real>
struct Sampler : Plan {
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// With the plan's own settings. Calls may overlap if at most one uses the plan's workspace.
  virtual void sample_at(std::uint64_t first, Rows<Real> out, bool uses_workspace,
                         const Execution& execution) = 0;
  /// `hursts` holds one value, or one a row. With `length`, rows hold fBm, which has one more
  /// point.
  virtual void draw(const Draw& draw, const double* hursts, bool one_a_row,
                    std::optional<double> length, Rows<Real> out, const Execution& execution) = 0;
};

struct FarimaSampler : Plan {
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  virtual void draw(const Draw& draw, Rows<double> out, const Execution& execution) = 0;
  virtual void draw(const Draw& draw, Rows<float> out, const Execution& execution) = 0;
};

struct Stream : Plan {
  /// The position, and the filters' states.
  using State = std::pair<std::uint64_t, std::array<double, 48>>;

  [[nodiscard]] virtual std::unique_ptr<Stream> copy() const = 0;
  [[nodiscard]] virtual State state() const = 0;
  virtual void restore(const State& state) = 0;
  virtual void read(double* out, std::size_t n, const Execution& execution) = 0;
  virtual void read(float* out, std::size_t n, const Execution& execution) = 0;
};

/// InvalidSeries as a value: each instruction set has its own copy of that exception's type.
struct Unusable {
  std::string reason;
  std::size_t row;
};

template <class Result>
struct Fitter : Plan {
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// With `goes_on`, a row that cannot be used gets NaN.
  virtual std::optional<Unusable> estimate(Rows<const double> x, Result* results, bool goes_on,
                                           const Execution& execution) = 0;
  /// A multiple of the periodogram, after a Whittle fit of one series.
  virtual const double* last_ordinates() = 0;
};

template <class Result>
using NewFitter = std::unique_ptr<Fitter<Result>>;

struct Prediction : Plan {
  [[nodiscard]] virtual const fgnfast::PredictionOptions& parameters() const = 0;
  [[nodiscard]] virtual const Values& mean() const = 0;
  [[nodiscard]] virtual const Values& standard_deviation() const = 0;
  virtual void sample_at(std::uint64_t seed, std::uint64_t first, Rows<double> out,
                         const Execution& execution) const = 0;
};

/// A fitted model: fGn, or FARIMA with these AR and MA parts.
struct Process {
  double hurst;
  std::optional<fgnfast::FarimaProcess> farima;
};

template <class Real>
using MakeSampler = std::unique_ptr<Sampler<Real>> (*)(std::size_t n, double hurst,
                                                       std::uint64_t seed,
                                                       const fgnfast::SynthesisOptions&,
                                                       const Execution&);
template <class Result, class Options>
using MakeFitter = NewFitter<Result> (*)(std::size_t n, const Options&, const Execution&);
template <class Result>
using OfSeries = Result (*)(const double* x, std::size_t n, const Execution&);

struct Synthesis {
  MakeSampler<double> doubles;
  MakeSampler<float> floats;
  std::unique_ptr<FarimaSampler> (*farima)(std::size_t n, const fgnfast::FarimaProcess&,
                                           const Execution&);
  std::unique_ptr<Stream> (*stream)(double hurst, std::uint64_t seed, double mean,
                                    double standard_deviation);
  void (*spectrum)(double hurst, fgnfast::Approximation, std::optional<std::size_t> terms,
                   const double* frequencies, std::size_t count, double* out, const Execution&);
  void (*autocovariance)(double hurst, const double* lags, std::size_t count, double* out);
  std::size_t (*good_length)(std::size_t n);
  std::array<std::uint32_t, 4> (*random_words)(std::uint64_t seed, std::uint64_t path,
                                               std::uint64_t index);

  [[nodiscard]] MakeSampler<double> sampler(double /*type*/) const { return doubles; }
  [[nodiscard]] MakeSampler<float> sampler(float /*type*/) const { return floats; }
};

struct Whittle {
  MakeFitter<fgnfast::Estimate, fgnfast::WhittleOptions> make;
};

struct Estimation {
  MakeFitter<fgnfast::Estimate, fgnfast::LocalWhittleOptions> local_whittle;
  MakeFitter<fgnfast::LikelihoodEstimate, fgnfast::LikelihoodOptions> likelihood;
  MakeFitter<fgnfast::Fluctuation, fgnfast::DfaOptions> dfa;
  std::vector<std::size_t> (*dfa_scales)(std::size_t n, const fgnfast::DfaOptions&);
};

struct Diagnosis {
  MakeFitter<fgnfast::Analysis, fgnfast::AnalysisOptions> analyzer;
  MakeFitter<fgnfast::FarimaEstimate, fgnfast::FarimaOptions> farima_whittle;
  MakeFitter<fgnfast::Estimate, fgnfast::AbryVeitchOptions> abry_veitch;
  std::unique_ptr<Prediction> (*predict)(const double* x, std::size_t n, std::size_t steps,
                                         const fgnfast::PredictionOptions&, const Execution&);
  OfSeries<Values> periodogram;
  OfSeries<fgnfast::VarianceTime> variance_time;
  OfSeries<fgnfast::RescaledRange> rescaled_range;
  OfSeries<double> anderson_darling;
  double (*gridded_anderson_darling)(const double* x, std::size_t n);
  double (*beran_statistic)(const double* power, const double* density, std::size_t count);
  Values (*fitted_spectrum)(const Process&, std::size_t n, const Execution&);
  fgnfast::FitTest (*coarse_scales)(const Process&, std::size_t n, const double* power,
                                    const double* density, const Execution&);
  Values (*normality_simulations)(const Process&, std::size_t n, const Execution&);
  double (*normality_pvalue)(const double* x, std::size_t n, const Values& simulated);
  fgnfast::ConstancyTest (*constancy)(const fgnfast_constancy::RollingSeries&,
                                      const fgnfast_constancy::WindowEstimator&,
                                      fgnfast_constancy::KeptSimulations&, const Execution&);
};

struct Level {
  const char* name;
  const Synthesis* synthesis;
  const Whittle* whittle;
  /// These two are not worth compiling a third time, so AVX-512 borrows them from AVX2.
  const Estimation* estimation;
  const Diagnosis* diagnosis;
};

/// Those that were built and that this processor runs, the widest last.
std::vector<Level> supported_levels();

}

#endif
