// Shares a batch of paths out among threads, a group at a time.
#ifndef FGNFAST_DETAIL_SYNTHESIS_PATH_GROUPS_HPP
#define FGNFAST_DETAIL_SYNTHESIS_PATH_GROUPS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/random_path.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/workspace.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct PathGroups {
  std::uint64_t seed;
  /// The number of the first path.
  std::uint64_t first;
  std::size_t count;
  /// The paths that are best drawn at once.
  std::size_t group_size;
  /// The values that are made for each.
  std::size_t length;

  /// Calls reserve(scratch, team) for each thread, so that none has to allocate. Then calls
  /// draw(random, row, count, scratch, team) for each group.
  template <class Reserve, class Draw>
  void run(Workspace& workspace, Team team, const Reserve& reserve, const Draw& draw) const {
    check_path_numbers(first, count);
    // A task of very short paths holds several groups, or its checkpoint would show in the time.
    const std::size_t per_task = group_size * std::max<std::size_t>(1, 1024 / length);
    const BatchSchedule schedule(ceil_div(count, per_task), length, team, per_task);
    Scratch* const slots = workspace.slots(schedule.slots());
    for (std::size_t slot = 0; slot < schedule.slots(); ++slot)
      reserve(slots[slot], schedule.team_of(slot));
    schedule.run([&](std::size_t task, std::size_t slot) {
      const std::size_t end = std::min(count, (task + 1) * per_task);
      for (std::size_t row = task * per_task; row < end; row += group_size) {
        draw(RandomPath(seed, first + row), row, std::min(group_size, end - row), slots[slot],
             schedule.team_of(slot));
      }
    });
  }
};

}
}
}

#endif
