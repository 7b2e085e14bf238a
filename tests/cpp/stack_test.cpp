// No entry point may need more than 64 KiB of stack: musl's threads have 128 KiB in all.
#include <fgnfast/fgnfast.hpp>
#include <functional>
#include <memory>

#include "check.hpp"

// The sanitizers pad every frame, and unoptimised code gives each of pocketfft's temporaries a
// place.
#if defined(__linux__) && defined(__OPTIMIZE__) && !defined(FGNFAST_SANITIZED)
#include <pthread.h>

namespace {

/// Runs the work on a stack that is filled with a pattern, and sees how much of that is left.
std::size_t stack_used_by(std::function<void()> work) {
  constexpr unsigned char pattern = 0xA5;
  std::vector<unsigned char> stack(std::size_t{1} << 20U, pattern);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack.data(), stack.size());
  const auto run = [](void* erased) -> void* {
    (*static_cast<std::function<void()>*>(erased))();
    return nullptr;
  };
  pthread_t thread{};
  CHECK(pthread_create(&thread, &attributes, run, &work) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  const auto touched =
      std::find_if(stack.begin(), stack.end(), [](unsigned char byte) { return byte != pattern; });
  return static_cast<std::size_t>(stack.end() - touched);
}

}

#define CHECK_STACK(...) \
  CHECK(stack_used_by([&] { static_cast<void>(__VA_ARGS__); }) < std::size_t{64} * 1024)

TEST(the_measure_of_the_stack_sees_a_large_frame) {
  CHECK(stack_used_by([] {
          std::array<volatile char, 70000> large;
          large[0] = 1;
        }) > 70000);
}

TEST(no_estimator_needs_a_large_stack) {
  using namespace fgnfast;
  // In the lanes, with a prime's chirp, as a polynomial, and by two passes with radices of 7
  // and 11.
  for (const std::size_t n : {100U, 251U, 1021U, 2048U, 4099U, 30800U}) {
    const std::vector<double> x = fgn(n, 0.7, 1);
    std::vector<double> gappy = x;
    gappy[0] = gappy[n / 2] = std::numeric_limits<double>::quiet_NaN();
    CHECK_STACK(whittle(x));
    CHECK_STACK(mle(x));
    CHECK_STACK(local_whittle(x));
    CHECK_STACK(abry_veitch(x));
    CHECK_STACK(dfa(x, {{}, 3}));
    CHECK_STACK(analyze(x));
    CHECK_STACK(periodogram(x));
    CHECK_STACK(variance_time(x));
    CHECK_STACK(rescaled_range(x));
    CHECK_STACK(stationarity_test(x));
    CHECK_STACK(beran_test(x));
    CHECK_STACK(coarse_scales_test(x));
    if (n > 2048) continue;
    CHECK_STACK(farima_whittle(x, {2, 2}));
    CHECK_STACK(maximum_likelihood(gappy, {Kind::path, true, {}, n == 100, 2}));
    CHECK_STACK(analyze(gappy, {std::nullopt, true}));
    CHECK_STACK(Prediction(gappy, 10));
  }
  const std::vector<double> x = fgn(40, 0.7, 1);
  WhittleEstimator plan(32);
  MleEstimator exact(32);
  CHECK_STACK(normality_test(x));
  CHECK_STACK(rolling(exact, x));
  CHECK_STACK(pooled({{x}, {x}}, {Kind::path, true, 0, 1, true, true}));
  CHECK_STACK(pooled({{x}}, {Kind::path, true, 0, 1, false, false, PointEstimate::mean}));
  CHECK_STACK(constancy_test(plan, x, 4));
}

TEST(no_synthesis_needs_a_large_stack) {
  using namespace fgnfast;
  for (const std::size_t n : {100U, 1000U, 4099U, 300000U}) {
    std::vector<double> out(n);
    CHECK_STACK(fgn(n, 0.7, 1));
    CHECK_STACK(fgn<float>(n, 0.7, 1, {Method::exact}));
    CHECK_STACK(fgn(n, 0.7, 1, {Method::causal}));
    CHECK_STACK(fbm(n, 0.7, 1));
    CHECK_STACK(farima(n, {0.2, {0.5}, {0.3}}, 1));
    CHECK_STACK(power_law(n, 1, 1));
    CHECK_STACK(riemann_liouville(n, 0.1, 1));
    CHECK_STACK(fou(std::min<std::size_t>(n, 5000), 0.7, 2, 1));
    CHECK_STACK(from_autocovariance(std::vector<double>(n, 1.0), 1));
    CHECK_STACK(fractional_difference(out, 0.4));
    CHECK_STACK(std::make_unique<Stream>(0.7, 1)->read(out.data(), n));  // it is 36 KiB itself
    if (n > 1000) continue;
    CHECK_STACK(
        Prediction(out.data(), 1, n - 1, {Kind::noise, 0.7, 0, 1}).sample_at(1, 0, {out.data()}));
  }
}
#endif
