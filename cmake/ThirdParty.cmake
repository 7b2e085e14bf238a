# Finds pocketfft and xsimd, and writes private copies of their headers into the build tree.
#
# The copies have their namespaces and macros renamed. So a program may use any version of either
# library beside fgnfast, and code for one instruction set never shares a symbol with another's.

set(FGNFAST_POCKETFFT_DIR "" CACHE PATH "Folder that holds pocketfft_hdronly.h")
set(FGNFAST_XSIMD_DIR "" CACHE PATH "Folder that holds xsimd/xsimd.hpp (version 13 or later)")
option(FGNFAST_FETCH "As a last resort, clone pocketfft and xsimd" ON)
set(FGNFAST_POCKETFFT_REPOSITORY https://github.com/mreineck/pocketfft.git CACHE STRING "")
set(FGNFAST_POCKETFFT_COMMIT 33ae5dc94c9cdc7f1c78346504a85de87cadaa12 CACHE STRING "")
set(FGNFAST_XSIMD_REPOSITORY https://github.com/xtensor-stack/xsimd.git CACHE STRING "")
set(FGNFAST_XSIMD_COMMIT e88a72831858123924f7118f345dfe5d70d95991 CACHE STRING "Version 14.3.0")

# Sets `result` to the folder of a clone, or to nothing if that is not allowed.
function(fgnfast_fetch result name)
  set(${result} "" PARENT_SCOPE)
  if(NOT FGNFAST_FETCH)
    return()
  endif()
  string(TOUPPER "${name}" upper)
  message(STATUS "fgnfast: cloning ${FGNFAST_${upper}_REPOSITORY}. Without a network, install "
    "pythran or set FGNFAST_${upper}_DIR.")
  include(FetchContent)
  # A folder that does not exist keeps the library's own CMake files out of the build.
  FetchContent_Declare(fgnfast_${name} GIT_REPOSITORY "${FGNFAST_${upper}_REPOSITORY}"
    GIT_TAG "${FGNFAST_${upper}_COMMIT}" SOURCE_SUBDIR headers-only)
  FetchContent_MakeAvailable(fgnfast_${name})
  set(${result} "${fgnfast_${name}_SOURCE_DIR}" PARENT_SCOPE)
endfunction()

# detail/fft/lane_fft.hpp calls cfftp directly, and lends it the one array that it allocates.
function(fgnfast_check_pocketfft header)
  file(READ "${header}" text)
  string(REGEX MATCH "class cfftp.*class rfftp" complex "${text}")
  string(REGEX MATCHALL "arr<T>" arrays "${complex}")
  if(NOT text MATCHES "namespace (pocketfft|POCKETFFT_NAMESPACE)")
    set(lack "a namespace that can be renamed")
  elseif(NOT text MATCHES "template *<typename T>[ \t\r\n]*class arr" OR NOT text MATCHES "struct cmplx")
    set(lack "the classes arr and cmplx")
  elseif(NOT complex MATCHES "void exec\\(T c\\[\\], T0 fct, bool fwd\\)")
    set(lack "cfftp::exec")
  elseif(NOT arrays STREQUAL "arr<T>" OR NOT complex MATCHES "arr<T> ch\\(length\\)")
    set(lack "a single scratch array in cfftp")
  else()
    return()
  endif()
  message(FATAL_ERROR "This version of pocketfft lacks ${lack}, which fgnfast relies on: ${header}. "
    "Set FGNFAST_POCKETFFT_DIR to a checkout of commit ${FGNFAST_POCKETFFT_COMMIT}.")
endfunction()

function(fgnfast_find_pythran result)
  find_package(Python QUIET COMPONENTS Interpreter)
  set(folder "")
  if(Python_Interpreter_FOUND)
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -c
              "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
      OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    file(TO_CMAKE_PATH "${folder}" folder)
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

function(fgnfast_xsimd_is_recent result folder)
  set(config "${folder}/xsimd/config/xsimd_config.hpp")
  set(line "")
  if(EXISTS "${config}")
    file(STRINGS "${config}" line REGEX "define XSIMD_VERSION_MAJOR")
  endif()
  if(line MATCHES "([0-9]+)$" AND CMAKE_MATCH_1 GREATER_EQUAL 13)
    set(${result} TRUE PARENT_SCOPE)
  else()
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

function(fgnfast_copy_renamed source target name)
  string(TOUPPER "${name}" upper)
  file(READ "${source}" text)
  string(REPLACE "${upper}_" "FGNFAST_${upper}_" text "${text}")
  string(REPLACE "namespace ${name}" "namespace FGNFAST_${upper}" text "${text}")
  string(REPLACE "${name}::" "FGNFAST_${upper}::" text "${text}")
  string(REPLACE "#include \"${name}/" "#include \"fgnfast/third_party/${name}/" text "${text}")
  set(text "// Copied for fgnfast, with the namespace and macros renamed.
#if defined(__GNUC__)
#pragma GCC system_header
#endif
${text}")
  set(present "")
  if(EXISTS "${target}")
    file(READ "${target}" present)
  endif()
  if(NOT present STREQUAL text) # an untouched file triggers no rebuild
    file(WRITE "${target}" "${text}")
  endif()
endfunction()

function(fgnfast_write_third_party destination)
  set(advice "Run `python -m pip install pythran`, whose wheel carries it (-DPython_EXECUTABLE=... picks the interpreter), or")
  # The find commands take a variable of the enclosing project for their answer.
  set(pocketfft NOTFOUND)
  set(xsimd NOTFOUND)
  if(NOT FGNFAST_POCKETFFT_DIR OR NOT FGNFAST_XSIMD_DIR)
    fgnfast_find_pythran(pythran)
  endif()

  if(FGNFAST_POCKETFFT_DIR)
    set(pocketfft "${FGNFAST_POCKETFFT_DIR}/pocketfft_hdronly.h")
  elseif(pythran)
    set(pocketfft "${pythran}/pythonic/numpy/fft/pocketfft.hpp")
  else()
    find_file(pocketfft pocketfft_hdronly.h NO_CACHE)
    if(NOT pocketfft)
      fgnfast_fetch(clone pocketfft)
      set(pocketfft "${clone}/pocketfft_hdronly.h")
    endif()
  endif()
  if(NOT EXISTS "${pocketfft}")
    message(FATAL_ERROR "fgnfast needs pocketfft. ${advice} set FGNFAST_POCKETFFT_DIR to the folder "
      "that holds pocketfft_hdronly.h (https://github.com/mreineck/pocketfft, branch cpp).")
  endif()
  fgnfast_check_pocketfft("${pocketfft}")

  if(FGNFAST_XSIMD_DIR)
    set(xsimd "${FGNFAST_XSIMD_DIR}")
  elseif(pythran)
    set(xsimd "${pythran}")
  else()
    find_path(xsimd xsimd/xsimd.hpp NO_CACHE)
  endif()
  fgnfast_xsimd_is_recent(usable "${xsimd}")
  if(NOT usable AND NOT FGNFAST_XSIMD_DIR)
    fgnfast_fetch(clone xsimd)
    set(xsimd "${clone}/include")
    fgnfast_xsimd_is_recent(usable "${xsimd}")
  endif()
  if(NOT usable)
    message(FATAL_ERROR "fgnfast needs xsimd 13 or later. ${advice} set FGNFAST_XSIMD_DIR to the "
      "folder that holds xsimd/xsimd.hpp (https://github.com/xtensor-stack/xsimd).")
  endif()

  fgnfast_copy_renamed("${pocketfft}" "${destination}/pocketfft.hpp" pocketfft)
  get_filename_component(xsimd "${xsimd}" ABSOLUTE)
  file(GLOB_RECURSE headers RELATIVE "${xsimd}" "${xsimd}/xsimd/*.hpp")
  foreach(header IN LISTS headers)
    fgnfast_copy_renamed("${xsimd}/${header}" "${destination}/${header}" xsimd)
  endforeach()
endfunction()
