// Many series as the likelihood sees them: increments, on one clock and in one unit.
#ifndef FGNFAST_DETAIL_POOLED_POOL_HPP
#define FGNFAST_DETAIL_POOLED_POOL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/likelihood/observations.hpp>
#include <fgnfast/pooled_options.hpp>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// Throws std::invalid_argument, with words that follow the series' name.
inline void check_pooled_series(const PooledSeries& series, std::size_t axes, Kind kind) {
  const auto refuse = [](const std::string& why) { throw std::invalid_argument(why); };
  if (series.axes != axes) {
    refuse("has " + std::to_string(series.axes) + (series.axes == 1 ? " axis" : " axes") +
           ", but the first has " + std::to_string(axes));
  }
  if (axes == 0 || axes > max_pooled_axes) {
    refuse("has " + std::to_string(axes) + " axes, but may have from 1 to " +
           std::to_string(max_pooled_axes) + ": time must run down its rows");
  }
  const std::vector<double>& times = series.times;
  if (series.values.size() % axes != 0) refuse("does not have a value on each axis of each point");
  if (!times.empty() && times.size() * axes != series.values.size())
    refuse("does not have one time for each point");
  for (std::size_t t = 0; t < times.size(); ++t) {
    if (!std::isfinite(times[t] - times[0])) refuse("has a time that is missing or infinite");
    if (t > 0 && times[t] == times[t - 1])
      refuse("has two points at the time " + as_text(times[t]));
    if (t > 0 && times[t] < times[t - 1]) refuse("has times that do not rise");
  }
  for (const double value : series.values) {
    if (std::isinf(value)) refuse("holds an infinite value");
    if (kind == Kind::price && value <= 0) refuse("holds a price that is not positive");
  }
}

/// The step in time that all series share.
class Frames {
 public:
  Frames(const std::vector<PooledSeries>& all, Kind kind) {
    std::vector<double> steps;
    for (const PooledSeries& series : all) {
      if (!series.times.empty()) origin_ = std::min(origin_, series.times[0]);
      if (series.times.empty() && series.values.size() > series.axes) steps.push_back(1);
      for (std::size_t t = 1; t < series.times.size(); ++t)
        steps.push_back(series.times[t] - series.times[t - 1]);
    }
    if (steps.empty()) return;
    const double shortest = *std::min_element(steps.begin(), steps.end());
    const auto others = std::partition(steps.begin(), steps.end(),
                                       [&](double step) { return step < 1.5 * shortest; });
    unit_ =
        std::accumulate(steps.begin(), others, 0.0) / static_cast<double>(others - steps.begin());
    // A path's times may have been rounded, and those of noise may be months.
    const double slack = kind == Kind::noise ? 0.25 : 1e-3;
    const auto stray = std::find_if(steps.begin(), steps.end(), [&](double step) {
      return std::abs(step / unit_ - std::round(step / unit_)) > slack;
    });
    is_grid_ = stray == steps.end();
    if (is_grid_) return;
    if (kind == Kind::noise) {
      throw std::invalid_argument(
          "the times of noise must lie on a grid, but their steps include " + as_text(shortest, 6) +
          " and " + as_text(*stray, 6) + ". Only a path may have any times");
    }
    unit_ = shortest;
  }

  /// In the caller's time.
  [[nodiscard]] double unit() const { return unit_; }

  [[nodiscard]] double origin() const { return origin_; }

  /// From the point before `t` to that point.
  [[nodiscard]] double before(const PooledSeries& series, std::size_t t) const {
    const double step = (series.times.empty() ? 1 : series.times[t] - series.times[t - 1]) / unit_;
    return is_grid_ ? std::round(step) : step;
  }

 private:
  double unit_ = 1;
  double origin_ = HUGE_VAL;
  bool is_grid_ = true;
};

/// One series' increments. Column 0 is what a mean or a drift multiplies, and the axes follow.
struct Member {
  /// Among the caller's series.
  std::size_t place = 0;
  std::size_t axes = 0;
  Timing steps;
  double* columns = nullptr;
  /// The time of its first point, in frames.
  double start = 0;

  [[nodiscard]] std::size_t count() const { return steps.count; }
  [[nodiscard]] const Timing& timing() const { return steps; }
  [[nodiscard]] std::size_t width() const { return axes + 1; }
  [[nodiscard]] double* column(std::size_t c) const { return columns + c * steps.count; }
  [[nodiscard]] double* axis(std::size_t a) const { return column(a + 1); }

  /// From the end of the increment before, to the end of this one.
  [[nodiscard]] double elapsed(std::size_t i) const {
    return columns[i] + (steps.gaps == nullptr ? 0 : steps.gaps[i]);
  }

  [[nodiscard]] double mean_square() const {
    return std::inner_product(axis(0), axis(axes), axis(0), 0.0) /
           static_cast<double>(axes * count());
  }
};

using Members = std::vector<Member>;

/// What the members of a pool have in common.
struct Setting {
  PooledOptions options;
  std::size_t axes = 1;
  /// The median length of an increment, in frames.
  double usual_length = 1;
  /// A frame in the caller's time, and 1 in the caller's values.
  double frame = 1;
  double scale = 1;
  /// For each axis, what was taken from the increments for each frame of their length.
  std::vector<double> drift_taken = {};

  [[nodiscard]] bool is_noise() const { return options.kind == Kind::noise; }
  [[nodiscard]] Measurement seen(double error_share) const {
    return {error_share, !is_noise(), options.exposure, usual_length};
  }
};

/// Of series that passed check_pooled_series. It owns the memory of its members.
class Pool {
 public:
  /// A `known_drift`, in the caller's units, is taken out.
  Pool(const std::vector<PooledSeries>& all, const PooledOptions& options,
       const std::vector<double>& known_drift = {})
      : setting{options, all[0].axes} {
    const Frames frames(all, options.kind);
    setting.frame = frames.unit();
    std::size_t points = 0;
    for (const PooledSeries& series : all) points += series.values.size() / setting.axes;
    memory_.resize(points * (setting.axes + 2));
    for (std::size_t place = 0; place < all.size(); ++place) add(all[place], place, frames);
    if (members.empty()) return;
    find_usual_length();
    take_drift(known_drift);
    rescale();
  }
  Pool(const Pool&) = delete;
  Pool(Pool&&) = delete;
  Pool& operator=(const Pool&) = delete;
  Pool& operator=(Pool&&) = delete;
  ~Pool() = default;

  Setting setting;
  Members members;
  /// The places of the series that are no members.
  std::vector<std::size_t> too_short;
  std::vector<std::size_t> constant;

 private:
  void add(const PooledSeries& series, std::size_t place, const Frames& frames) {
    const std::size_t axes = setting.axes;
    const auto is_seen = [&](std::size_t t) {
      const double* const point = &series.values[t * axes];
      return std::none_of(point, point + axes, [](double value) { return std::isnan(value); });
    };
    const std::size_t points = series.values.size() / axes;
    std::size_t seen = 0;
    for (std::size_t t = 0; t < points; ++t) seen += is_seen(t) ? 1U : 0U;
    if (seen < min_pooled_points) {
      too_short.push_back(place);
      return;
    }
    const bool is_noise = setting.is_noise();
    Member member{place, axes, {is_noise ? seen : seen - 1}, &memory_[used_]};
    double* const lengths = member.column(0);
    double* const gaps = member.column(axes + 1);
    const auto value = [&](std::size_t t, std::size_t a) {
      const double given = series.values[t * axes + a];
      return setting.options.kind == Kind::price ? std::log(given) : given;
    };
    std::size_t origin = 0;  // of a path's increment; for noise it stays, to take out the offset
    while (!is_seen(origin)) ++origin;
    member.start = series.times.empty() ? static_cast<double>(origin)
                                        : (series.times[origin] - frames.origin()) / frames.unit();
    double elapsed = 0;
    for (std::size_t t = origin + 1, i = is_noise ? 1 : 0; t < points; ++t) {
      elapsed += frames.before(series, t);
      if (!is_seen(t)) continue;
      (is_noise ? gaps : lengths)[i] = is_noise ? elapsed - 1 : elapsed;
      for (std::size_t a = 0; a < axes; ++a) member.axis(a)[i] = value(t, a) - value(origin, a);
      member.steps.span += std::exchange(elapsed, 0);
      if (!is_noise) origin = t;
      ++i;
    }
    if (is_noise) {
      std::fill_n(lengths, member.count(), 1.0);
      member.steps.span += 1;
    }
    if (!(member.steps.span <= max_span)) {
      throw std::invalid_argument("a series spans more than " + as_text(max_span) +
                                  " times the shortest step in time");
    }
    if (member.steps.span != static_cast<double>(member.count())) {
      member.steps.lengths = lengths;
      member.steps.gaps = gaps;
    }
    used_ += member.count() * (axes + 2);
    if (std::all_of(member.axis(0), member.axis(axes), [](double step) { return step == 0; })) {
      constant.push_back(place);
    } else {
      members.push_back(member);
    }
  }

  void find_usual_length() {
    std::vector<double> lengths;
    for (const Member& member : members)
      lengths.insert(lengths.end(), member.column(0), member.column(1));
    const auto middle = lengths.begin() + static_cast<std::ptrdiff_t>(lengths.size() / 2);
    std::nth_element(lengths.begin(), middle, lengths.end());
    setting.usual_length = *middle;
  }

  /// A rough drift goes first, so that nothing cancels when the likelihood fits the rest.
  void take_drift(const std::vector<double>& known) {
    setting.drift_taken.assign(setting.axes, 0.0);
    for (std::size_t a = 0; a < setting.axes; ++a) {
      double& drift = setting.drift_taken[a];
      if (!known.empty()) {
        drift = known[a] * setting.frame;
      } else if (setting.options.drift) {
        double time = 0;
        for (const Member& member : members) {
          drift += std::accumulate(member.axis(a), member.axis(a + 1), 0.0);
          time += member.steps.span;
        }
        drift /= time;
      }
      for (const Member& member : members) {
        for (std::size_t i = 0; i < member.count(); ++i)
          member.axis(a)[i] -= drift * member.column(0)[i];
      }
    }
  }

  void rescale() {
    double largest = 0;
    for (std::size_t a = 0; a < setting.axes; ++a) {
      double own = 0;
      for (const Member& member : members) {
        for (std::size_t i = 0; i < member.count(); ++i) {
          if (!std::isfinite(member.axis(a)[i]))
            throw std::invalid_argument("the differences of the series overflow: rescale them");
          own = std::max(own, std::abs(member.axis(a)[i]));
        }
      }
      if (own <= 1e-9 * std::abs(setting.drift_taken[a])) {
        throw std::invalid_argument(
            (setting.axes == 1 ? "each series" : "axis " + std::to_string(a) + " of each series") +
            " is constant or the same straight line, so it has no Hurst parameter");
      }
      largest = std::max(largest, own);
    }
    setting.scale = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
    for (const Member& member : members) {
      std::for_each(member.axis(0), member.axis(setting.axes),
                    [&](double& step) { step /= setting.scale; });
    }
  }

  std::vector<double> memory_;
  std::size_t used_ = 0;
};

}
}
}

#endif
