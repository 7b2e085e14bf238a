// One long real transform, as two passes of short complex ones that fill the vector lanes.
//
// pocketfft vectorises across transforms, never inside one. So the length is folded into a
// rectangle (FftShape), and each pass runs neighbouring transforms side by side:
//
//   spectrum side   a "group" is `width` neighbouring columns, transformed along the rows
//   time side       a "block" is 2 * width neighbouring rows, transformed along the columns;
//                   two real transforms ride in one complex one, as its real and imaginary part
//
// Between the passes the data rests in the "grid", block after block. Callers produce and consume
// values through callbacks inside the passes, so no pass over memory is spent on copying.
#ifndef FGNFAST_DETAIL_FFT_REAL_FFT_HPP
#define FGNFAST_DETAIL_FFT_REAL_FFT_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/fft/fft_shape.hpp>
#include <fgnfast/detail/fft/lane_fft.hpp>
#include <fgnfast/detail/fft/twiddles.hpp>
#include <fgnfast/detail/runtime/buffer.hpp>
#include <fgnfast/detail/runtime/parallel.hpp>
#include <fgnfast/detail/runtime/scratch.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

template <class Real>
class RealFft {
 public:
  static constexpr std::size_t width = lanes<Real>;
  using Samples = Pack<Real, 2>;
  /// Look-ahead: the processor does not foresee long strides, so once the data is beyond_cache(),
  /// each strided loop asks for its memory this many steps early.
  static constexpr std::size_t look_ahead = 8;

  explicit RealFft(FftShape shape)
      : shape_(shape),
        groups_(ceil_div(shape.kept_columns(), width)),
        blocks_(ceil_div(shape.rows, Samples::size)),
        along_rows_(shape.rows),
        along_columns_(shape.columns),
        twiddles_(shape, groups_, padded_rows()) {}

  [[nodiscard]] FftShape shape() const { return shape_; }
  [[nodiscard]] std::size_t length() const { return shape_.length(); }
  [[nodiscard]] std::size_t groups() const { return groups_; }
  [[nodiscard]] bool beyond_cache() const {
    return length() * sizeof(Real) > (std::size_t{1} << 19U);
  }
  [[nodiscard]] std::size_t bytes() const {
    return twiddles_.bytes() + 2 * sizeof(Real) * (shape_.rows + shape_.columns);
  }

  /// Allocates all that a transform needs, so that worker threads never have to.
  void reserve(Scratch& scratch, Team team) const {
    scratch.grid.reserve<Cell<Real>>(blocks_ * block_stride());
    scratch.lanes.reserve<Cell<Real>>(team.for_work(length()).size() * member_stride());
  }

  /// x[t] = sum over k of X[k] exp(2 pi i k t / length), for t below `wanted`.
  ///
  /// fill(group, cells) writes the group's X, one cell a row, and may run on for 3 more.
  /// convert(samples) gives the Samples to store in `out`.
  /// The imaginary parts at frequency 0 and at Nyquist's are ignored.
  template <class Fill, class Convert>
  void inverse(const Fill& fill, const Convert& convert, Real* out, std::size_t wanted,
               Scratch& scratch, Team team) const {
    reserve(scratch, team);
    team = team_for(team);
    auto* const grid = scratch.grid.data<Cell<Real>>();
    parallel_for(groups_, team, [&](std::size_t group, std::size_t member) {
      Cell<Real>* const cells = member_cells(scratch, member) + Samples::size;
      fill(group, cells);
      prepare_output(group, out, wanted, team);
      along_rows_.forward(cells, cells + side_stride());
      // Mirrored, the rows run down from `first`, and zeros pad them.
      Cell<Real>* const first = cells + shape_.rows;
      *first = cells[0];
      std::fill(first + 1 - padded_rows(), cells + 1, zero());
      is_long() ? scatter<can_stream>(group, first, grid) : scatter<false>(group, first, grid);
    });
    // Neighbouring blocks are stored together, since memory is slow to take lone cache lines.
    const std::size_t run = is_long() ? 256 / sizeof(Samples) : 1;
    parallel_for(ceil_div(blocks_, run), team, [&](std::size_t task, std::size_t member) {
      const std::size_t end = std::min(blocks_, (task + 1) * run);
      for (std::size_t block = task * run; block < end; ++block)
        along_columns_.forward(grid + block * block_stride(), member_cells(scratch, member));
      drain(task * run, end, grid, convert, out, wanted);
    });
  }

  /// X[k] = sum over t of x[t] exp(-2 pi i k t / length).
  ///
  /// source(t) gives the Samples from x[t] on; past the end any values of like size will do.
  /// sink(group, cells) takes the group's X, one cell a row. Columns that are not kept hold 0.
  template <class Source, class Sink>
  void forward(const Source& source, const Sink& sink, Scratch& scratch, Team team) const {
    reserve(scratch, team);
    team = team_for(team);
    auto* const grid = scratch.grid.data<Cell<Real>>();
    parallel_for(blocks_, team, [&](std::size_t block, std::size_t member) {
      Cell<Real>* const cells = grid + block * block_stride();
      const FftShape shape = shape_;
      const Source local_source = source;  // a copy, which no store can seem to change
      for (std::size_t column = 0; column < shape.columns; ++column) {
        const Samples samples = local_source(block * Samples::size + shape.rows * column);
        cells[column] = {samples.part[0], samples.part[1]};
      }
      along_columns_.forward(cells, member_cells(scratch, member));
    });
    parallel_for(groups_, team, [&](std::size_t group, std::size_t member) {
      Cell<Real>* const cells = member_cells(scratch, member);
      gather(group, grid, cells);
      along_rows_.forward(cells, cells + side_stride());
      sink(group, cells);
    });
  }

 private:
  /// Rows by columns, or columns by rows.
  struct ComplexTile {
    Tile<Real> real;
    Tile<Real> imag;

    FGNFAST_INLINE void set(std::size_t index, const Cell<Real>& cell) {
      real[index] = cell.r;
      imag[index] = cell.i;
    }
    FGNFAST_INLINE void flip() {
      transpose<Real>(real);
      transpose<Real>(imag);
    }
  };

  /// A short transform has no checkpoints, which would take a tenth of its time.
  [[nodiscard]] Team team_for(Team team) const {
    return length() > 65536 ? team.for_work(length()) : Team();
  }

  /// Whether the grid is too large to stay in any cache that one core can count on.
  [[nodiscard]] bool is_long() const { return length() * sizeof(Real) > (std::size_t{1} << 21U); }

  static Cell<Real> zero() { return {Vector<Real>(Real(0)), Vector<Real>(Real(0))}; }

  [[nodiscard]] std::size_t padded_rows() const { return blocks_ * Samples::size; }

  // Odd strides: at a power of two, equal places of all blocks would fight for one cache set.
  [[nodiscard]] std::size_t block_stride() const { return shape_.columns | 1U; }
  [[nodiscard]] std::size_t side_stride() const { return padded_rows() | 1U; }
  [[nodiscard]] std::size_t member_stride() const {
    return std::max(Samples::size + 2 * side_stride(), block_stride()) + scratch_slack<Real>;
  }

  Cell<Real>* member_cells(Scratch& scratch, std::size_t member) const {
    return scratch.lanes.data<Cell<Real>>() + member * member_stride();
  }

  FGNFAST_INLINE void prefetch_next_tile(std::size_t group, std::size_t block,
                                         const Cell<Real>* grid) const {
    if (!beyond_cache() || block + 1 >= blocks_ || (group + 1) * width > shape_.columns) return;
    const Cell<Real>* const next = grid + (block + 1) * block_stride();
    prefetch(next + group * width, width);
    prefetch(next + shape_.columns + 1 - (group + 1) * width, width);
  }

  /// Early output: each group of the first pass readies its share of the output for the second.
  void prepare_output(std::size_t group, Real* out, std::size_t wanted, Team team) const {
    const std::size_t share = ceil_div(wanted, groups_);
    const std::size_t first = std::min(wanted, group * share);
    const std::size_t end = std::min(wanted, first + share);
    if (!beyond_cache()) {
      prefetch(out + first, end - first);  // in a batch, each row is far from the cache
    } else if (team.size() > 1) {
      // Every block writes to every page, so threads would all wait for the same page faults.
      fault_in_share(out, first, end, wanted);
    }
  }

  /// Stores transformed blocks. `convert` is a copy, so that no store can seem to change it.
  template <class Convert>
  void drain(std::size_t first_block, std::size_t end_block, const Cell<Real>* grid,
             const Convert convert, Real* out, std::size_t wanted) const {
    const std::size_t rows = shape_.rows;
    const std::size_t stride = block_stride();
    const std::size_t first = first_block * Samples::size;
    const std::size_t count = std::min(rows, end_block * Samples::size) - first;
    const bool streams = can_stream && is_long() && rows % Samples::size == 0 &&
                         reinterpret_cast<std::uintptr_t>(out) % sizeof(Samples) == 0;
    const std::size_t ahead = beyond_cache() && !streams ? look_ahead * rows : wanted;
    const Cell<Real>* cells = grid + first_block * stride;
    for (std::size_t t = first; t < wanted; t += rows, ++cells) {
      if (t + ahead + count < wanted) prefetch(out + t + ahead, count + 1);
      const std::size_t end = std::min(t + count, wanted);
      const Cell<Real>* cell = cells;
      for (std::size_t at = t; at < end; at += Samples::size, cell += stride) {
        Samples samples;
        samples.part = {cell->r, cell->i};
        samples = convert(samples);
        if (streams && at + Samples::size <= end) {
          store_streaming<Real>(samples.part[0], out + at);
          store_streaming<Real>(samples.part[1], out + at + width);
        } else {
          samples.store(out + at, end - at);
        }
      }
    }
    if (streams) finish_streaming();
  }

  /// Twiddles a group, turns it so that lanes are rows, and packs each two sets of rows a and b
  /// into a + ib, with its mirror image. `cells` runs down, and the columns are written mirrored.
  template <bool Streams>
  void scatter(std::size_t group, const Cell<Real>* cells, Cell<Real>* grid) const {
    const std::size_t columns = shape_.columns;
    const std::size_t first = group * width;
    for (std::size_t block = 0; block < blocks_; ++block, cells -= Samples::size) {
      const auto put = [target = grid + block * block_stride()](
                           std::size_t column, Vector<Real> real, Vector<Real> imag)
                           FGNFAST_INLINE_LAMBDA {
                             if constexpr (Streams) {
                               store_streaming<Real>(real, &target[column].r);
                               store_streaming<Real>(imag, &target[column].i);
                             } else {
                               target[column] = {real, imag};
                             }
                           };
      if constexpr (!Streams) prefetch_next_tile(group, block, grid);
      const auto twiddle = twiddles_.from(group, block * Samples::size);
      ComplexTile a;
      ComplexTile b;
      FGNFAST_UNROLL
      for (std::size_t row = 0; row < width; ++row)
        a.set(row, times<Real>(*(cells - row), twiddle[row]));
      a.flip();
      FGNFAST_UNROLL
      for (std::size_t row = 0; row < width; ++row)
        b.set(row, times<Real>(*(cells - width - row), twiddle[width + row]));
      b.flip();
      FGNFAST_UNROLL
      for (std::size_t lane = 0; lane < width; ++lane) {
        const std::size_t column = first + lane;
        if (column != 0 && 2 * column < columns) {
          put(columns - column, a.real[lane] - b.imag[lane], a.imag[lane] + b.real[lane]);
          put(column, a.real[lane] + b.imag[lane], b.real[lane] - a.imag[lane]);
        } else if (2 * column <= columns) {
          put(column, a.real[lane], b.real[lane]);
        }
      }
    }
    if constexpr (Streams) finish_streaming();
  }

  /// The inverse of scatter, but with nothing mirrored.
  void gather(std::size_t group, const Cell<Real>* grid, Cell<Real>* cells) const {
    const std::size_t columns = shape_.columns;
    const std::size_t first = group * width;
    const Vector<Real> half(Real(0.5));
    for (std::size_t block = 0; block < blocks_; ++block, cells += Samples::size) {
      const Cell<Real>* const packed = grid + block * block_stride();
      prefetch_next_tile(group, block, grid);
      ComplexTile a;
      ComplexTile b;
      FGNFAST_UNROLL
      for (std::size_t lane = 0; lane < width; ++lane) {
        const std::size_t column = first + lane;
        const bool kept = 2 * column <= columns;
        const Cell<Real> z = kept ? packed[column] : zero();
        const Cell<Real> mirror = kept && column != 0 ? packed[columns - column] : z;
        a.set(lane, {half * (z.r + mirror.r), half * (z.i - mirror.i)});
        b.set(lane, {half * (z.i + mirror.i), half * (mirror.r - z.r)});
      }
      const auto twiddle = twiddles_.from(group, block * Samples::size);
      a.flip();
      FGNFAST_UNROLL
      for (std::size_t row = 0; row < width; ++row) {
        cells[row] = times_conjugate<Real>({a.real[row], a.imag[row]}, twiddle[row]);
      }
      b.flip();
      FGNFAST_UNROLL
      for (std::size_t row = 0; row < width; ++row) {
        cells[width + row] =
            times_conjugate<Real>({b.real[row], b.imag[row]}, twiddle[width + row]);
      }
    }
  }

  FftShape shape_;
  std::size_t groups_;
  std::size_t blocks_;
  LaneFft<Real> along_rows_;
  LaneFft<Real> along_columns_;
  Twiddles<Real> twiddles_;
};

}
}
}

#endif
