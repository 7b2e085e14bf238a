// One series in the caller's memory, whatever holds it.
#ifndef FGNFAST_SERIES_VIEW_HPP
#define FGNFAST_SERIES_VIEW_HPP

#include <array>
#include <cstddef>
#include <fgnfast/detail/runtime/config.hpp>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

namespace detail {

template <class Pointer>
inline constexpr bool is_real_pointer =
    std::is_convertible_v<Pointer, const double*> || std::is_convertible_v<Pointer, const float*>;

template <class Range, class = void>
inline constexpr bool is_real_range = false;
template <class Range>
inline constexpr bool
    is_real_range<Range, std::void_t<decltype(std::size(std::declval<const Range&>()),
                                              std::data(std::declval<const Range&>()))>> =
        is_real_pointer<decltype(std::data(std::declval<const Range&>()))>;

/// Eigen's types have data() even when their values lie apart, or fill a matrix.
template <class Range, class = void>
inline constexpr bool has_strides = false;
template <class Range>
inline constexpr bool
    has_strides<Range, std::void_t<decltype(std::declval<const Range&>().innerStride())>> = true;

}

/// For the overloads that take a pointer to double or float, or what converts to one, and a length.
template <class Pointer>
using IfPointer = std::enable_if_t<detail::is_real_pointer<Pointer>, int>;

class SeriesView;

/// For the overloads that take a contiguous range of double or float that has data() and size(): a
/// std::vector, std::array or std::span, an array, or one of Eigen's vectors.
template <class Range>
using IfSeries =
    std::enable_if_t<detail::is_real_range<Range> || std::is_same_v<Range, SeriesView> ||
                         std::is_convertible_v<const Range&, std::vector<double>>,
                     int>;

/// Copies nothing, unless the values lie apart.
class SeriesView {
 public:
  /// Throws std::invalid_argument for a null pointer.
  template <class Pointer = const double*, IfPointer<Pointer> = 0>
  SeriesView(Pointer&& x, std::size_t n) {
    point_at(x, n);
  }

  /// Throws std::invalid_argument for a matrix.
  template <class Range, IfSeries<Range> = 0>
  explicit SeriesView(const Range& x) {
    if constexpr (detail::is_real_range<Range>) {
      point_at(std::data(x), static_cast<std::size_t>(std::size(x)));
      if constexpr (detail::has_strides<Range>) gather(x);
    } else {
      own<double>(x);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Returns use(values, size()), which is called with a const double* or a const float*.
  template <class Use>
  [[nodiscard]] auto visit(const Use& use) const {
    return floats_ != nullptr ? use(floats_, size_) : use(doubles_, size_);
  }

  /// Floats are converted in the first call, and live as long as the view.
  const double* doubles() {
    if (floats_ != nullptr) own(std::vector<double>(floats_, floats_ + size_));
    return doubles_;
  }

 private:
  template <class Pointer>
  void point_at(Pointer&& x, std::size_t n) {
    if constexpr (std::is_convertible_v<Pointer&, const double*>) {
      doubles_ = x;
      floats_ = nullptr;
    } else {
      floats_ = x;
    }
    size_ = n;
    if (doubles_ == nullptr && floats_ == nullptr && n > 0)
      throw std::invalid_argument("x is a null pointer");
  }

  template <class Real>
  void own(std::vector<Real> values) {
    const auto owned = std::make_shared<const std::vector<Real>>(std::move(values));
    point_at(owned->data(), owned->size());
    copy_ = owned;
  }

  template <class Range>
  void gather(const Range& x) {
    if (x.rows() > 1 && x.cols() > 1)
      throw std::invalid_argument(
          "x must be one series, but it is a matrix: pass a row or a column");
    const auto stride = x.rows() > 1 ? x.rowStride() : x.colStride();
    if (stride == 1) return;
    std::vector<std::decay_t<decltype(*x.data())>> values(size_);
    for (std::size_t t = 0; t < size_; ++t)
      values[t] = x.data()[static_cast<std::ptrdiff_t>(t) * stride];
    own(std::move(values));
  }

  const double* doubles_ = nullptr;
  const float* floats_ = nullptr;
  std::size_t size_ = 0;
  std::shared_ptr<const void> copy_;
};

namespace detail {

/// SeriesView(x).visit(use), which is compiled for one type of value where the range has only one.
template <class Range, class Use>
auto visit_series(const Range& x, const Use& use) {
  if constexpr (is_real_range<Range> && !has_strides<Range>) {
    using Real = std::conditional_t<std::is_convertible_v<decltype(std::data(x)), const double*>,
                                    double, float>;
    const Real* const values = std::data(x);
    return use(values, SeriesView(x).size());
  } else {
    return SeriesView(x).visit(use);
  }
}

}

}
}

#endif
