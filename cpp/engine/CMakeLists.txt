# Sets FGNFAST_ENGINE to the object files of every instruction set, the narrowest first.

add_custom_target(fgnfast_engine)
set(objects "")

fgnfast_add_objects(fgnfast_levels baseline levels.cpp)
list(TRANSFORM FGNFAST_LEVELS PREPEND FGNFAST_BUILDS_ OUTPUT_VARIABLE built)
target_compile_definitions(fgnfast_levels PRIVATE ${built})
add_dependencies(fgnfast_engine fgnfast_levels)
list(APPEND objects "$<TARGET_OBJECTS:fgnfast_levels>")

foreach(level IN LISTS FGNFAST_LEVELS)
  set(sources synthesis.cpp whittle.cpp statistics.cpp fit.cpp)
  if(NOT (level STREQUAL "avx512" AND "avx2" IN_LIST FGNFAST_LEVELS))
    list(APPEND sources estimators.cpp constancy.cpp prediction.cpp pooled.cpp)
  endif()
  fgnfast_add_objects(fgnfast_${level} ${level} ${sources})
  if(level STREQUAL "baseline" AND "avx2" IN_LIST FGNFAST_LEVELS)
    # Few processors need it, and synthesis and whittle are no faster at -O3.
    target_compile_options(fgnfast_baseline PRIVATE "$<$<CONFIG:Release>:-O2>")
  endif()
  if(FGNFAST_SEALS)
    fgnfast_seal(fgnfast_sealed_${level} "engine_*" "$<TARGET_OBJECTS:fgnfast_${level}>")
    add_dependencies(fgnfast_sealed_${level} fgnfast_${level})
    add_dependencies(fgnfast_engine fgnfast_sealed_${level})
    list(APPEND objects "${CMAKE_CURRENT_BINARY_DIR}/fgnfast_sealed_${level}.o")
  else()
    add_dependencies(fgnfast_engine fgnfast_${level})
    list(APPEND objects "$<TARGET_OBJECTS:fgnfast_${level}>")
  endif()
endforeach()

set(FGNFAST_ENGINE "${objects}" PARENT_SCOPE)
