// The rates of decay on which every term of a model is described.
//
// A variogram is an integral of 1 - e^(-rate lag) over all rates. The trapezoid rule in the
// logarithm of the rate makes it a sum over "nodes". Most nodes are modes of the recursion. The
// endless tails are not: a few "stand-ins" take their weight, by polynomial interpolation in the
// rate at the slow end, and in e^-rate at the fast end. Time is in shortest steps.
#ifndef FGNFAST_DETAIL_MODEL_RATES_HPP
#define FGNFAST_DETAIL_MODEL_RATES_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct Mode {
  double rate = 0;
  /// e^-rate, and 1 less that.
  double decay = 1;
  double loss = 0;
  double weight = 0;

  static Mode at(double rate, double weight = 0) {
    return {rate, std::exp(-rate), -std::expm1(-rate), weight};
  }
};

struct RateNode : Mode {
  explicit RateNode(double logarithm)
      : Mode(Mode::at(std::exp(logarithm))), log_rate(logarithm), log_loss(std::log(loss)) {}

  double log_rate;
  double log_loss;
};

/// Points in (0, 1), and the weight that each takes for a unit of each moment of a tail.
struct StandIns {
  static constexpr std::size_t most = 6;
  using Moments = std::array<double, most + 1>;

  /// Chebyshev's points. With `spares_zero`, 0 is one more of them, which is left out here.
  StandIns(std::size_t count, bool spares_zero) : place(count), of_moment(count, Moments{1}) {
    const double shift = spares_zero ? 0.5 : 0;
    for (std::size_t j = 0; j < count; ++j) {
      place[j] = (1 - std::cos(pi * (static_cast<double>(j) + 0.5 + shift) /
                               (static_cast<double>(count) + shift))) /
                 2;
    }
    // Lagrange's polynomials, a factor at a time.
    for (std::size_t j = 0; j < count; ++j) {
      for (std::size_t other = 0; other < count; ++other) {
        if (other == j && !spares_zero) continue;
        const double root = other == j ? 0 : place[other];
        for (std::size_t i = most + 1; i-- > 0;) {
          const double lower = i == 0 ? 0 : of_moment[j][i - 1];
          of_moment[j][i] = (lower - root * of_moment[j][i]) / (place[j] - root);
        }
      }
    }
  }

  [[nodiscard]] double weight(std::size_t j, const Moments& moments, std::size_t first) const {
    double sum = 0;
    for (std::size_t i = first; i <= most; ++i) sum += of_moment[j][i] * moments[i];
    return sum;
  }

  std::vector<double> place;
  std::vector<Moments> of_moment;
};

class Rates {
 public:
  /// For lags up to `span`, with about this relative `error` in the spectrum. Unless the lags are
  /// whole, the fast tail must have died within a step.
  Rates(double span, bool are_lags_whole, double error)
      : fast_edge_(are_lags_whole ? 2.5 : -std::log(error)),
        // The steepest terms need their slow stand-ins over a narrower range.
        slow_edge_((error < 1e-5 ? 0.5 : 1) / std::max(span, 4.0)),
        fast_(are_lags_whole ? digits(error, 1.7) : 1, false),
        slow_(1 + digits(error, 1.38), true) {
    const double range = std::log(fast_edge_ / slow_edge_);
    // The rule's error is 2 e^(-pi^2 / step). The slow edge lies midway between two nodes.
    plain_ = static_cast<std::size_t>(std::ceil(range * std::log(2 / error) / (pi * pi) - 0.5));
    step_ = range / (static_cast<double>(plain_) + 0.5);
    const double fastest = error < 1e-5 ? 1000 : 40;
    first_plain_ = 1 + static_cast<std::size_t>(std::ceil(std::log(fastest / fast_edge_) / step_));
    while (nodes_.size() <= first_slow() || nodes_.back().rate > pure_power_below)
      nodes_.push_back(node(nodes_.size()));
    modes_.emplace_back();
    for (const double place : fast_.place) modes_.push_back(Mode::at(fast_edge_ - std::log(place)));
    modes_.insert(modes_.end(), &nodes_[first_plain_], &nodes_[first_slow()]);
    for (const double place : slow_.place) modes_.push_back(Mode::at(slow_edge_ * place));
  }

  /// Below this share of a term's slowest scale, its weights are a power of the rate, to 1e-8.
  static constexpr double pure_power_below = 1e-4;

  /// From the fastest, without end.
  [[nodiscard]] RateNode node(std::size_t k) const {
    return k < nodes_.size()
               ? nodes_[k]
               : RateNode(std::log(fast_edge_) + step_ * (edge_place() - static_cast<double>(k)));
  }
  /// Where a rate lies among the nodes.
  [[nodiscard]] double place_of(double rate) const {
    return edge_place() - std::log(rate / fast_edge_) / step_;
  }
  [[nodiscard]] std::size_t first_plain() const { return first_plain_; }
  [[nodiscard]] std::size_t first_slow() const { return first_plain_ + plain_; }
  /// Between nodes, in the logarithm.
  [[nodiscard]] double step() const { return step_; }

  /// A constant, the fast stand-ins, the plain nodes and the slow stand-ins.
  [[nodiscard]] const std::vector<Mode>& modes() const { return modes_; }
  [[nodiscard]] const StandIns& fast() const { return fast_; }
  [[nodiscard]] const StandIns& slow() const { return slow_; }
  /// The decay and the rate at which the place of a stand-in is 1.
  [[nodiscard]] double fast_unit() const { return nodes_[first_plain_ - 1].decay; }
  [[nodiscard]] double slow_unit() const { return slow_edge_; }

 private:
  /// How many stand-ins reach the error, if each gains so many digits.
  static std::size_t digits(double error, double each) {
    return static_cast<std::size_t>(std::clamp(std::round(-std::log10(error) / each), 2.0, 5.0));
  }
  [[nodiscard]] double edge_place() const { return static_cast<double>(first_plain_ - 1); }

  double fast_edge_;
  double slow_edge_;
  StandIns fast_;
  StandIns slow_;
  double step_ = 0;
  std::size_t plain_ = 0;
  std::size_t first_plain_ = 0;
  std::vector<RateNode> nodes_;
  std::vector<Mode> modes_;
};

}
}
}

#endif
