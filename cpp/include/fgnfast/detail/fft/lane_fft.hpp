// Short complex transforms, one in each vector lane. The only header that names pocketfft.
#ifndef FGNFAST_DETAIL_FFT_LANE_FFT_HPP
#define FGNFAST_DETAIL_FFT_LANE_FFT_HPP

#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/simd/vector.hpp>

// The build makes this private copy, in a namespace that the macro names (cmake/ThirdParty.cmake).
#define FGNFAST_POCKETFFT FGNFAST_JOIN(fgnfast_pocketfft_, FGNFAST_ISA)
#define FGNFAST_POCKETFFT_NAMESPACE FGNFAST_POCKETFFT  // newer versions ask for the name
#define FGNFAST_POCKETFFT_NO_MULTITHREADING
#include <fgnfast/third_party/pocketfft.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// One complex number in each lane: members r and i.
template <class Real>
using Cell = FGNFAST_POCKETFFT::detail::cmplx<Vector<Real>>;

template <class Real>
FGNFAST_INLINE Cell<Real> times(const Cell<Real>& a, const Cell<Real>& b) {
  return {xsimd::fms(a.r, b.r, a.i * b.i), xsimd::fma(a.r, b.i, a.i * b.r)};
}

template <class Real>
FGNFAST_INLINE Cell<Real> times_conjugate(const Cell<Real>& a, const Cell<Real>& b) {
  return {xsimd::fma(a.r, b.r, a.i * b.i), xsimd::fms(a.i, b.r, a.r * b.i)};
}

inline void*& lent_scratch() {
  static thread_local void* scratch = nullptr;
  return scratch;
}

}
}
}

// Lent scratch: pocketfft allocates one array in every transform. For our cell type alone, that
// array is memory that the caller lends, so a transform never allocates and stays in cache.
namespace FGNFAST_POCKETFFT::detail {

template <class Real>
class arr<cmplx<fgnfast::detail::Vector<Real>>> {
 public:
  using Cell = fgnfast::detail::Cell<Real>;
  explicit arr(std::size_t /*length*/)
      : cells_(static_cast<Cell*>(fgnfast::detail::lent_scratch())) {}
  Cell* data() { return cells_; }
  Cell& operator[](std::size_t index) { return cells_[index]; }

 private:
  Cell* cells_;
};

}

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// The scratch memory of a transform holds this many cells more than its data.
template <class Real>
inline constexpr std::size_t scratch_slack = 4096 / sizeof(Cell<Real>);

/// Unnormalised, in place, and forward only, which halves the code that pocketfft compiles to. An
/// inverse is the same transform with its input or its output mirrored: index k becomes length - k.
template <class Real>
class LaneFft {
 public:
  explicit LaneFft(std::size_t length) : plan_(length) {}

  void forward(Cell<Real>* cells, Cell<Real>* scratch) const {
    lend(cells, scratch);
    plan_.exec(cells, Real(1), true);
  }

 private:
  /// Half a page apart: a load waits for any recent store to the same place in another page, and
  /// pocketfft's strides are often whole pages.
  static void lend(const Cell<Real>* cells, Cell<Real>* scratch) {
    const auto address = [](const void* cell) { return reinterpret_cast<std::uintptr_t>(cell); };
    const std::size_t skipped = (address(cells) + 2048 - address(scratch)) % 4096 / sizeof(*cells);
    lent_scratch() = scratch + skipped;
  }

  FGNFAST_POCKETFFT::detail::cfftp<Real> plan_;
};

}
}
}

#endif
