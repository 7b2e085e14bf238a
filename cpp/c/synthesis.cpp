// Synthesizers and streams for C.
#include <type_traits>
#include <variant>

#include "status.hpp"

struct fgnfast_synthesizer {
  template <class Real>
  using Sampler = std::unique_ptr<engine::Sampler<Real>>;

  std::variant<Sampler<double>, Sampler<float>> sampler;
  fgnfast::Execution execution;
};

struct fgnfast_stream {
  std::unique_ptr<engine::Stream> values;
};

namespace c_interface {
namespace {

template <class Real>
fgnfast_status create_synthesizer(fgnfast_synthesizer** plan, size_t n, double hurst, uint64_t seed,
                                  int method, double mean, double deviation, size_t workers) {
  return create(plan, "plan", [&] {
    if (method < FGNFAST_METHOD_PAXSON || method > FGNFAST_METHOD_CAUSAL)
      throw std::invalid_argument(
          "method must be FGNFAST_METHOD_PAXSON, FGNFAST_METHOD_EXACT or FGNFAST_METHOD_CAUSAL");
    const fgnfast::SynthesisOptions options{static_cast<fgnfast::Method>(method),
                                            fgnfast::Approximation::exact, std::nullopt, mean,
                                            deviation};
    return fgnfast_synthesizer{
        widest_level().synthesis->sampler(Real{})(n, hurst, seed, options, {workers}), {workers}};
  });
}

template <class Real>
fgnfast_status sample(fgnfast_synthesizer* plan, uint64_t first, size_t paths, Real* out) {
  return guarded([&] {
    auto* const sampler =
        std::get_if<fgnfast_synthesizer::Sampler<Real>>(&required(plan, "plan")->sampler);
    if (sampler == nullptr) {
      throw std::invalid_argument(std::is_same_v<Real, double>
                                      ? "plan makes floats: call fgnfast_synthesizer_sample_float"
                                      : "plan makes doubles: call fgnfast_synthesizer_sample");
    }
    if (paths > 0)
      (*sampler)->sample_at(nullptr, first, {required(out, "out"), paths}, true, plan->execution);
  });
}

template <class Real>
fgnfast_status read(fgnfast_stream* stream, size_t n, Real* out) {
  return guarded(
      [&] { required(stream, "stream")->values->read(n > 0 ? required(out, "out") : out, n, {}); });
}

}
}

fgnfast_status fgnfast_synthesizer_create(fgnfast_synthesizer** plan, size_t n, double hurst,
                                          uint64_t seed, int method, double mean,
                                          double standard_deviation, size_t workers) {
  return c_interface::create_synthesizer<double>(plan, n, hurst, seed, method, mean,
                                                 standard_deviation, workers);
}

fgnfast_status fgnfast_synthesizer_create_float(fgnfast_synthesizer** plan, size_t n, double hurst,
                                                uint64_t seed, int method, double mean,
                                                double standard_deviation, size_t workers) {
  return c_interface::create_synthesizer<float>(plan, n, hurst, seed, method, mean,
                                                standard_deviation, workers);
}

fgnfast_status fgnfast_synthesizer_sample(fgnfast_synthesizer* plan, uint64_t first, size_t paths,
                                          double* out) {
  return c_interface::sample(plan, first, paths, out);
}

fgnfast_status fgnfast_synthesizer_sample_float(fgnfast_synthesizer* plan, uint64_t first,
                                                size_t paths, float* out) {
  return c_interface::sample(plan, first, paths, out);
}

void fgnfast_synthesizer_destroy(fgnfast_synthesizer* plan) { delete plan; }

fgnfast_status fgnfast_stream_create(fgnfast_stream** stream, double hurst, uint64_t seed,
                                     double mean, double standard_deviation) {
  return c_interface::create(stream, "stream", [&] {
    return fgnfast_stream{c_interface::widest_level().synthesis->stream(
        hurst, seed, mean, standard_deviation, std::nullopt)};
  });
}

fgnfast_status fgnfast_stream_read(fgnfast_stream* stream, size_t n, double* out) {
  return c_interface::read(stream, n, out);
}

fgnfast_status fgnfast_stream_read_float(fgnfast_stream* stream, size_t n, float* out) {
  return c_interface::read(stream, n, out);
}

void fgnfast_stream_destroy(fgnfast_stream* stream) { delete stream; }
