// The options of the estimators that return a plain estimate.
#ifndef FGNFAST_ESTIMATOR_OPTIONS_HPP
#define FGNFAST_ESTIMATOR_OPTIONS_HPP

#include <cstddef>
#include <fgnfast/approximation.hpp>
#include <fgnfast/estimate.hpp>
#include <fgnfast/kind.hpp>
#include <optional>

namespace fgnfast {

struct WhittleOptions {
  Approximation approximation = Approximation::exact;
  /// How closely the minimum is located, in H.
  double tolerance = default_tolerance;
  /// Of a path or of prices, the steps are analysed.
  Kind kind = Kind::noise;
};

struct MleOptions {
  /// How closely the maximum is located, in H.
  double tolerance = default_tolerance;
  /// Of a path or of prices, the steps are analysed.
  Kind kind = Kind::noise;
};

struct LocalWhittleOptions {
  /// How many frequencies to use: n^0.65, rounded down, by default.
  std::optional<std::size_t> bandwidth = std::nullopt;
  /// How closely the minimum is located, in H.
  double tolerance = default_tolerance;
  /// Of a path or of prices, the steps are analysed.
  Kind kind = Kind::noise;
};

/// Octave j holds changes over about 2^j points; 1 is the finest.
struct AbryVeitchOptions {
  /// By default a third of log2(n), rounded down: the finest octaves do not follow the power law.
  std::optional<std::size_t> first_octave = std::nullopt;
  /// By default the last one that has four coefficients.
  std::optional<std::size_t> last_octave = std::nullopt;
  /// Of a path or of prices, the steps are analysed.
  Kind kind = Kind::noise;
};

struct FarimaOptions {
  std::size_t ar_order = 0;
  std::size_t ma_order = 0;
  /// How closely the minimum is located, in H.
  double tolerance = default_tolerance;
  /// Of a path or of prices, the steps are analysed.
  Kind kind = Kind::noise;
};

}

#endif
