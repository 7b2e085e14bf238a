find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

function(fgnfast_add_module name)
  pybind11_add_module(${name} NO_EXTRAS ${ARGN})
  target_link_libraries(${name} PRIVATE fgnfast::fgnfast)
  target_compile_options(${name} PRIVATE ${FGNFAST_WARNINGS})
  # One translation unit a module: pybind11 and the FFT are then compiled once, not once a file.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  install(TARGETS ${name} LIBRARY DESTINATION .)
endfunction()

foreach(level IN LISTS FGNFAST_LEVELS)
  fgnfast_add_module(_core_${level} core.cpp synthesis.cpp processes.cpp estimation.cpp diagnostics.cpp)
  target_compile_options(_core_${level} PRIVATE ${FGNFAST_FLAGS_${level}})
endforeach()
fgnfast_add_module(_cpu cpu.cpp)
fgnfast_add_module(_records records.cpp)
