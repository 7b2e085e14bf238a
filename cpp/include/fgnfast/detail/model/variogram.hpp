// Half the variance of the change over a lag of at least one step:
//
//   variogram(lag) = nugget + walk lag + sum of weight (1 - decay^lag) over the modes.
//
// Once a level is fitted, that is all that a likelihood needs. So stationary terms and others can
// be added, and a power law passes through flicker noise with no special case.
#ifndef FGNFAST_DETAIL_MODEL_VARIOGRAM_HPP
#define FGNFAST_DETAIL_MODEL_VARIOGRAM_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/model/rates.hpp>
#include <limits>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// How a term's weights behave at the two ends.
struct Tails {
  /// Of the rate, in the weights of rates well below `slowest_scale`.
  double slow_power;
  /// Of 1 / rate, in weight * decay. Infinite if that falls faster than any power.
  double fast_power = std::numeric_limits<double>::infinity();
  double slowest_scale = 1;
};

struct Variogram {
  explicit Variogram(const Rates& shared) : rates(&shared), modes(shared.modes()) {}

  const Rates* rates;
  /// Those of `rates`, and then any that a term has of its own. Mode 0 is the constant in the
  /// covariance of a stationary process.
  std::vector<Mode> modes;
  double at_one = 0;
  double walk = 0;
  bool is_stationary = true;

  [[nodiscard]] double nugget() const {
    double rest = at_one - walk;
    for (const Mode& mode : modes) rest -= mode.weight * mode.loss;
    return rest;
  }

  /// If it is stationary.
  [[nodiscard]] double variance() const {
    double sum = at_one;
    for (const Mode& mode : modes) sum += mode.weight * mode.decay;
    return sum;
  }

  void add(const Variogram& other, double scale) {
    if (scale == 0) return;
    const std::size_t shared = rates->modes().size();
    for (std::size_t m = 0; m < other.modes.size(); ++m) {
      const double weight = scale * other.modes[m].weight;
      if (m < shared) {
        modes[m].weight += weight;
      } else {
        modes.emplace_back(other.modes[m]).weight = weight;
      }
    }
    at_one += scale * other.at_one;
    walk += scale * other.walk;
    is_stationary = is_stationary && other.is_stationary;
  }

  /// Gives a new variogram its weights. density(node) is weight * decay, for a unit of log rate.
  ///
  /// If the spectrum is 0 at frequency 0, `at_one` is set to keep it so: the true value would leave
  /// the rule's error there, where it is larger than the spectrum.
  template <class Density>
  void spread(const Density& density, Tails tails) {
    const double step = rates->step();
    const auto endless = [step](double power) { return -1 / std::expm1(-step * power); };
    is_stationary = tails.slow_power > 0;
    StandIns::Moments fast{};
    for (std::size_t k = 0; k < rates->first_plain(); ++k) {
      const RateNode node = rates->node(k);
      add_moments(fast, step * density(node) * (k == 0 ? endless(tails.fast_power) : 1),
                  node.decay / rates->fast_unit());
    }
    add_fast(fast);
    for (std::size_t k = rates->first_plain(); k < rates->first_slow(); ++k) {
      const RateNode node = rates->node(k);
      modes[1 + rates->fast().place.size() + k - rates->first_plain()].weight =
          step * density(node) / node.decay;
    }
    const auto balance = [](const Mode& mode) { return mode.decay * (2 + mode.loss) / mode.loss; };
    double balanced = 0;
    for (std::size_t m = 1; m < modes.size(); ++m) balanced -= modes[m].weight * balance(modes[m]);
    StandIns::Moments slow{};
    for (std::size_t k = rates->first_slow();; ++k) {
      const RateNode node = rates->node(k);
      double weight = step * density(node) / node.decay;
      if (node.rate > Rates::pure_power_below * std::min(tails.slowest_scale, 1.0)) {
        add_moments(slow, weight, node.rate / rates->slow_unit());
        balanced -= weight * balance(node);
        continue;
      }
      // The rest are geometric series. Where one diverges, its formula still gives the variogram.
      balanced -= 2 * weight / node.rate * endless(tails.slow_power - 1);
      for (std::size_t i = 0; i < slow.size(); ++i, weight *= node.rate / rates->slow_unit())
        slow[i] += weight * endless(tails.slow_power + static_cast<double>(i));
      break;
    }
    add_slow(slow);
    if (tails.slow_power > 1) at_one = balanced;
  }

  /// One more mode, whose weight may all but cancel that of the nearest node. In a tail it must
  /// then go to the stand-ins, as that node did.
  void add_beside_nodes(Mode mode) {
    const double place = rates->place_of(mode.rate);
    StandIns::Moments moments{};
    if (place < static_cast<double>(rates->first_plain()) - 0.9) {
      add_moments(moments, mode.weight * mode.decay, mode.decay / rates->fast_unit());
      add_fast(moments);
    } else if (place > static_cast<double>(rates->first_slow()) - 0.1) {
      add_moments(moments, mode.weight, mode.rate / rates->slow_unit());
      add_slow(moments);
    } else {
      modes.push_back(mode);
    }
  }

  /// Adds the spectrum of every `stride`-th value to `out`. A chord is 4 sin^2(frequency / 2).
  void add_spectrum(const double* chords, std::size_t count, double stride, double* out) const {
    using Values = Pack<double, 1>;
    const auto add_each = [&](const auto& formula) {
      for (std::size_t j = 0; j < count; j += Values::size) {
        const Values sum =
            Values::load(out + j, count - j) + formula(Values::load(chords + j, count - j, 1));
        sum.store(out + j, count - j);
      }
    };
    add_each([flat = nugget(), steep = 2 * walk * stride](Values chord) {
      return flat + steep / chord;
    });
    for (const Mode& own : modes) {
      if (own.weight == 0 || own.rate == 0) continue;
      const Mode mode = stride == 1 ? own : Mode::at(own.rate * stride, own.weight);
      add_each([mode](Values chord) {
        return mode.weight * mode.loss * (1 + mode.decay) /
               fma(chord, mode.decay, mode.loss * mode.loss);
      });
    }
  }

 private:
  static void add_moments(StandIns::Moments& moments, double weight, double place) {
    for (double& moment : moments) {
      moment += weight;
      weight *= place;
    }
  }

  void add_fast(const StandIns::Moments& moments) {
    for (std::size_t j = 0; j < rates->fast().place.size(); ++j)
      modes[1 + j].weight += rates->fast().weight(j, moments, 0) / modes[1 + j].decay;
  }

  void add_slow(const StandIns::Moments& moments) {
    const std::size_t count = rates->slow().place.size();
    double constant = moments[0];
    for (std::size_t j = 0; j < count; ++j) {
      const double weight = rates->slow().weight(j, moments, 1);
      modes[rates->modes().size() - count + j].weight += weight;
      constant -= weight;
    }
    if (is_stationary) modes[0].weight += constant;
  }
};

}
}
}

#endif
