cmake_minimum_required(VERSION 3.22)
if(SKBUILD)
  include(sdk/cmake/needs.cmake)
endif()
project(gemsem VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Two-dimensional sound scattering in the time domain, by the GEM and the SEM")

option(GEMSEM_TESTS "Build the tests" ON)
option(GEMSEM_PYTHON "Build the Python package, in python/ under the build folder" OFF)
option(GEMSEM_FUZZ "Build the fuzz target in place of the tests, with Clang" OFF)
option(GEMSEM_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The build tree has the layout of an installation: bin/, lib/ and lib/gemsem/plugins/.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(GEMSEM_PLUGIN_DIRECTORY ${PROJECT_BINARY_DIR}/lib/gemsem/plugins)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno
                    -ffunction-sections $<$<BOOL:${GEMSEM_WERROR}>:-Werror>)
# Complex products inline, without the library call that recovers infinities from NaN; and loops vectorised at -O2.
add_compile_options("$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fcx-fortran-rules;-fvect-cost-model=dynamic>")
# Outside loops, GCC packs a point's two coordinates into a vector by way of memory, which stalls the processor.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fno-tree-slp-vectorize>)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/sdk/cmake)
find_package(Boost 1.74 REQUIRED)

include(sdk/cmake/unity.cmake)
include(sdk/cmake/quick_build.cmake)

add_subdirectory(sdk)
add_subdirectory(plugins)
add_subdirectory(framework)
if(GEMSEM_FUZZ)
  add_subdirectory(tests/fuzz)
  return()
endif()
include(sdk/cmake/install.cmake)
if(GEMSEM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
