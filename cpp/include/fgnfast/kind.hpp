// How a series is to be read.
#ifndef FGNFAST_KIND_HPP
#define FGNFAST_KIND_HPP

#include <fgnfast/detail/runtime/config.hpp>

namespace fgnfast {

enum class Kind {
  noise,  ///< stationary, such as counts or returns
  path,   ///< a running sum of noise, such as fBm: its differences are analysed
  price,  ///< positive, with a logarithm that is a path
};

}

#endif
