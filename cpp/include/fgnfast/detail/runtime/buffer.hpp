// Aligned, uninitialised, reusable memory.
#ifndef FGNFAST_DETAIL_RUNTIME_BUFFER_HPP
#define FGNFAST_DETAIL_RUNTIME_BUFFER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <fgnfast/detail/runtime/config.hpp>
#include <memory>
#include <new>
#include <utility>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

inline constexpr std::size_t huge_page = std::size_t{1} << 21U;

/// Overwrites one value a page of those huge pages of values[0 ... count) that start in
/// [first, end). Threads with different shares thus never clear the same huge page.
template <class T>
void fault_in_share(T* values, std::size_t first, std::size_t end, std::size_t count) {
  const auto next_huge_page = [&](std::size_t index) {
    const std::size_t gap = (0 - reinterpret_cast<std::uintptr_t>(values + index)) % huge_page;
    return index == 0 ? 0 : std::min(count, index + gap / sizeof(T));
  };
  const std::size_t stop = next_huge_page(end);
  for (std::size_t i = next_huge_page(first); i < stop; i += 4096 / sizeof(T)) values[i] = 0;
}

class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() = default;

  /// Makes room for `count` values. Growing discards the contents.
  template <class T>
  T* reserve(std::size_t count) {
    if (count * sizeof(T) > bytes_) allocate(count * sizeof(T));
    return data<T>();
  }

  template <class T>
  [[nodiscard]] T* data() const {
    return static_cast<T*>(start_);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct Release {
    void operator()(void* memory) const { ::operator delete(memory); }
  };

  void swap(Buffer& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(start_, other.start_);
    std::swap(bytes_, other.bytes_);
  }

  FGNFAST_SELDOM void allocate(std::size_t bytes) {
    constexpr std::size_t cache_line = 64;
    memory_.reset();
    start_ = nullptr;
    bytes_ = 0;
    const std::size_t alignment = bytes >= huge_page ? huge_page : cache_line;
    std::size_t space = bytes + alignment;
    memory_.reset(::operator new(space));
    start_ = memory_.get();
    std::align(alignment, bytes, start_, space);
    bytes_ = bytes;
#if defined(__linux__) && defined(MADV_HUGEPAGE)
    // Huge pages: 512 times fewer page faults, and no TLB miss on each strided access.
    if (alignment == huge_page) madvise(start_, bytes, MADV_HUGEPAGE);
#endif
  }

  std::unique_ptr<void, Release> memory_;
  void* start_ = nullptr;
  std::size_t bytes_ = 0;
};

}
}
}

#endif
