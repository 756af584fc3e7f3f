# Two more savings for the first build, beside those of unity.cmake. They apply to a release build.

# A compiler cache would pass over every source that has a precompiled header, and Clang refuses one whose options differ.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(precompile ON)
endif()
option(GEMSEM_PRECOMPILE "Precompile the standard headers" ${precompile})

# gemsem_tune_build(TARGET... [NO_NUMERICS]) gives the targets the standard headers precompiled. Those that do no
# numerics are also built at -O1, which takes a quarter less time.
function(gemsem_tune_build)
  cmake_parse_arguments(PARSE_ARGV 0 given NO_NUMERICS "" "")
  set(headers gemsem-headers)
  if(given_NO_NUMERICS)
    set(headers gemsem-headers-O1)
    set(options $<$<CONFIG:Release>:-O1>)
  endif()
  if(GEMSEM_PRECOMPILE AND NOT TARGET ${headers})
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
    add_library(${headers} OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/empty.cpp)
    set_target_properties(${headers} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    target_compile_options(${headers} PRIVATE ${options})
    target_precompile_headers(${headers} PRIVATE <algorithm> <array> <atomic> <complex> <filesystem> <functional> <map>
                              <memory> <mutex> <numbers> <numeric> <optional> <span> <string> <variant> <vector>)
  endif()
  foreach(target ${given_UNPARSED_ARGUMENTS})
    target_compile_options(${target} PRIVATE ${options})
    # A program is compiled with other options. And clang-tidy cannot read the header, so it must not see its command.
    get_target_property(type ${target} TYPE)
    if(GEMSEM_PRECOMPILE AND NOT type STREQUAL "EXECUTABLE" AND TARGET ${target}-sources)
      target_precompile_headers(${target} REUSE_FROM ${headers})
    endif()
  endforeach()
endfunction()
