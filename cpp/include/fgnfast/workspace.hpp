// Scratch memory, kept apart from plans so that threads can share a plan.
#ifndef FGNFAST_WORKSPACE_HPP
#define FGNFAST_WORKSPACE_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/scratch.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Grows on first use and is then reused. It serves any plan, but one call at a time.
class Workspace {
 public:
  /// The memory that it holds now.
  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = 0;
    for (const detail::Scratch& slot : slots_) {
      total += slot.input.bytes() + slot.grid.bytes() + slot.lanes.bytes() + slot.spectra.bytes() +
               slot.series.bytes() + slot.values.bytes() + slot.state.bytes();
    }
    return total;
  }

  /// For the library's plans: `count` independent sets of buffers.
  detail::Scratch* slots(std::size_t count) {
    if (slots_.size() < count) grow(count);
    return slots_.data();
  }

 private:
  FGNFAST_SELDOM void grow(std::size_t count) { slots_.resize(count); }

  std::vector<detail::Scratch> slots_;
};

}
}

#endif
