cmake_minimum_required(VERSION 3.21...4.0)

file(STRINGS cpp/include/fgnfast/version.hpp fgnfast_version REGEX "define FGNFAST_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" fgnfast_version "${fgnfast_version}")
project(fgnfast VERSION ${fgnfast_version} LANGUAGES CXX)

option(FGNFAST_BUILD_TESTS "Build the C++ tests and examples" OFF)
option(FGNFAST_BUILD_PYTHON "Build the Python extension modules" OFF)
option(FGNFAST_INSTALL "Install the headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})

include(cmake/ThirdParty.cmake)
fgnfast_write_third_party("${PROJECT_BINARY_DIR}/include/fgnfast/third_party")
find_package(Threads REQUIRED)

add_library(fgnfast INTERFACE)
add_library(fgnfast::fgnfast ALIAS fgnfast)
target_compile_features(fgnfast INTERFACE cxx_std_17)
target_link_libraries(fgnfast INTERFACE Threads::Threads)
target_include_directories(fgnfast INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>"
  "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>"
  "$<INSTALL_INTERFACE:include>")

if(FGNFAST_INSTALL)
  include(CMakePackageConfigHelpers)
  write_basic_package_version_file(fgnfastConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
  install(DIRECTORY cpp/include/ "${PROJECT_BINARY_DIR}/include/" DESTINATION include)
  install(DIRECTORY licenses/ DESTINATION include/fgnfast/third_party/licenses PATTERN pybind11.txt EXCLUDE)
  install(FILES LICENSE DESTINATION include/fgnfast)
  install(TARGETS fgnfast EXPORT fgnfastTargets)
  install(EXPORT fgnfastTargets NAMESPACE fgnfast:: DESTINATION share/cmake/fgnfast)
  install(FILES cmake/fgnfastConfig.cmake "${PROJECT_BINARY_DIR}/fgnfastConfigVersion.cmake"
          DESTINATION share/cmake/fgnfast)
endif()

if(FGNFAST_BUILD_PYTHON OR FGNFAST_BUILD_TESTS)
  set(CMAKE_CXX_STANDARD 17)
  set(CMAKE_CXX_EXTENSIONS OFF)
  include(cmake/InstructionSets.cmake)
endif()
if(FGNFAST_BUILD_PYTHON)
  add_subdirectory(cpp/bindings)
endif()
if(FGNFAST_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
