// Every other estimator of H, by name.
#include <fgnfast/abry_veitch.hpp>
#include <fgnfast/analyze.hpp>
#include <fgnfast/dfa.hpp>
#include <fgnfast/farima_whittle.hpp>
#include <fgnfast/likelihood.hpp>
#include <fgnfast/local_whittle.hpp>

#include "fitter.hpp"

namespace engine {
namespace {

std::unique_ptr<Fitter> local_whittle(const Request& request) {
  fgnfast::LocalWhittleOptions options;
  request.options.read("bandwidth", options.bandwidth);
  request.options.read("tol", options.tolerance);
  return make_fitter<fgnfast::LocalWhittleEstimator>(request, options, describe_estimate);
}

std::unique_ptr<Fitter> abry_veitch(const Request& request) {
  fgnfast::AbryVeitchOptions options;
  request.options.read("first_octave", options.first_octave);
  request.options.read("last_octave", options.last_octave);
  return make_fitter<fgnfast::AbryVeitchEstimator>(request, options, describe_estimate);
}

std::unique_ptr<Fitter> farima_whittle(const Request& request) {
  fgnfast::FarimaOptions options;
  request.options.read("ar_order", options.ar_order);
  request.options.read("ma_order", options.ma_order);
  request.options.read("tol", options.tolerance);
  return make_fitter<fgnfast::FarimaEstimator>(request, options, describe_farima);
}

std::unique_ptr<Fitter> dfa(const Request& request) {
  fgnfast::DfaOptions options;
  request.options.read("scales", options.scales);
  request.options.read("order", options.order);
  request.options.read("overlap", options.overlap);
  request.options.read("q", options.q);
  return make_fitter<fgnfast::DfaEstimator>(request, options, describe_fluctuation);
}

std::unique_ptr<Fitter> mle(const Request& request) {
  fgnfast::LikelihoodOptions options;
  request.options.read("gaps", options.gaps);
  request.options.read("times", options.times);
  read_measurement(request.options, options);
  request.options.read("trend", options.trend);
  request.options.read("tol", options.tolerance);
  const auto regressors = request.options.get<Values>("regressors");  // one after another
  for (std::size_t first = 0; request.n > 0 && first + request.n <= regressors.size();
       first += request.n)
    options.regressors.emplace_back(&regressors[first], regressors.data() + first + request.n);
  return make_fitter<fgnfast::LikelihoodEstimator>(request, options, describe_likelihood);
}

std::unique_ptr<Fitter> analyze(const Request& request) {
  fgnfast::AnalysisOptions options;
  request.options.read("shortest_period", options.periods.low);
  request.options.read("longest_period", options.periods.high);
  request.options.read("gaps", options.gaps);
  return make_fitter<fgnfast::Analyzer>(request, options, describe_analysis);
}

}

extern "C" MakeFitter FGNFAST_JOIN(engine_estimator_, FGNFAST_ISA)(std::string_view name) {
  return named<MakeFitter>(name, {{"local_whittle", local_whittle},
                                  {"abry_veitch", abry_veitch},
                                  {"farima_whittle", farima_whittle},
                                  {"dfa", dfa},
                                  {"mle", mle},
                                  {"analyze", analyze}});
}

}
