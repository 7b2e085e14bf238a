// A series as the likelihood sees it: increments at their times, beside what explains their mean.
#ifndef FGNFAST_DETAIL_LIKELIHOOD_OBSERVATIONS_HPP
#define FGNFAST_DETAIL_LIKELIHOOD_OBSERVATIONS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/estimation/differencing.hpp>
#include <fgnfast/detail/estimation/estimator_core.hpp>
#include <fgnfast/detail/model/modes.hpp>
#include <fgnfast/likelihood_options.hpp>
#include <string>
#include <utility>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Which increments were observed. Time is in units of the shortest one.
struct Timing {
  std::size_t count = 0;
  /// Of each increment, and from the end of the one before to its start. Null if all are 1 and 0.
  const double* lengths = nullptr;
  const double* gaps = nullptr;
  double span = 0;
  /// The shortest increment, in the caller's units.
  double unit = 1;
};

/// The columns of a regression, made orthonormal so that nothing cancels in their Gram matrix.
/// The last one is the series, less its least-squares fit.
class Observations {
 public:
  static constexpr std::size_t max_width = max_coefficients + 1;

  static std::size_t width_of(const LikelihoodOptions& options) {
    return options.trend + options.regressors.size() + 2;
  }
  /// The doubles that a series of n points needs.
  static std::size_t memory_for(std::size_t n, const LikelihoodOptions& options) {
    return (width_of(options) + (options.gaps || !options.times.empty() ? 2 : 0)) * n;
  }

  Observations(const double* x, std::size_t n, const LikelihoodOptions& options, double* memory)
      : width_(width_of(options)), stride_(n), memory_(memory) {
    collect(x, n, options);
    const std::size_t needed = min_points + width_ - 2;
    if (timing_.count < needed) {
      refuse_x("has " + std::to_string(timing_.count) +
               " values of noise outside its gaps, but at least " + std::to_string(needed) +
               " are needed");
    }
    if (timing_.lengths != nullptr) normalise_times();
    for (std::size_t c = 0; c < width_; ++c) orthonormalise(c, options.trend);
  }

  [[nodiscard]] const Timing& timing() const { return timing_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] const double* column(std::size_t c) const { return memory_ + c * stride_; }
  /// The shortest step between the caller's times, gaps or not, in the units of timing().
  [[nodiscard]] double frame() const { return std::min(1.0, frame_ / timing_.unit); }
  /// What column c was divided by.
  [[nodiscard]] double scale(std::size_t c) const { return scale_[c]; }
  /// Column c, once divided by its scale, was the sum over b <= c of part(b, c) column(b).
  [[nodiscard]] double part(std::size_t b, std::size_t c) const {
    return parts_[c * (c + 1) / 2 + b];
  }

 private:
  double* writable(std::size_t c) { return memory_ + c * stride_; }

  /// The sum of t^power over `length` unit steps from `start`, continued to any real length.
  static double sum_of_powers(std::size_t power, double start, double length) {
    const double middle = start + (length - 1) / 2;
    const double m2 = middle * middle;
    const double second = (length * length - 1) / 12;
    const double fourth = second * (3 * length * length - 7) / 20;
    const std::array<double, max_trend + 1> means{1,
                                                  middle,
                                                  m2 + second,
                                                  middle * (m2 + 3 * second),
                                                  m2 * (m2 + 6 * second) + fourth,
                                                  middle * (m2 * (m2 + 10 * second) + 5 * fourth)};
    return length * means[power];
  }

  void collect(const double* x, std::size_t n, const LikelihoodOptions& options) {
    const bool is_path = options.kind != Kind::noise;
    const bool may_vary = options.gaps || !options.times.empty();
    const auto time = [&](std::size_t t) {
      return options.times.empty() ? static_cast<double>(t) : options.times[t] - options.times[0];
    };
    for (std::size_t t = 1; t < options.times.size(); ++t)
      frame_ = t == 1 ? time(1) : std::min(frame_, time(t) - time(t - 1));
    std::size_t previous = n;
    std::size_t& count = timing_.count;
    for (std::size_t t = 0; t < n; ++t) {
      if (!(std::abs(x[t]) < HUGE_VAL) || options.kind == Kind::price)
        check_usable(x[t], options.kind, options.gaps, t);
      if (std::isnan(x[t])) continue;
      const std::size_t before = std::exchange(previous, t);
      if (is_path && before == n) continue;
      const double start = time(is_path ? before : t);
      const double length = is_path ? time(t) - start : 1;
      writable(0)[count] = length;
      for (std::size_t power = 1; power <= options.trend; ++power)
        writable(power)[count] = sum_of_powers(power, start, length);
      for (std::size_t r = 0; r < options.regressors.size(); ++r) {
        const std::vector<double>& regressor = options.regressors[r];
        writable(options.trend + 1 + r)[count] = regressor[t] - (is_path ? regressor[before] : 0);
      }
      writable(width_ - 1)[count] = !is_path ? x[t]
                                    : options.kind == Kind::path
                                        ? x[t] - x[before]
                                        : std::log(x[t]) - std::log(x[before]);
      if (may_vary) {
        writable(width_)[count] = length;
        writable(width_ + 1)[count] = is_path || before == n ? 0 : start - time(before) - 1;
      }
      ++count;
    }
    timing_.span = static_cast<double>(count);
    if (may_vary) timing_.lengths = column(width_);
  }

  void normalise_times() {
    double* const lengths = writable(width_);
    const double* const gaps = column(width_ + 1);
    const std::size_t count = timing_.count;
    timing_.unit = *std::min_element(lengths, lengths + count);
    double total = 0;
    bool is_even = true;
    for (std::size_t i = 0; i < count; ++i) {
      lengths[i] /= timing_.unit;
      total += lengths[i] + gaps[i];
      is_even = is_even && gaps[i] == 0 && lengths[i] < 1 + 1e-9;
    }
    if (!(total <= max_span)) {
      refuse_x("spans more than " + as_text(max_span) +
               " times its shortest step in time: merge or drop the points that are so close");
    }
    timing_.lengths = is_even ? nullptr : lengths;
    timing_.gaps = is_even ? nullptr : gaps;
    timing_.span = total;
  }

  [[nodiscard]] double dot(const double* a, const double* b) const {
    using Values = Pack<double>;
    Values sum(0.0);
    for (std::size_t i = 0; i < timing_.count; i += Values::size)
      sum =
          fma(Values::load(a + i, timing_.count - i), Values::load(b + i, timing_.count - i), sum);
    return sum.sum();
  }

  void orthonormalise(std::size_t c, std::size_t trend) {
    const std::size_t count = timing_.count;
    double* const own = writable(c);
    double* const parts = &parts_[c * (c + 1) / 2];
    using Values = Pack<double>;
    Values extreme(0.0);
    for (std::size_t i = 0; i < count; i += Values::size)
      extreme = max(extreme, abs(Values::load(own + i, count - i)));
    std::array<double, Values::size> extremes{};
    extreme.store(extremes.data());
    const double largest = *std::max_element(extremes.begin(), extremes.end());
    scale_[c] = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
    const double per_scale = 1 / scale_[c];
    // Taking a multiple of the level out first is exact for a large offset, and keeps the digits.
    const bool has_plain_level = c > 0 && is_level_constant_;
    const double offset = has_plain_level ? own[0] * per_scale : 0;
    for (std::size_t i = 0; i < count; ++i) own[i] = own[i] * per_scale - offset;
    std::fill_n(parts, c + 1, 0.0);
    if (has_plain_level) parts[0] = offset / column(0)[0];
    const double before = std::sqrt(dot(own, own));
    if (!std::isfinite(before)) {
      refuse_x(c + 1 == width_ ? "has differences that overflow: rescale it"
                               : "is observed where " + name_of(c, trend) + " is not finite");
    }
    for (int pass = 0; pass < (width_ > 2 ? 2 : 1); ++pass) {
      for (std::size_t b = 0; b < c; ++b) {
        const double* const other = column(b);
        const double share = dot(other, own);
        for (std::size_t i = 0; i < count; ++i) own[i] -= share * other[i];
        parts[b] += share;
      }
    }
    parts[c] = std::sqrt(dot(own, own));
    if (!(parts[c] > (c + 1 == width_ ? 1e-12 : 1e-9) * before))
      refuse_column(c, trend, before == 0);
    const double per_norm = 1 / parts[c];
    for (std::size_t i = 0; i < count; ++i) own[i] *= per_norm;
    if (c == 0)
      is_level_constant_ =
          std::all_of(own, own + count, [own](double value) { return value == own[0]; });
  }

  static std::string name_of(std::size_t c, std::size_t trend) {
    return c <= trend ? "power " + std::to_string(c) + " of the trend"
                      : "regressor " + std::to_string(c - trend - 1);
  }

  [[noreturn]] void refuse_column(std::size_t c, std::size_t trend, bool is_flat) const {
    if (c + 1 < width_) {
      refuse_x("cannot be fitted: " + name_of(c, trend) +
               " is collinear with the level, the trend or the regressors before it");
    }
    refuse_x(width_ > 2 && !is_flat
                 ? "is explained exactly by the trend and regressors, so it has no Hurst parameter"
             : is_level_constant_ ? "is constant, so it has no Hurst parameter"
                                  : "is constant or a straight line, so it has no Hurst parameter");
  }

  std::size_t width_;
  std::size_t stride_;
  double* memory_;
  Timing timing_;
  double frame_ = 1;
  bool is_level_constant_ = false;
  std::array<double, max_width> scale_;
  std::array<double, max_width*(max_width + 1) / 2> parts_;
};

}
}
}

#endif
