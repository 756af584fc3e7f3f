# Asked for 3.4, Eigen's package would refuse Eigen 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "gemsem needs Eigen 3.4 or later, but found ${Eigen3_VERSION}")
endif()

# The inner loops, once for any processor and once for each wider x86-64 level. The loader of glibc looks in
# glibc-hwcaps/LEVEL beside the plain library, and takes the best that the processor can run.
function(gemsem_add_kernels target folder)
  add_library(${target} SHARED kernels/dense.cpp kernels/recurrences.cpp kernels/small_product.cpp
                               kernels/green_polynomials.cpp kernels/tensor_product.cpp kernels/convolution.cpp)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  target_link_libraries(${target} PRIVATE Eigen3::Eigen)
  target_compile_definitions(${target} PRIVATE EIGEN_DONT_PARALLELIZE)
  # GCC 12 warns falsely inside its own AVX-512 header.
  target_compile_options(${target} PRIVATE -O3 -fno-trapping-math -ffp-contract=fast ${ARGN}
                         $<$<CXX_COMPILER_ID:GNU>:-ftree-slp-vectorize -Wno-maybe-uninitialized -Wno-uninitialized>)
  target_link_options(${target} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/kernels/exports.map")
  set_target_properties(${target} PROPERTIES OUTPUT_NAME gemsem-kernels SOVERSION 1
                        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/${folder})
endfunction()

# The address sanitizer still watches these products; with the other as well, the tests would crawl.
set_source_files_properties(kernels/dense.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=undefined)

gemsem_add_kernels(gemsem-kernels .)
option(GEMSEM_WIDE_KERNELS "Also build the inner loops for AVX2 and AVX-512" ON)
if(GEMSEM_WIDE_KERNELS AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  foreach(level x86-64-v3 x86-64-v4)
    gemsem_add_kernels(gemsem-kernels-${level} glibc-hwcaps/${level} -march=${level})
  endforeach()
  # The program brings the level that this processor takes. The other comes with a full build.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native -dM -E -x c++ /dev/null OUTPUT_VARIABLE native ERROR_QUIET)
  if(native MATCHES "__AVX512VL__")
    add_dependencies(gemsem-kernels gemsem-kernels-x86-64-v4)
  elseif(native MATCHES "__AVX2__")
    add_dependencies(gemsem-kernels gemsem-kernels-x86-64-v3)
  endif()
endif()

# Static, so that each plugin keeps the helpers that it was built with.
file(GLOB sources CONFIGURE_DEPENDS src/*.cpp src/outline/*.cpp)
add_library(gemsem-sdk STATIC ${sources})
add_library(gemsem::sdk ALIAS gemsem-sdk)
target_compile_features(gemsem-sdk PUBLIC cxx_std_20)
# Under another name, so that the linker cannot mix it with a plugin's own Eigen, built for another alignment.
target_compile_definitions(gemsem-sdk PRIVATE EIGEN_DONT_PARALLELIZE Eigen=gemsem_eigen)
target_link_libraries(gemsem-sdk PUBLIC gemsem-kernels)
# Headers only. As libraries they would be exported, and every plugin's project would have to find them.
target_include_directories(gemsem-sdk SYSTEM PRIVATE $<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>
                                                     $<TARGET_PROPERTY:Boost::headers,INTERFACE_INCLUDE_DIRECTORIES>)

set_source_files_properties(src/linalg.cpp PROPERTIES COMPILE_OPTIONS -fopenmp-simd)
# The linker takes whole units, so the outline solver and Eigen's decompositions each keep their own.
gemsem_unite_folders(gemsem-sdk APART src/decompositions.cpp)
gemsem_tune_build(gemsem-sdk)

find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS conformance/*.cpp)
add_library(gemsem-conformance STATIC ${sources})
add_library(gemsem::conformance ALIAS gemsem-conformance)
target_link_libraries(gemsem-conformance PUBLIC gemsem-sdk PRIVATE Threads::Threads)
gemsem_unite_folders(gemsem-conformance)
gemsem_tune_build(gemsem-conformance NO_NUMERICS)

include(cmake/gemsem-plugin.cmake)
