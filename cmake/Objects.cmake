# Puts code for several instruction sets into one binary.
#
# Each object file has its own copies of the standard library's templates, and a linker keeps one of
# each. If that is the AVX-512 copy, plain code dies of an illegal instruction. Where objects are
# ELF, each is therefore sealed: all its symbols but the entry points become local. Elsewhere the
# narrowest is linked first, since a linker keeps the first copy.

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND CMAKE_OBJCOPY)
  set(FGNFAST_SEALS ON)
endif()

# GCC spends a sixth of its time in these passes, which make this code no faster.
set(FGNFAST_GCC_FLAGS -pipe -fno-schedule-insns2 -fno-tree-vrp -fno-thread-jumps -fno-ipa-cp-clone
    -fno-ipa-icf)

# Ninja would start more jobs than there are cores, and leave the last long one to run alone.
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
set_property(GLOBAL APPEND PROPERTY JOB_POOLS fgnfast_cores=${cores})

# An object library for one instruction set, whatever flags the enclosing project uses.
function(fgnfast_add_objects name level)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PRIVATE fgnfast::fgnfast)
  target_compile_options(${name} PRIVATE ${FGNFAST_FLAGS_${level}} ${FGNFAST_WARNINGS} -fexceptions
    -fno-lto "$<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique;${FGNFAST_GCC_FLAGS}>")
  if(NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
    target_compile_options(${name} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
  endif()
  set_target_properties(${name} PROPERTIES
    UNITY_BUILD ${FGNFAST_UNITY} UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden INTERPROCEDURAL_OPTIMIZATION OFF JOB_POOL_COMPILE fgnfast_cores)
endfunction()

# The target `name` joins the given object files into name.o, in which only `pattern` is global.
function(fgnfast_seal name pattern)
  add_custom_command(OUTPUT ${name}.o DEPENDS ${ARGN} COMMAND_EXPAND_LISTS VERBATIM
    COMMAND "${CMAKE_LINKER}" -r -o ${name}.joined.o ${ARGN}
    COMMAND "${CMAKE_OBJCOPY}" --remove-section=.group --wildcard "--keep-global-symbol=${pattern}"
            ${name}.joined.o ${name}.o)
  add_custom_target(${name} DEPENDS ${name}.o)
endfunction()
