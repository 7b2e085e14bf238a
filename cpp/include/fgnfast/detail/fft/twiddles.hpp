// The factors exp(2 pi i column row / length) that join the two passes of a transform.
#ifndef FGNFAST_DETAIL_FFT_TWIDDLES_HPP
#define FGNFAST_DETAIL_FFT_TWIDDLES_HPP

#include <cstddef>
#include <fgnfast/detail/fft/fft_shape.hpp>
#include <fgnfast/detail/fft/lane_fft.hpp>
#include <fgnfast/detail/runtime/buffer.hpp>
#include <fgnfast/detail/simd/vector_math.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Factored twiddles: a full table would be as large as the data. With row = coarse + fine, each
/// factor is the product of two entries of tables that have about sqrt(rows) entries a column.
template <class Real>
class Twiddles {
 public:
  /// The factors of one group of columns, for up to two vectors' worth of consecutive rows.
  struct Rows {
    Cell<Real> coarse;
    const Cell<Real>* fine;

    FGNFAST_INLINE Cell<Real> operator[](std::size_t offset) const {
      return times<Real>(coarse, fine[offset]);
    }
  };

  Twiddles(FftShape shape, std::size_t groups, std::size_t rows) {
    while (fine_count() < 2 * lanes<Real> || fine_count() * fine_count() < rows) ++fine_bits_;
    stride_ = fine_count() + ceil_div(rows, fine_count());
    Real* entry = table_.reserve<Real>(groups * stride_ * 2 * lanes<Real>);
    const auto half_length = static_cast<double>(shape.length()) / 2;
    for (std::size_t group = 0; group < groups; ++group) {
      for (std::size_t i = 0; i < stride_; ++i, entry += 2 * lanes<Real>) {
        const std::size_t row = i < fine_count() ? i : (i - fine_count()) * fine_count();
        using Columns = Pack<double, lanes<Real> / lanes<double>>;
        const auto columns = Columns::counting_from(static_cast<double>(group * lanes<Real>));
        const auto factor = polar(Columns(1), columns * static_cast<double>(row) / half_length);
        for (std::size_t k = 0; k < factor.real.part.size(); ++k) {
          store_rounded(factor.real.part[k], entry + k * lanes<double>);
          store_rounded(factor.imag.part[k], entry + k * lanes<double> + lanes<Real>);
        }
      }
    }
  }

  [[nodiscard]] FGNFAST_INLINE Rows from(std::size_t group, std::size_t row) const {
    const Cell<Real>* const entries = table_.data<Cell<Real>>() + group * stride_;
    return {entries[fine_count() + (row >> fine_bits_)], entries + (row & (fine_count() - 1))};
  }

  [[nodiscard]] std::size_t bytes() const { return table_.bytes(); }

 private:
  [[nodiscard]] std::size_t fine_count() const { return std::size_t{1} << fine_bits_; }

  unsigned fine_bits_ = 0;
  std::size_t stride_ = 0;
  Buffer table_;
};

}
}
}

#endif
