#include <complex>
#include <fgnfast/farima.hpp>
#include <fgnfast/fbm.hpp>
#include <fgnfast/stream.hpp>
#include <thread>

#include "check.hpp"

namespace {

/// The paper's method as a plain sum of waves, with no FFT.
double sum_of_waves(std::size_t n, double hurst, std::uint64_t seed, std::size_t t) {
  const std::size_t length = fgnfast::transform_length(n, fgnfast::Method::paxson);
  const fgnfast::Spectrum density(hurst);
  double sum = 0;
  for (std::size_t j = 1; 2 * j <= length; ++j) {
    const double step = 2 * std::acos(-1.0) / static_cast<double>(length);
    const auto wave = std::polar(1.0, step * static_cast<double>(j * t % length)) *
                      fgnfast::random_gaussian(seed, 0, j);
    sum += (2 * j == length ? std::sqrt(2) : 2) *
           std::sqrt(density(step * static_cast<double>(j))) * wave.real();
  }
  return sum / std::sqrt(static_cast<double>(length));
}

}

TEST(paths_equal_a_direct_sum) {
  for (const std::size_t n : {1U, 2U, 5U, 18U, 50U, 97U, 256U, 750U, 2048U}) {
    const auto path = fgnfast::fgn(n, 0.8, 3);
    const auto single = fgnfast::fgn<float>(n, 0.8, 3);
    for (std::size_t t = 0; t < n; t += 1 + n / 100)
      CHECK(check::near(path[t], sum_of_waves(n, 0.8, 3, t), 1e-12));
    for (std::size_t t = 0; t < n; ++t) CHECK(check::near(single[t], path[t], 1e-5));
  }
}

TEST(seeds_give_the_values_of_the_python_reference) {
  CHECK(check::near(fgnfast::fgn(32768, 0.8, 7).back(), 2.2773864363937486, 1e-12));
  CHECK(check::near(fgnfast::fgn(1000, 0.8, 7, {fgnfast::Method::exact}).back(), 0.5621143266782868,
                    1e-12));
  CHECK(check::near(fgnfast::fbm(100, 0.7, 7).back(), -0.513687591691562, 1e-12));
}

TEST(workers_and_shared_plans_change_no_bit) {
  for (const std::size_t n : {500U, 100000U}) {
    const std::size_t paths = n < 1000 ? 300 : 1;
    const fgnfast::Synthesizer<> plan(n, 0.7, 1, {fgnfast::Method::exact}, {3});
    std::vector<std::vector<double>> results(3, std::vector<double>(paths * n));
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
      threads.emplace_back([&, i] {
        fgnfast::Workspace workspace;
        plan.sample_at(0, {results[i].data(), paths}, workspace, {i + 1});
      });
    }
    for (std::thread& thread : threads) thread.join();
    CHECK(results[0] == results[1]);
    CHECK(results[0] == results[2]);
    results[0].resize(n);
    CHECK(results[0] == fgnfast::fgn(n, 0.7, 1, {fgnfast::Method::exact}));
  }
}

TEST(a_causal_path_has_the_same_bits_alone_in_a_batch_and_on_threads) {
  for (const std::size_t n : {1U, 33U, 256U, 257U, 2049U, 300001U}) {
    const std::size_t paths = n < 3000 ? 35 : 1;
    fgnfast::Synthesizer<float> plan(n, 0.7, 1, {fgnfast::Method::causal});
    std::vector<float> batch(paths * n);
    plan.sample(batch.data(), paths, {3});
    std::vector<float> alone(n);
    for (std::size_t path = 0; path < paths; ++path) {
      plan.sample_at(path, {alone.data(), 1}, plan.workspace());
      CHECK(std::equal(alone.begin(), alone.end(), &batch[path * n]));
    }
  }
}

TEST(blocks_give_the_values_of_the_plain_recursion) {
  const fgnfast::StreamFilter filter(0.9);
  const auto white = [](std::uint64_t first, std::size_t t) {
    const auto draw = std::sqrt(2) * fgnfast::random_gaussian(5, 0, first + t / 2);
    return t % 2 == 0 ? draw.real() : draw.imag();
  };
  fgnfast::StreamFilter::Modes modes;
  for (std::size_t i = 0; i < modes.size(); ++i) modes[i] = white(std::uint64_t{1} << 63U, i);
  modes = filter.stationary_state(modes.data());
  const auto path = fgnfast::fgn(1500, 0.9, 5, {fgnfast::Method::causal});
  const auto motion = fgnfast::fbm<double, fgnfast::Method::causal>(1500, 0.9, 5);
  auto stream = fgnfast::Stream::of_path(0.9, 5, 0);
  double sum = 0;
  for (std::size_t t = 0; t < path.size(); ++t) {
    double value = filter.gain * white(0, t);
    for (std::size_t i = 0; i < modes.size(); ++i) {
      value += filter.weight[i] * modes[i];
      modes[i] += white(0, t) - filter.decay[i] * modes[i];
    }
    CHECK(check::near(path[t], value, 3e-11));
    CHECK(check::near(stream.next(), value, 3e-11));
    sum += value;
  }
  CHECK(check::near(motion.back(), sum * std::pow(1500, -0.9), 1e-10));
}

TEST(a_changed_plan_equals_a_fresh_one) {
  fgnfast::Synthesizer<> plan(333, 0.2, 1, {fgnfast::Method::exact});
  std::vector<double> path(333);
  const double hurst = 0.9;
  const auto expected = fgnfast::fgn(333, hurst, 1, {fgnfast::Method::exact});
  plan.sample_each(&hurst, 0, {path.data()}, plan.workspace());
  CHECK(path == expected);
  plan.sample(path.data());
  CHECK(path != expected);
  CHECK(plan.next_path() == 1);
  plan.set_hurst(hurst);
  plan.reseed(1);
  plan.sample(path.data());
  CHECK(path == expected);
}

TEST(a_checkpoint_cancels_and_the_plan_lives_on) {
  fgnfast::Synthesizer<> plan(1000, 0.7, 1);
  std::vector<double> paths(1000000);
  const fgnfast::Execution cancelling{1, [] { throw std::runtime_error("stop"); }};
  CHECK(check::refuses<std::runtime_error>("stop",
                                           [&] { plan.sample(paths.data(), 1000, cancelling); }));
  CHECK(check::refuses<std::runtime_error>("stop", [&] { plan.set_hurst(0.6, cancelling); }));
  CHECK(check::refuses<std::logic_error>("cancelled", [&] { plan.sample(paths.data()); }));
  plan.set_hurst(0.7);
  paths.resize(1000);
  plan.sample(paths.data());
  CHECK(paths == fgnfast::fgn(1000, 0.7, 1));
}

TEST(synthesis_refuses_bad_arguments) {
  CHECK(check::refuses("hurst", [] { fgnfast::fgn(10, 1.0, 0); }));
  CHECK(check::refuses("hurst", [] { fgnfast::spectrum(1, std::nan("")); }));
  CHECK(check::refuses("frequency", [] { fgnfast::spectrum(std::nan(""), 0.7); }));
  CHECK(check::refuses("n must be at least 1", [] { fgnfast::fgn(0, 0.7, 0); }));
  CHECK(check::refuses("too large", [] { fgnfast::fgn(static_cast<std::size_t>(-5), 0.7, 0); }));
  CHECK(check::refuses("workers", [] { fgnfast::fgn(10, 0.7, 0, {}, {0}); }));
  CHECK(check::refuses("length", [] { fgnfast::fbm(10, 0.7, 0, -1); }));
  CHECK(check::refuses("null", [] { fgnfast::Synthesizer<>(10, 0.7, 0).sample(nullptr); }));
  CHECK(check::refuses("standard_deviation must",
                       [] { fgnfast::Synthesizer<>(10, 0.7, 0).set_moments(0, -1); }));
}

TEST(the_stream_gives_the_same_values_singly_and_in_bulk) {
  fgnfast::Stream singly(0.8, 7);
  fgnfast::Stream in_bulk = singly;
  std::vector<double> values(1000);
  in_bulk.read(values.data(), 333);
  fgnfast::Stream restored(0.8, 7);
  restored.restore(in_bulk.state());
  restored.read(values.data() + 333, 667);
  for (const double value : values) CHECK(singly.next() == value);
  CHECK(check::near(values.back(), -0.6043822960332091, 1e-11));
  static_assert(sizeof(fgnfast::Stream) < 40000);
}

TEST(farima_gives_the_values_of_the_python_reference) {
  CHECK(check::near(fgnfast::farima(1000, {0.3, {0.5}, {0.2}}, 7).back(), -2.6663800354850955,
                    1e-11));
  CHECK(check::refuses("not stationary", [] { fgnfast::farima(10, {0.3, {1.0}}, 0); }));
}

TEST(long_set_ups_reach_their_checkpoints) {
  const auto checkpoints = [](const auto& work) {
    std::size_t count = 0;
    work(fgnfast::Execution{1, [&] { ++count; }});
    return count;
  };
  std::vector<double> seasonal(100);
  seasonal.back() = 0.99;
  CHECK(checkpoints([&](const auto& execution) {
          fgnfast::farima_autocovariance({0.2, seasonal}, 1, execution);
        }) > 100U);
  const fgnfast::SynthesisOptions slow{fgnfast::Method::paxson, fgnfast::Approximation::truncated,
                                       1000};
  CHECK(checkpoints([&](const auto& execution) {
          fgnfast::Synthesizer<>(4096, 0.7, 1, slow, execution);
        }) >= 64U);
}
