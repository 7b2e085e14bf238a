// Whether the series of a pool are independent: their residuals at one time should not correlate.
#ifndef FGNFAST_DETAIL_POOLED_SHARED_SIGNAL_HPP
#define FGNFAST_DETAIL_POOLED_SHARED_SIGNAL_HPP

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/pooled/residual_tests.hpp>
#include <unordered_map>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

struct SharedSignal {
  double pvalue = not_a_number;
  /// Of the variance of H. Two series' scores correlate as the square of their residuals do.
  double widening = 1;
};

/// The whitener must hold residuals.
inline SharedSignal shared_signal(const PoolWhitener& whitener) {
  struct Frame {
    double count = 0;
    double sum = 0;
    double squares = 0;
  };
  double products = 0;  // of pairs, over the count in their frame
  double freedom = 0;
  double values = 0;
  double others = 0;
  double pairs = 0;
  std::vector<double> residuals;
  for (std::size_t a = 0; a < whitener.setting().axes; ++a) {
    std::unordered_map<double, Frame> frames;
    for (std::size_t i = 0; i < whitener.members().size(); ++i) {
      const Member& member = whitener.members()[i];
      const double per_deviation = 1 / std::sqrt(whitener.terms()[i].best_variance());
      whitener.residuals(i, a, residuals);
      const std::size_t skipped = member.count() - residuals.size();
      double time = std::round(member.start);
      for (std::size_t t = 0; t < residuals.size(); ++t) {
        time += member.elapsed(t + skipped);
        Frame& frame = frames[std::round(time)];
        const double value = residuals[t] * per_deviation;
        frame = {frame.count + 1, frame.sum + value, frame.squares + value * value};
      }
    }
    for (const auto& [time, frame] : frames) {
      products += (frame.sum * frame.sum - frame.squares) / frame.count;
      freedom += 1 - 1 / frame.count;
      values += frame.count;
      others += frame.count - 1;
      pairs += frame.count * (frame.count - 1);
    }
  }
  if (others == 0) return {};
  return {chi_square_tail(products + freedom, freedom),
          1 + pairs / values * std::pow(std::min(products / others, 1.0), 2)};
}

}
}
}

#endif
