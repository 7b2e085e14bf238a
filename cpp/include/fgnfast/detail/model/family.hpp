// What a kind of term must say about itself. Each has a file in terms/, and a line in noise.hpp.
#ifndef FGNFAST_DETAIL_MODEL_FAMILY_HPP
#define FGNFAST_DETAIL_MODEL_FAMILY_HPP

#include <cstdint>
#include <fgnfast/detail/model/variogram.hpp>
#include <limits>
#include <string_view>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

enum class Role : std::uint8_t {
  exponent,  ///< strictly between its limits
  rate,      ///< positive, for a unit of time
  setting,   ///< never fitted; at its low limit unless it is given
  size,      ///< a standard deviation
  ar,
  ma,
};

struct Argument {
  std::string_view name;
  Role role;
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
};

struct Family {
  std::string_view name;
  /// One of them is the size.
  std::vector<Argument> arguments;
  /// Fills a new variogram for a size of 1, from the values of the arguments. A step is `step`
  /// units of time. Returns a factor that the variogram still lacks.
  double (*describe)(const double* values, double step, Variogram& variogram);
  bool needs_grid;
  /// Whether it takes an ARMA filter.
  bool is_filtered = false;
};

}
}
}

#endif
