// A batch of paths or series in the caller's memory.
#ifndef FGNFAST_ROWS_HPP
#define FGNFAST_ROWS_HPP

#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <stdexcept>
#include <type_traits>

namespace fgnfast {

/// `count` rows, each `stride` values after the one before. A stride of 0 means back to back.
/// Rows that are only read may overlap.
template <class T>
struct Rows {
  T* data;
  std::size_t count = 1;
  std::size_t stride = 0;

  /// Row `index`, when rows hold n values.
  [[nodiscard]] T* row(std::size_t index, std::size_t n) const {
    return data + index * (stride == 0 ? n : stride);
  }

  void check(std::size_t n) const {
    if (data == nullptr && count > 0)
      throw std::invalid_argument("the rows' data is a null pointer");
    if (!std::is_const_v<T> && stride != 0 && stride < n)
      throw std::invalid_argument("the rows' stride is less than their length");
  }
};

}

#endif
