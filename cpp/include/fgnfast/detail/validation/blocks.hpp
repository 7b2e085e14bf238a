// Statistics of a series cut into blocks.
#ifndef FGNFAST_DETAIL_VALIDATION_BLOCKS_HPP
#define FGNFAST_DETAIL_VALIDATION_BLOCKS_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Powers of the square root of 2, rounded.
inline std::vector<std::size_t> block_sizes(std::size_t smallest, std::size_t largest) {
  std::vector<std::size_t> sizes;
  for (int step = 0;; ++step) {
    const auto size = static_cast<std::size_t>(std::round(std::exp2(step / 2.0)));
    if (size > largest) return sizes;
    if (size >= smallest && (sizes.empty() || size > sizes.back())) sizes.push_back(size);
  }
}

/// `sums` holds the running sums of the series. What is left after the last block is not used.
inline double variance_of_block_means(const std::vector<double>& sums, std::size_t size) {
  const std::size_t blocks = sums.size() / size;
  const double mean = sums[blocks * size - 1] / static_cast<double>(blocks);
  double squares = 0;
  double before = 0;
  for (std::size_t end = size; end <= sums.size(); end += size) {
    const double deviation = sums[end - 1] - before - mean;
    squares += deviation * deviation;
    before = sums[end - 1];
  }
  return squares / (static_cast<double>(blocks * size) * static_cast<double>(size));
}

/// 0 for a constant block.
inline double rescaled_range_of(const double* block, std::size_t size) {
  double mean = 0;
  for (std::size_t t = 0; t < size; ++t) mean += block[t] - block[0];
  mean /= static_cast<double>(size);
  double sum = 0;
  double lowest = 0;
  double highest = 0;
  double squares = 0;
  for (std::size_t t = 0; t < size; ++t) {
    const double deviation = (block[t] - block[0]) - mean;
    sum += deviation;
    squares += deviation * deviation;
    lowest = std::min(lowest, sum);
    highest = std::max(highest, sum);
  }
  return squares > 0 ? (highest - lowest) / std::sqrt(squares / static_cast<double>(size)) : 0;
}

}
}
}

#endif
