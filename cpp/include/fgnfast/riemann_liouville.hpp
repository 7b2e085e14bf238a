// The Volterra process of rough volatility, with the Brownian motion that drives it.
#ifndef FGNFAST_RIEMANN_LIOUVILLE_HPP
#define FGNFAST_RIEMANN_LIOUVILLE_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <fgnfast/detail/model/volterra_kernel.hpp>
#include <fgnfast/detail/synthesis/block_filter.hpp>
#include <fgnfast/detail/synthesis/process_synthesizer.hpp>
#include <fgnfast/detail/synthesis/white_noise.hpp>
#include <fgnfast/fbm.hpp>
#include <limits>
#include <memory>
#include <type_traits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// Paths at n + 1 even times from 0 to `length`, with variance t^2H. Their correlations, with each
/// other and with the Brownian motion, are within 1e-3 of the true ones.
/// Const members may be called from many threads at once, each with its own Workspace.
template <class Real = double>
class RiemannLiouvilleSynthesizer : public detail::SeededPlan {
 public:
  RiemannLiouvilleSynthesizer(std::size_t n, double hurst, std::uint64_t seed, double length = 1)
      : SeededPlan(seed),
        n_(detail::checked_filter_length(n)),
        path_scale_(step_size(hurst, length)),
        brownian_scale_(step_size(0.5, length)),
        leftover_(detail::leftover_weights(hurst)) {
    const detail::ExponentialFilter filter = detail::volterra_filter(hurst);
    filter_ = std::make_unique<Filter>(filter, detail::KeptModes(filter, n));
  }

  /// The values in a path.
  [[nodiscard]] std::size_t size() const { return n_ + 1; }
  [[nodiscard]] std::size_t bytes() const { return sizeof(Filter); }

  /// Writes the next `paths` paths back to back, and their Brownian motions likewise.
  void sample(Real* out, Real* brownian, std::size_t paths = 1, const Execution& execution = {}) {
    sample_at(next_path_, {out, paths}, {brownian, paths}, workspace_, execution);
    next_path_ += paths;
  }

  /// Writes the paths numbered from `first`, and their Brownian motions.
  void sample_at(std::uint64_t first, Rows<Real> out, Rows<Real> brownian, Workspace& workspace,
                 const Execution& execution = {}) const {
    generate(first, out, brownian, workspace, execution);
  }

  /// The same with the caller's Brownian motions. The seed gives what lies between their points.
  void sample_given(std::uint64_t first, Rows<Real> out, Rows<const Real> brownian,
                    Workspace& workspace, const Execution& execution = {}) const {
    brownian.check(size());
    // The path is a few times the Brownian motion's size at most, each in units of its own steps.
    const double largest = static_cast<double>(std::numeric_limits<Real>::max()) / 40 /
                           static_cast<double>(n_) * brownian_scale_ / std::max(path_scale_, 1.0);
    for (std::size_t row = 0; row < brownian.count; ++row) {
      const Real* const own = brownian.row(row, size());
      if (own[0] != 0) detail::reject("brownian must start at 0", static_cast<double>(own[0]));
      for (std::size_t t = 1; t <= n_; ++t) {
        if (!(std::abs(static_cast<double>(own[t])) < largest))
          detail::reject("brownian must be finite and of moderate size",
                         static_cast<double>(own[t]));
      }
    }
    generate(first, out, brownian, workspace, execution);
  }

 private:
  using Filter = detail::BlockFilter<Real>;
  using Noise = detail::WhiteNoise<Real>;
  using Piece = std::array<Real, Noise::most>;
  static constexpr std::size_t lags = detail::leftover_lags;
  /// The Gaussians of a piece's leftovers, after the last ones of the piece before.
  using Recent = std::array<Real, lags + Noise::most>;
  /// Far from all other draws, since the caller's Brownian motion may come from the same seed.
  static constexpr std::uint64_t first_draw_of_leftovers = std::uint64_t{1} << 62U;

  [[nodiscard]] double step_size(double hurst, double length) const {
    return detail::checked_spread<Real>(hurst, length) * std::pow(static_cast<double>(n_), -hurst);
  }

  template <class Brownian>
  void generate(std::uint64_t first, Rows<Real> out, Rows<Brownian> brownian, Workspace& workspace,
                const Execution& execution) const {
    out.check(size());
    brownian.check(size());
    if (brownian.count != out.count)
      detail::reject("brownian must have a row for each path", static_cast<double>(brownian.count));
    detail::PathGroups{seed_, first, out.count, 1, 2 * n_}.run(
        workspace, detail::Team(execution),
        [](detail::Scratch& /*scratch*/, detail::Team /*team*/) {},
        [&](const detail::RandomPath& random, std::size_t row, std::size_t /*count*/,
            detail::Scratch& /*scratch*/, detail::Team team) {
          draw(random, out.row(row, size()), brownian.row(row, size()), team);
        });
  }

  /// A Brownian motion that is const is read, and any other is written.
  template <class Brownian>
  void draw(const detail::RandomPath& random, Real* path, Brownian* brownian,
            detail::Team team) const {
    constexpr bool is_given = std::is_const_v<Brownian>;
    Noise noise;
    alignas(64) detail::ExponentialFilter::Modes state{};
    alignas(64) Piece steps;
    alignas(64) Piece explained;
    alignas(64) Recent recent;
    // Both filters read on past a short path's end.
    const std::size_t used = std::min(n_, Noise::most);
    const std::size_t read = detail::round_up(used, Noise::most / detail::rows_at_once);
    std::fill(steps.begin() + used, steps.begin() + read, Real(0));
    std::fill(recent.begin() + lags + used, recent.begin() + lags + read, Real(0));
    std::fill_n(recent.begin(), lags, Real(0));
    const double path_scale = path_scale_;  // copies, which no store can seem to change
    const double brownian_scale = brownian_scale_;
    double walk = 0;
    double sum = 0;
    *path++ = 0;
    if constexpr (!is_given) *brownian = 0;
    for (std::size_t first = 0; first < n_; first += Noise::most) {
      if (first % (128 * Noise::most) == Noise::most) team.checkpoint();
      const std::size_t count = std::min(Noise::most, n_ - first);
      Brownian* const points = brownian + first + 1;
      if constexpr (is_given) {
        const double unit = 1 / brownian_scale;
        for (std::size_t t = 0; t < count; ++t)
          steps[t] = static_cast<Real>(unit * static_cast<double>(points[t] - brownian[first + t]));
      } else {
        std::copy_n(noise.draw(random, first / 2, count, {points, count}), count, steps.begin());
      }
      std::copy_n(
          noise.draw(random, first_draw_of_leftovers + first / 2, count, {path + first, count}),
          count, recent.begin() + lags);
      filter_->run_along(steps.data(), state.data(), {explained.data(), 0, count});
      write_leftovers(recent, path + first, count);
      for (std::size_t t = 0; t < count; ++t) {
        sum += static_cast<double>(explained[t]);
        path[first + t] =
            static_cast<Real>(path_scale * (sum + static_cast<double>(path[first + t])));
        if constexpr (!is_given) {
          walk += static_cast<double>(steps[t]);
          points[t] = static_cast<Real>(brownian_scale * walk);
        }
      }
    }
  }

  void write_leftovers(Recent& recent, Real* out, std::size_t count) const {
    using Values = detail::Pack<Real, 4>;
    constexpr std::size_t width = detail::lanes<Real>;
    for (std::size_t t = 0; t < count; t += Values::size) {
      Values sum(0);
      // Lags that are whole vectors apart share their loads.
      for (std::size_t shift = 0; shift < width; ++shift) {
        FGNFAST_UNROLL
        for (std::size_t whole = 0; whole < lags; whole += width) {
          sum = fma(Values::load(&recent[lags + t - shift - whole]),
                    static_cast<Real>(leftover_[shift + whole]), sum);
        }
      }
      sum.store(out + t, count - t);
    }
    if (count == Noise::most) std::copy_n(recent.end() - lags, lags, recent.begin());
  }

  std::size_t n_;
  double path_scale_;
  double brownian_scale_;
  std::array<double, lags> leftover_;
  std::unique_ptr<Filter> filter_;
};

template <class Real = double>
struct DrivenPath {
  std::vector<Real> path;
  std::vector<Real> brownian;
};

/// Path 0 of `seed`: n + 1 points from 0, and as many of its Brownian motion.
template <class Real = double>
DrivenPath<Real> riemann_liouville(std::size_t n, double hurst, std::uint64_t seed,
                                   double length = 1, const Execution& execution = {}) {
  RiemannLiouvilleSynthesizer<Real> plan(n, hurst, seed, length);
  DrivenPath<Real> pair{std::vector<Real>(n + 1), std::vector<Real>(n + 1)};
  plan.sample(pair.path.data(), pair.brownian.data(), 1, execution);
  return pair;
}

}
}

#endif
