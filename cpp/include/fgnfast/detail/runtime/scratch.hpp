// The buffers behind a Workspace.
#ifndef FGNFAST_DETAIL_RUNTIME_SCRATCH_HPP
#define FGNFAST_DETAIL_RUNTIME_SCRATCH_HPP

#include <fgnfast/detail/runtime/buffer.hpp>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

/// What one path or series needs while it is in progress.
struct Scratch {
  Buffer input;    // the caller's floats as doubles, or the steps of a path
  Buffer grid;     // a transform between its two passes
  Buffer lanes;    // each thread's short transforms
  Buffer spectra;  // whole transforms, kept for a convolution
  Buffer series;   // copies of a series and its regressors
  Buffer values;   // one number a frequency: amplitudes or a periodogram
  Buffer state;    // a search's arrays of fixed size
};

}
}
}

#endif
