// A parallel loop on short-lived threads.
//
// There is no pool: nothing outlives a call, so a later fork() inherits no lock and no thread.
#ifndef FGNFAST_DETAIL_RUNTIME_PARALLEL_HPP
#define FGNFAST_DETAIL_RUNTIME_PARALLEL_HPP

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <fgnfast/execution.hpp>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// In a worker thread, the flag that says that another thread has failed or been cancelled.
inline const std::atomic<bool>*& failure_flag() {
  static thread_local const std::atomic<bool>* flag = nullptr;
  return flag;
}

/// Unwinds a worker whose result nobody wants. It never reaches the caller.
struct Abandoned : std::exception {};

/// The threads that one step of a computation may use: a cheap view of an Execution.
class Team {
 public:
  Team() = default;
  explicit Team(const Execution& execution)
      : size_(execution.workers),
        checkpoint_(execution.checkpoint ? &execution.checkpoint : nullptr) {
    if (size_ == 0) throw std::invalid_argument("workers must be at least 1, got 0");
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] Team at_most(std::size_t members) const {
    Team smaller = *this;
    smaller.size_ = std::clamp<std::size_t>(members, 1, size_);
    return smaller;
  }

  /// Only as many threads as `samples` values of work repay: starting one costs about 100 us.
  [[nodiscard]] Team for_work(std::size_t samples) const { return at_most(samples >> 16U); }

  /// One member on its own. Member 0 is the calling thread, which keeps the checkpoint.
  [[nodiscard]] Team member(std::size_t index) const {
    if (index == 0) return at_most(1);
    Team worker;
    worker.is_worker_ = true;
    return worker;
  }

  void checkpoint() const {
    if (checkpoint_ != nullptr) {
      (*checkpoint_)();
    } else if (is_worker_ && failure_flag() != nullptr &&
               failure_flag()->load(std::memory_order_relaxed)) {
      throw Abandoned();
    }
  }

 private:
  std::size_t size_ = 1;
  const std::function<void()>* checkpoint_ = nullptr;
  bool is_worker_ = false;
};

using TaskFunction = void (*)(const void* body, std::size_t task, std::size_t member);

inline void run_on_threads(std::size_t tasks, Team team, TaskFunction function, const void* body) {
  // Neighbouring tasks touch neighbouring cache lines, so each thread takes a run of them.
  const std::size_t run = std::clamp<std::size_t>(tasks / (16 * team.size()), 1, 16);
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr failure;
  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  const auto work = [&](std::size_t member) {
    for (std::size_t first = next.fetch_add(run); first < tasks; first = next.fetch_add(run)) {
      for (std::size_t task = first; task < std::min(tasks, first + run); ++task) {
        if (failed.load(std::memory_order_relaxed)) return;
        team.member(member).checkpoint();
        function(body, task, member);
      }
    }
  };
  std::mutex mutex;
  std::condition_variable one_finished;
  std::size_t finished = 0;
  const auto help = [&](std::size_t member) {
    failure_flag() = &failed;
    guarded([&] { work(member); });
    const std::scoped_lock lock(mutex);
    ++finished;
    one_finished.notify_one();
  };
  std::vector<std::thread> threads;
  threads.reserve(team.size() - 1);
  for (std::size_t member = 1; member < team.size(); ++member) {
    try {
      threads.emplace_back(help, member);
    } catch (const std::exception&) {
      break;  // The system has no thread to spare; those that run take over its tasks.
    }
  }
  const auto all_finish_soon = [&] {
    std::unique_lock lock(mutex);
    return one_finished.wait_for(lock, std::chrono::milliseconds(20),
                                 [&] { return finished == threads.size(); });
  };
  guarded([&] {
    work(0);
    while (!all_finish_soon()) team.checkpoint();  // the last tasks may be long ones
  });
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

/// Calls body(task, member) for every task, and rethrows the first exception from any thread.
template <class Body>
void parallel_for(std::size_t tasks, Team team, const Body& body) {
  // One compiled copy of the body serves every team size. Two inlined copies might fuse
  // multiplies and adds differently, and then the bits would depend on the number of workers.
  const volatile TaskFunction function = [](const void* erased, std::size_t task,
                                            std::size_t member) {
    (*static_cast<const Body*>(erased))(task, member);
  };
  team = team.at_most(tasks);
  if (team.size() > 1) {
    run_on_threads(tasks, team, function, &body);
    return;
  }
  for (std::size_t task = 0; task < tasks; ++task) {
    team.checkpoint();
    function(&body, task, 0);
  }
}

/// How a batch uses a team: short rows go one to a thread, long ones are shared by all.
class BatchSchedule {
 public:
  BatchSchedule(std::size_t rows, std::size_t row_length, Team team, std::size_t relative_cost = 1)
      : rows_(rows), team_(team) {
    constexpr std::size_t long_row = std::size_t{1} << 20U;
    const bool share_rows = row_length >= long_row || rows == 1;
    across_ = share_rows ? team.at_most(1)
                         : team.for_work(rows * row_length * relative_cost).at_most(rows);
  }

  /// How many rows are in progress at once; each needs its own scratch memory.
  [[nodiscard]] std::size_t slots() const { return across_.size(); }

  [[nodiscard]] Team team_of(std::size_t slot) const {
    return slots() == 1 ? team_ : team_.member(slot);
  }

  /// Calls body(row, slot) for every row.
  template <class Body>
  void run(const Body& body) const {
    parallel_for(rows_, across_, body);
  }

 private:
  std::size_t rows_;
  Team team_;
  Team across_;
};

}
}
}

#endif
