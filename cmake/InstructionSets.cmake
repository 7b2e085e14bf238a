# The instruction sets that the extension modules and the C++ tests are built for.
# cpp/bindings/cpu.cpp checks the same features at import.

set(FGNFAST_LEVELS baseline)
set(FGNFAST_FLAGS_baseline "")
set(FGNFAST_FLAGS_avx2 -mavx2 -mfma)
set(FGNFAST_FLAGS_avx512 -mavx2 -mfma -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl)

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" FGNFAST_X86_64)
if(FGNFAST_X86_64)
  list(APPEND FGNFAST_LEVELS avx2 avx512)
endif()

set(FGNFAST_ONLY_LEVEL "" CACHE STRING "Build this instruction set alone (for development)")
set(FGNFAST_UNITY ON) # one translation unit a module: pybind11 and the FFT are compiled once
if(FGNFAST_ONLY_LEVEL)
  if(NOT FGNFAST_ONLY_LEVEL IN_LIST FGNFAST_LEVELS)
    message(FATAL_ERROR "FGNFAST_ONLY_LEVEL must be one of: ${FGNFAST_LEVELS}")
  endif()
  set(FGNFAST_LEVELS ${FGNFAST_ONLY_LEVEL})
  set(FGNFAST_UNITY OFF) # an edit then recompiles only the topics that it touches
endif()

option(FGNFAST_STRICT "Treat compiler warnings as errors (for development)" OFF)
set(FGNFAST_WARNINGS "")
if(FGNFAST_STRICT)
  set(FGNFAST_WARNINGS -Wall -Wextra -Wpedantic -Werror)
endif()
