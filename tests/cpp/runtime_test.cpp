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
    fgnfast::MleEstimator exact(n);
    std::vector<double> path(n);
    for (int turn = 0; turn < 2; ++turn) {
      const std::size_t before = allocations;
      plan.set_hurst(0.6 + 0.1 * turn);
      plan.sample(path.data());
      estimator.estimate(path.data());
      exact.estimate(path.data());
      CHECK((allocations == before) == (turn == 1));
    }
  }
}

TEST(a_stream_never_allocates) {
  const std::size_t before = allocations;
  fgnfast::Stream stream(0.8, 1);
  for (int t = 0; t < 1000; ++t) stream.next();
  CHECK(allocations.load() == before);
}
#endif

TEST(a_failure_in_a_worker_thread_reaches_the_caller) {
  const fgnfast::Execution two{2};
  std::atomic<bool> thrown{false};
  CHECK(check::refuses<std::bad_alloc>("bad_alloc", [&] {
    fgnfast::detail::parallel_for(100, fgnfast::detail::Team(two),
                                  [&](std::size_t /*task*/, std::size_t member) {
                                    if (member != 0) {
                                      thrown = true;
                                      throw std::bad_alloc();
                                    }
                                    while (!thrown) std::this_thread::yield();
                                  });
  }));
}

TEST(cancelling_reaches_a_worker_that_is_deep_in_a_long_task) {
  std::atomic<bool> begun{false};
  const fgnfast::Execution cancelling{2, [&] {
                                        if (begun) throw std::runtime_error("stop");
                                      }};
  const fgnfast::detail::Team team(cancelling);
  const auto body = [&](std::size_t /*task*/, std::size_t member) {
    if (member != 0) begun = true;
    while (member != 0 || !begun) {  // the worker's task has no end
      if (member != 0) team.member(member).checkpoint();
      std::this_thread::yield();
    }
  };
  CHECK(check::refuses<std::runtime_error>("stop",
                                           [&] { fgnfast::detail::parallel_for(2, team, body); }));
}
