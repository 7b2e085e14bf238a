#include <atomic>
#include <cstdlib>
#include <fgnfast/fgnfast.hpp>
#include <new>

#include "check.hpp"

// The sanitizers bring their own operator new.
#ifndef FGNFAST_SANITIZED
namespace {
std::atomic<std::size_t> allocations{0};
}

__attribute__((noinline)) void* operator new(std::size_t bytes) {
  ++allocations;
  if (void* const memory = std::malloc(bytes)) return memory;
  throw std::bad_alloc();
}
__attribute__((noinline)) void operator delete(void* memory) noexcept { std::free(memory); }
__attribute__((noinline)) void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

TEST(plans_allocate_nothing_after_their_first_call) {
  for (const std::size_t n : {1000U, 1009U, 100000U}) {
    fgnfast::Synthesizer<> plan(n, 0.7, 1, {fgnfast::Method::exact});
    fgnfast::WhittleEstimator estimator(n);
    std::vector<double> path(n);
    for (int turn = 0; turn < 2; ++turn) {
      const std::size_t before = allocations;
      plan.set_hurst(0.6 + 0.1 * turn);
      plan.sample(path.data());
      estimator.estimate(path.data());
      CHECK((allocations == before) == (turn == 1));
    }
  }
}

TEST(a_stream_never_allocates) {
  const std::size_t before = allocations;
  fgnfast::Stream stream(0.8, 1);
  for (int t = 0; t < 1000; ++t) stream.next();
  CHECK(allocations == before);
}
#endif
