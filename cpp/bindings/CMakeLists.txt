find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

fgnfast_add_objects(fgnfast_bindings baseline core.cpp synthesis.cpp processes.cpp estimation.cpp
                    statistics.cpp prediction.cpp fit.cpp files.cpp)
target_link_libraries(fgnfast_bindings PRIVATE pybind11::module)
target_compile_options(fgnfast_bindings PRIVATE "$<$<CONFIG:Release>:-O2>")

set_source_files_properties(${FGNFAST_ENGINE} PROPERTIES GENERATED ON)
pybind11_add_module(_core NO_EXTRAS $<TARGET_OBJECTS:fgnfast_bindings> ${FGNFAST_ENGINE})
add_dependencies(_core fgnfast_engine)
target_link_libraries(_core PRIVATE fgnfast::fgnfast)
set_target_properties(_core PROPERTIES LINKER_LANGUAGE CXX)
install(TARGETS _core LIBRARY DESTINATION .)
