// Paths, streams, and their spectrum and autocovariance.
#include <fgnfast/fbm.hpp>
#include <fgnfast/stream.hpp>
#include <fgnfast/synthesizer.hpp>

#include "engine.hpp"
#include "processes.hpp"

namespace engine {
namespace {

template <class Real>
class CoreSampler final : public Sampler<Real> {
 public:
  explicit CoreSampler(fgnfast::Synthesizer<Real> plan) : plan_(std::move(plan)) {}

  [[nodiscard]] std::size_t bytes() const override { return plan_.bytes(); }

  void sample_at(const double* hursts, std::uint64_t first, Rows<Real> out, bool uses_workspace,
                 const Execution& execution) override {
    fgnfast::Workspace spare;
    fgnfast::Workspace& workspace = uses_workspace ? plan_.workspace() : spare;
    hursts == nullptr ? plan_.sample_at(first, out, workspace, execution)
                      : plan_.sample_each(hursts, first, out, workspace, execution);
  }

  void draw(const Draw& draw, const double* hursts, bool one_a_row, std::optional<double> length,
            Rows<Real> out, const Execution& execution) override {
    const std::size_t n = plan_.size();
    if (length) {  // refused before anything is written
      const double most = *std::max_element(hursts, hursts + (one_a_row ? out.count : 1));
      fgnfast::detail::checked_spread<Real>(most, *length);
    }
    plan_.reseed(draw.seed);
    plan_.set_moments(draw.mean, draw.standard_deviation);
    const Rows<Real> noise{out.data + (length ? 1 : 0), out.count, out.stride};
    if (one_a_row) {
      plan_.sample_each(hursts, draw.first, noise, plan_.workspace(), execution);
    } else {
      plan_.set_hurst(hursts[0], execution);
      plan_.sample_at(draw.first, noise, plan_.workspace(), execution);
    }
    if (!length) return;
    const auto team = fgnfast::detail::Team(execution).for_work(out.count * n);
    fgnfast::detail::parallel_for(out.count, team, [&](std::size_t row, std::size_t /*member*/) {
      fgnfast::integrate_noise(out.row(row, n + 1), n, hursts[one_a_row ? row : 0], *length);
    });
  }

 private:
  fgnfast::Synthesizer<Real> plan_;
};

class CoreStream final : public Stream {
 public:
  CoreStream(double hurst, std::uint64_t seed, double mean, double deviation,
             std::optional<std::uint64_t> path)
      : stream_(path ? fgnfast::Stream::of_path(hurst, seed, *path, mean, deviation)
                     : fgnfast::Stream(hurst, seed, mean, deviation)) {}
  explicit CoreStream(const fgnfast::Stream& stream) : stream_(stream) {}

  [[nodiscard]] std::unique_ptr<Stream> copy() const override {
    return std::make_unique<CoreStream>(stream_);
  }
  [[nodiscard]] State state() const override {
    return {stream_.state().position, stream_.state().modes};
  }
  void restore(const State& state) override { stream_.restore({state.first, state.second}); }
  void read(double* out, std::size_t n, const Execution& execution) override {
    stream_.read(out, n, execution);
  }
  void read(float* out, std::size_t n, const Execution& execution) override {
    stream_.read(out, n, execution);
  }

 private:
  fgnfast::Stream stream_;
};

template <class Real>
std::unique_ptr<Sampler<Real>> make_sampler(std::size_t n, double hurst, std::uint64_t seed,
                                            const fgnfast::SynthesisOptions& options,
                                            const Execution& execution) {
  return std::make_unique<CoreSampler<Real>>(
      fgnfast::Synthesizer<Real>(n, hurst, seed, options, execution));
}

std::unique_ptr<Stream> make_stream(double hurst, std::uint64_t seed, double mean,
                                    double standard_deviation, std::optional<std::uint64_t> path) {
  return std::make_unique<CoreStream>(hurst, seed, mean, standard_deviation, path);
}

void spectrum(double hurst, fgnfast::Approximation approximation, std::optional<std::size_t> terms,
              const double* frequencies, std::size_t count, double* out,
              const Execution& execution) {
  fgnfast::Spectrum(hurst, approximation, terms).evaluate(frequencies, count, out, execution);
}

void autocovariance(double hurst, const double* lags, std::size_t count, double* out) {
  fgnfast::Autocovariance(hurst).evaluate(lags, count, out);
}

}

extern "C" const Synthesis* FGNFAST_JOIN(engine_synthesis_, FGNFAST_ISA)() {
  static constexpr Synthesis table{make_sampler<double>,
                                   make_sampler<float>,
                                   {make_process<double>, make_process<float>},
                                   make_difference,
                                   make_stream,
                                   spectrum,
                                   autocovariance,
                                   fgnfast::detail::good_length,
                                   fgnfast::random_words};
  return &table;
}

}
