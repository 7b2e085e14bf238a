// The random stream: Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011) and Box-Muller.
//
// Draw number `index` of path number `path` is a pure function of (seed, path, index), so no value
// depends on threads, vector width or order. docs/seeds.md specifies it; it must never change.
#ifndef FGNFAST_RANDOM_HPP
#define FGNFAST_RANDOM_HPP

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/random_path.hpp>
#include <fgnfast/synthesis_options.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// The Philox4x32-10 block with key `seed` and counter (index, path), low words first.
inline std::array<std::uint32_t, 4> random_words(std::uint64_t seed, std::uint64_t path,
                                                 std::uint64_t index) {
  const auto [front, back] =
      detail::Philox(seed, path).blocks(detail::Pack<std::uint64_t, 1>(index));
  const auto word = [](std::uint64_t bits) { return static_cast<std::uint32_t>(bits); };
  return {word(front.first() >> 32U), word(front.first()), word(back.first() >> 32U),
          word(back.first())};
}

/// The complex Gaussian, of mean square 1, that this block gives.
inline std::complex<double> random_gaussian(std::uint64_t seed, std::uint64_t path,
                                            std::uint64_t index) {
  std::array<detail::Cell<double>, detail::RandomPath::stage> cells;
  detail::RandomPath(seed, path)
      .fill<double>(cells.data(), 1, {index, 0, detail::Across::rising_draws});
  return {cells[0].r.get(0), cells[0].i.get(0)};
}

}
}

#endif
