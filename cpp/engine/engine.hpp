// The core behind an interface that names no instruction set.
//
// The engine is compiled once for each instruction set. Its two callers, the Python bindings and
// the C library, are compiled once, for any processor. Only options and results cross, by name.
#ifndef FGNFAST_ENGINE_ENGINE_HPP
#define FGNFAST_ENGINE_ENGINE_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/rolling/request.hpp>
#include <fgnfast/detail/validation/kept_distances.hpp>
#include <fgnfast/execution.hpp>
#include <fgnfast/fit_options.hpp>
#include <fgnfast/rows.hpp>
#include <fgnfast/synthesis_options.hpp>
#include <initializer_list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "options.hpp"
#include "records.hpp"

namespace engine {

using fgnfast::Execution;
using fgnfast::Rows;
using fgnfast_detail::BatchRules;
using fgnfast_detail::KeptSimulations;
using fgnfast_detail::Progress;
using fgnfast_detail::RollingSeries;
using fgnfast_detail::WindowEstimator;

/// For series or paths of n values.
struct Request {
  std::size_t n;
  const Options& options;
  const Execution& execution;
};

template <class Function>
Function named(std::string_view name,
               std::initializer_list<std::pair<std::string_view, Function>> table) {
  for (const auto& [own, function] : table)
    if (own == name) return function;
  throw std::logic_error("the engine has no entry " + std::string(name));
}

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
  /// With the plan's own settings, but for any `hursts`, one a row. Calls may overlap if at most
  /// one uses the plan's workspace.
  virtual void sample_at(const double* hursts, std::uint64_t first, Rows<Real> out,
                         bool uses_workspace, const Execution& execution) = 0;
  /// `hursts` holds one value, or one a row. With `length`, rows hold fBm, which has one more
  /// point.
  virtual void draw(const Draw& draw, const double* hursts, bool one_a_row,
                    std::optional<double> length, Rows<Real> out, const Execution& execution) = 0;
};

/// The Brownian motions of a process that has them. They are read if they are given.
template <class Real>
struct Driver {
  Rows<Real> rows{};
  bool is_given = false;
};

/// Of any process but fGn.
template <class Real>
struct ProcessSampler : Plan {
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  virtual void draw(const Draw& draw, Rows<Real> out, Driver<Real> driver,
                    const Execution& execution) = 0;
};

struct Difference : Plan {
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  virtual void apply(Rows<const double> x, Rows<double> out, const Execution& execution) = 0;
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
  fgnfast_detail::Refusal reason;
  std::size_t row;
};

struct Fitter : Plan {
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// Adds a record for each row.
  virtual std::optional<Unusable> estimate(Rows<const double> x, Records& records,
                                           const BatchRules& rules, const Execution& execution) = 0;
  virtual WindowEstimator window_estimator(Progress& progress, const Execution& execution) = 0;
};

struct Prediction : Plan {
  [[nodiscard]] virtual Records moments() const = 0;
  virtual void sample_at(std::uint64_t seed, std::uint64_t first, Rows<double> out,
                         const Execution& execution) const = 0;
};

struct OneSeries {
  const double* x;
  /// As in BatchRules.
  double precision;
  /// The values of noise in order, if the caller has a faster sort than the core's.
  const double* sorted;
  fgnfast_detail::KeptDistances* kept;
};

template <class Real>
using MakeSampler = std::unique_ptr<Sampler<Real>> (*)(std::size_t n, double hurst,
                                                       std::uint64_t seed,
                                                       const fgnfast::SynthesisOptions&,
                                                       const Execution&);
template <class Real>
using MakeProcess = std::unique_ptr<ProcessSampler<Real>> (*)(std::string_view name,
                                                              const Request&);
using MakeFitter = std::unique_ptr<Fitter> (*)(const Request&);
using MakePrediction = std::unique_ptr<Prediction> (*)(const double* x, const Request&);
using Statistic = void (*)(const OneSeries&, const Request&, Records&);
/// Adds a record for all series, or with the option "each" one for each.
using Pool = std::optional<Unusable> (*)(const double* values, const Request&, Records&);
/// The test, and the analysis behind its findings.
using TestConstancy = std::pair<Records, Records> (*)(const RollingSeries&, const WindowEstimator&,
                                                      KeptSimulations&, const Execution&);

struct Synthesis {
  MakeSampler<double> doubles;
  MakeSampler<float> floats;
  std::tuple<MakeProcess<double>, MakeProcess<float>> processes;
  std::unique_ptr<Difference> (*difference)(std::size_t n, double d, const Execution&);
  std::unique_ptr<Stream> (*stream)(double hurst, std::uint64_t seed, double mean,
                                    double standard_deviation, std::optional<std::uint64_t> path);
  void (*spectrum)(double hurst, fgnfast::Approximation, std::optional<std::size_t> terms,
                   const double* frequencies, std::size_t count, double* out, const Execution&);
  void (*autocovariance)(double hurst, const double* lags, std::size_t count, double* out);
  std::size_t (*good_length)(std::size_t n);
  std::array<std::uint32_t, 4> (*random_words)(std::uint64_t seed, std::uint64_t path,
                                               std::uint64_t index);

  [[nodiscard]] MakeSampler<double> sampler(double /*type*/) const { return doubles; }
  [[nodiscard]] MakeSampler<float> sampler(float /*type*/) const { return floats; }
};

struct FitRequest {
  Rows<const double> x;
  std::size_t n;
  /// A row for each series, in place of those of the options; or no rows.
  Rows<const double> errors;
  std::vector<fgnfast::Model> models;
  fgnfast::FitOptions options;
};

struct Modelling {
  using Curve = Values (*)(const fgnfast::Model&, const Values& places, double step,
                           const Execution&);

  fgnfast::Model (*checked)(const fgnfast::Model&);
  fgnfast::Model (*parse)(std::string_view text);
  std::string (*text)(const fgnfast::Model&);
  Curve spectrum;
  Curve allan_deviation;
  /// Rows of white noise become records of the model, at these times or else a unit apart.
  void (*colour)(const fgnfast::Model&, const Values& times, Rows<double> paths, std::size_t n,
                 const Execution&);
  /// A series that cannot be used, if the rules let the others go on, gets a fit with no rivals.
  std::optional<Unusable> (*fit)(const FitRequest&, std::vector<fgnfast::Fit>&, const BatchRules&,
                                 const Execution&);
};

struct Level {
  const char* name;
  const Synthesis* synthesis;
  const Modelling* modelling;
  MakeFitter whittle;
  Statistic (*fgn_statistic)(std::string_view name);
  /// The rest is not worth compiling a third time, so AVX-512 borrows it from AVX2.
  MakeFitter (*other_estimator)(std::string_view name);
  Statistic (*farima_statistic)(std::string_view name);
  MakePrediction predict;
  TestConstancy constancy;
  Pool pooled;

  [[nodiscard]] MakeFitter estimator(std::string_view estimator_name) const {
    return estimator_name == "whittle" ? whittle : other_estimator(estimator_name);
  }
  /// From the instruction set of its model's estimator, so that their H agree to the last bit.
  [[nodiscard]] Statistic statistic(std::string_view statistic_name, const Options& options) const {
    return (options.get<bool>("farima") ? farima_statistic : fgn_statistic)(statistic_name);
  }
};

/// Those that were built and that this processor runs, the widest last.
std::vector<Level> supported_levels();

}

#endif
