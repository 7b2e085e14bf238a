// One factor for all the short series of a pool that have no gaps.
#ifndef FGNFAST_DETAIL_POOLED_SHARED_FACTOR_HPP
#define FGNFAST_DETAIL_POOLED_SHARED_FACTOR_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/whitening.hpp>
#include <fgnfast/detail/pooled/pool.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Of one member, with its axes together and its means or the drift taken out.
struct Terms {
  double freedom = 0;
  double squares = 0;
  double log_determinant = 0;
  /// The squares of the whitened column 0.
  double level = 0;

  /// -2 log likelihood, if a usual increment has this variance.
  [[nodiscard]] double deviance(double variance) const {
    return freedom * std::log(variance) + log_determinant + squares / variance;
  }
  [[nodiscard]] double best_variance() const { return squares / freedom; }
};

/// The inverse Cholesky factor for even steps. Its first rows serve every shorter series, and for
/// short ones a plain product with them is several times as fast as the modes.
class SharedFactor {
 public:
  static constexpr std::size_t most_rows = 128;

  explicit SharedFactor(std::size_t rows)
      : rows_(rows),
        stride_(round_up(rows, ModePack::size)),
        cells_(rows * stride_),
        level_(stride_),
        sums_(rows),
        ones_(2 * rows, 1.0),
        predictor_(rows) {}

  [[nodiscard]] bool serves(const Member& member) const {
    return member.steps.lengths == nullptr && member.count() <= rows_;
  }

  void prepare(const Modes& modes, WhiteningArrays& arrays) {
    if (rows_ == 0) return;
    row_ = 0;
    log_determinant_ = {};
    whiten_even(Member{0, 1, {rows_}, ones_.data()}, modes, *this, arrays, Team());
  }

  /// For whiten_even. Each step shrinks the level by 1 less the partial correlation, and from
  /// those Durbin's recursion gives the rows.
  void add(const ColumnValues& innovations, double per_variance) {
    const std::size_t row = row_++;
    if (row > 0) {
      const double partial = 1 - innovations[0] / last_level_;
      for (std::size_t near = 1, far = row - 1; near <= far; ++near, --far) {
        const double kept = predictor_[near];
        predictor_[near] = kept - partial * predictor_[far];
        if (near < far) predictor_[far] -= partial * kept;
      }
      predictor_[row] = -partial;
    }
    predictor_[0] = 1;
    last_level_ = innovations[0];
    const double weight = std::sqrt(per_variance);
    for (std::size_t lag = 0; lag <= row; ++lag)
      cells_[(row - lag) * stride_ + row] = predictor_[lag] * weight;
    level_[row] = innovations[0] * weight;
    log_determinant_.add(per_variance);
    sums_[row].log_determinant = log_determinant_.value();
    sums_[row].level = (row > 0 ? sums_[row - 1].level : 0) + level_[row] * level_[row];
  }

  /// `products` receives that of each whitened axis with the level.
  Terms apply(const Member& member, double* products) const {
    const std::size_t count = member.count();
    ModePack squares(0.0);
    for (std::size_t a = 0; a < member.axes; ++a) {
      const double* const values = member.axis(a);
      ModePack product(0.0);
      for (std::size_t first = 0; first < count; first += ModePack::size) {
        const std::size_t end = std::min(count, first + ModePack::size);
        ModePack sum(0.0);
        for (std::size_t t = 0; t < end; ++t)
          sum = fma(ModePack::load(&cells_[t * stride_ + first]), values[t], sum);
        const ModePack left =
            static_cast<double>(count) - ModePack::counting_from(static_cast<double>(first));
        sum = sum * min(max(left, 0.0), 1.0);
        squares = fma(sum, sum, squares);
        product = fma(sum, ModePack::load(&level_[first]), product);
      }
      products[a] = product.sum();
    }
    Terms terms = sums_[count - 1];
    terms.squares = squares.sum();
    return terms;
  }

 private:
  std::size_t rows_;
  std::size_t stride_;
  /// A column after another.
  std::vector<double> cells_;
  std::vector<double> level_;
  /// For one axis, up to each row.
  std::vector<Terms> sums_;
  std::vector<double> ones_;
  std::vector<double> predictor_;
  std::size_t row_ = 0;
  double last_level_ = 1;
  LogDeterminant log_determinant_;
};

}
}
}

#endif
