// The Cholesky factor of a covariance that is a sum of modes, a row at a time in O(modes^2).
//
// This is the recursion for semiseparable matrices of Foreman-Mackey and others (2017).
#ifndef FGNFAST_DETAIL_LIKELIHOOD_MODE_MATRIX_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_MODE_MATRIX_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <fgnfast/detail/model/modes.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Symmetric, with a row and a column for each mode. It starts at 0.
class ModeMatrix {
 public:
  struct alignas(64) Cells : std::array<double, max_modes * max_modes> {};

  ModeMatrix(const Modes& modes, Cells& cells) : count_(modes.count()), cells_(cells.data()) {
    std::fill_n(cells_, count_ * count_, 0.0);
  }

  void times(const double* vector, ModeVector& product) const {
    for (std::size_t m = 0; m < count_; m += ModePack::size) {
      std::array<ModePack, 4> sums{0.0, 0.0, 0.0, 0.0};  // four chains hide the latency
      for (std::size_t i = 0; i < count_; i += sums.size()) {
        FGNFAST_UNROLL
        for (std::size_t k = 0; k < sums.size(); ++k)
          sums[k] = fma(ModePack::load(&cells_[(i + k) * count_ + m]), vector[i + k], sums[k]);
      }
      ((sums[0] + sums[1]) + (sums[2] + sums[3])).store(&product[m]);
    }
  }

  /// M = diag(carries) M diag(carries) + weight * a b'
  void update(const ModeVector& carries, double weight, const double* a, const double* b) {
    const std::size_t count = count_;
    double* const cells = cells_;
    for (std::size_t m = 0; m < count; m += ModePack::size) {
      const ModePack carried = ModePack::load(&carries[m]);
      const ModePack added = ModePack::load(b + m) * weight;
      for (std::size_t i = 0; i < count; ++i) {
        double* const cell = &cells[i * count + m];
        fma(ModePack::load(cell), carried * carries[i], added * a[i]).store(cell);
      }
    }
  }

 private:
  std::size_t count_;
  double* cells_;
};

/// What is new in each increment, given all before it.
class Innovations {
 public:
  Innovations(const Modes& modes, ModeMatrix::Cells& cells) : modes_(modes), known_(modes, cells) {}

  /// Returns the variance of what is new in `increment`. `gain` receives its covariance with the
  /// state at the increment's end.
  double next(const Increment& increment, double* gain) const {
    ModeVector seen;
    known_.times(increment.reads.data(), seen);
    for (std::size_t m = 0; m < modes_.count(); m += ModePack::size) {
      (ModePack::load(&increment.writes[m]) -
       ModePack::load(&increment.carries[m]) * ModePack::load(&seen[m]))
          .store(gain + m);
    }
    return increment.variance - modes_.dot(increment.reads.data(), seen.data());
  }

  /// Goes on to the end of `increment`, with what next() gave for it.
  void observe(const Increment& increment, const double* gain, double variance) {
    known_.update(increment.carries, 1 / variance, gain, gain);
  }

  /// The covariance of the state's prediction.
  [[nodiscard]] const ModeMatrix& known() const { return known_; }

 private:
  const Modes& modes_;
  ModeMatrix known_;
};

}
}
}

#endif
