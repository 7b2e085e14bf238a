include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/fgnfastTargets.cmake")

# The headers say this themselves, but clang hides the messages of an imported target's headers.
get_property(fgnfast_has_configurations GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
if(NOT fgnfast_has_configurations AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O"
   AND CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND NOT fgnfast_FIND_QUIETLY)
  message(WARNING "No build type is set, so fgnfast's headers may be compiled without optimisation, "
    "and run many times slower. Pass -DCMAKE_BUILD_TYPE=Release.")
endif()
