// The library's version and the instruction set that it was compiled for.
#ifndef FGNFAST_VERSION_HPP
#define FGNFAST_VERSION_HPP

#include <fgnfast/detail/runtime/config.hpp>

#define FGNFAST_VERSION "0.3.0"

namespace fgnfast {
inline namespace FGNFAST_ISA {

/// "baseline", "avx2" or "avx512".
inline constexpr const char* instruction_set = FGNFAST_QUOTE(FGNFAST_ISA);

}
}

#endif
