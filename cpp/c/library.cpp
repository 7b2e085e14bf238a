// What the C library says about itself.
#include <fgnfast/version.hpp>

#include "status.hpp"

const char* fgnfast_last_error() { return c_interface::message().data(); }

const char* fgnfast_version() { return FGNFAST_VERSION; }

const char* fgnfast_instruction_set() {
  const char* name = "";
  c_interface::guarded([&] { name = c_interface::widest_level().name; });
  return name;
}
