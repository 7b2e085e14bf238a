fgnfast_add_objects(fgnfast_c_objects baseline library.cpp synthesis.cpp estimation.cpp fit.cpp)
target_compile_definitions(fgnfast_c_objects PRIVATE FGNFAST_BUILDING_C)

set(objects $<TARGET_OBJECTS:fgnfast_c_objects> ${FGNFAST_ENGINE})
if(FGNFAST_SEALS)
  fgnfast_seal(fgnfast_c_sealed "fgnfast_*" ${objects})
  add_dependencies(fgnfast_c_sealed fgnfast_c_objects fgnfast_engine)
  add_library(fgnfast_c "${CMAKE_CURRENT_BINARY_DIR}/fgnfast_c_sealed.o")
  add_dependencies(fgnfast_c fgnfast_c_sealed)
  # A program in C does not bring the C++ run-time library.
  set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(FILTER runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
  target_link_libraries(fgnfast_c PRIVATE ${runtime})
else()
  # Only a shared library can then keep its inner symbols to itself.
  add_library(fgnfast_c SHARED ${objects})
  add_dependencies(fgnfast_c fgnfast_engine)
  if(APPLE)
    target_link_options(fgnfast_c PRIVATE "LINKER:-exported_symbol,_fgnfast_*")
  endif()
endif()

add_library(fgnfast::c ALIAS fgnfast_c)
set_target_properties(fgnfast_c PROPERTIES EXPORT_NAME c OUTPUT_NAME fgnfast LINKER_LANGUAGE CXX
                      VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(fgnfast_c PRIVATE Threads::Threads)
target_include_directories(fgnfast_c INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>" "$<INSTALL_INTERFACE:include>")
