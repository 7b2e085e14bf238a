// Recently used plans, kept so that one-shot calls skip their set-up and page faults.
#ifndef FGNFAST_BINDINGS_PLAN_POOL_HPP
#define FGNFAST_BINDINGS_PLAN_POOL_HPP

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <list>
#include <memory>
#include <optional>
#include <typeindex>
#include <utility>
#include <vector>

#include "../engine/engine.hpp"

namespace bindings {

inline double key_part(std::optional<std::size_t> count) {
  return count ? static_cast<double>(*count) : -1;
}

/// Call it with the GIL held. That is its only lock, so fork() cannot inherit a held one.
/// A plan leaves the pool while it is in use, and one whose call fails never returns.
class PlanPool {
 public:
  /// What tells plans of one type apart.
  using Key = std::vector<double>;

  static PlanPool& shared() {
    // Never destroyed: daemon threads may still run while the process exits.
    static auto* const pool = new PlanPool();
    return *pool;
  }

  /// Null if there is none. `type` is any that only plans of one class are kept under.
  template <class Plan>
  std::unique_ptr<Plan> take(std::type_index type, const Key& key) {
    const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
      // As bytes, which is several times as fast for a long key.
      return entry.type == type && entry.key.size() == key.size() &&
             (key.empty() ||
              std::memcmp(entry.key.data(), key.data(), sizeof(double) * key.size()) == 0);
    });
    if (found == entries_.end()) return nullptr;
    std::unique_ptr<Plan> plan(static_cast<Plan*>(found->plan.release()));
    bytes_ -= found->bytes;
    entries_.erase(found);
    return plan;
  }

  template <class Plan>
  void keep(std::type_index type, Key key, std::unique_ptr<Plan> plan) {
    const std::size_t bytes = plan->bytes() + sizeof(double) * key.size();
    if (bytes > max_bytes) return;
    entries_.push_front({type, std::move(key), std::move(plan), bytes});
    bytes_ += bytes;
    while (bytes_ > max_bytes || entries_.size() > max_plans) {
      bytes_ -= entries_.back().bytes;
      entries_.pop_back();
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  void clear() {
    entries_.clear();
    bytes_ = 0;
  }

 private:
  static constexpr std::size_t max_bytes = std::size_t{128} << 20U;
  static constexpr std::size_t max_plans = 16;

  struct Entry {
    std::type_index type;
    Key key;
    std::unique_ptr<engine::Plan> plan;
    std::size_t bytes;
  };

  std::list<Entry> entries_;  // the most recently used first
  std::size_t bytes_ = 0;
};

/// A map of simulations, which the pool keeps for later tests under the type of that map.
template <class Kept>
struct SimulationStore : engine::Plan {
  Kept kept;

  static std::unique_ptr<SimulationStore> take(const PlanPool::Key& key) {
    auto store = PlanPool::shared().take<SimulationStore>(typeid(Kept), key);
    return store && store->kept.size() < 1024 ? std::move(store)
                                              : std::make_unique<SimulationStore>();
  }

  [[nodiscard]] std::size_t bytes() const { return 8192 * kept.size(); }
};

}

#endif
