// Weighted least squares for a straight line.
#ifndef FGNFAST_DETAIL_ESTIMATION_LINE_FIT_HPP
#define FGNFAST_DETAIL_ESTIMATION_LINE_FIT_HPP

#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Keeps running means and sums of products about them, which do not cancel.
class LineFit {
 public:
  void add(double x, double y, double weight) {
    total_ += weight;
    const double dx = x - mean_x_;
    const double dy = y - mean_y_;
    mean_x_ += dx * weight / total_;
    mean_y_ += dy * weight / total_;
    xx_ += weight * dx * (x - mean_x_);
    xy_ += weight * dx * (y - mean_y_);
    yy_ += weight * dy * (y - mean_y_);
  }

  [[nodiscard]] double weight() const { return total_; }
  [[nodiscard]] double slope() const { return xy_ / xx_; }
  /// If each weight is the inverse of its point's variance.
  [[nodiscard]] double slope_variance() const { return 1 / xx_; }

  /// Of the best line with this slope.
  [[nodiscard]] double intercept(double slope) const { return mean_y_ - slope * mean_x_; }
  /// That line's mean squared residual.
  [[nodiscard]] double misfit(double slope) const {
    return (yy_ - slope * (2 * xy_ - slope * xx_)) / total_;
  }

 private:
  double total_ = 0;
  double mean_x_ = 0;
  double mean_y_ = 0;
  double xx_ = 0;
  double xy_ = 0;
  double yy_ = 0;
};

}
}
}

#endif
