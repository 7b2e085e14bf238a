# The instruction sets that the engine and the C++ tests are built for.
# cpp/engine/levels.cpp checks the same features at run time.

set(FGNFAST_LEVELS baseline)

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" FGNFAST_X86_64)
if(FGNFAST_X86_64)
  list(APPEND FGNFAST_LEVELS avx2 avx512)
  # Each also undoes wider flags that the caller's environment may hold.
  set(FGNFAST_FLAGS_baseline -march=x86-64 -mno-avx)
  set(FGNFAST_FLAGS_avx2 -march=x86-64 -mavx2 -mfma -mno-avx512f)
  set(FGNFAST_FLAGS_avx512 -march=x86-64 -mavx2 -mfma -mavx512f -mavx512cd -mavx512dq -mavx512bw
      -mavx512vl)
endif()

set(FGNFAST_ONLY_LEVEL "" CACHE STRING "Build this instruction set alone (for development)")
set(FGNFAST_UNITY ON) # one translation unit a target, so that shared headers are compiled once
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
