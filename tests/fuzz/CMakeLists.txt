if(NOT GEMSEM_FUZZ)
  # An ordinary build runs the seeds through the same function, which keeps it in step with the readers.
  gemsem_add_tests(fuzz-seeds gemsem-case)
  target_compile_definitions(test-fuzz-seeds PRIVATE GEMSEM_FUZZ_PLUGINS="${PROJECT_BINARY_DIR}/tests/case/plugins")
  add_dependencies(test-fuzz-seeds plugins every-kind)
  return()
endif()

# The preset "fuzz" builds this folder alone, and of the product only the readers and the SDK.
find_package(fmt REQUIRED)
find_package(muparser REQUIRED)
find_package(netCDF REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(DataFormats REQUIRED IMPORTED_TARGET sndfile matio)
include_directories(${PROJECT_SOURCE_DIR}/sdk/include ${PROJECT_SOURCE_DIR}/framework
                    ${PROJECT_SOURCE_DIR}/framework/include ${PROJECT_SOURCE_DIR}/tests)
add_compile_options(-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)

add_library(every-kind MODULE ../case/fixtures/every_kind.cpp)
set_target_properties(every-kind PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${GEMSEM_PLUGIN_DIRECTORY})

file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/framework/case/*.cpp
                                            ${PROJECT_SOURCE_DIR}/framework/model/*.cpp
                                            ${PROJECT_SOURCE_DIR}/framework/loader/*.cpp)
add_executable(fuzz-readers readers.cpp ${readers})
target_compile_definitions(fuzz-readers PRIVATE BOOST_DLL_USE_STD_FS GEMSEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                GEMSEM_FUZZ_PLUGINS="${GEMSEM_PLUGIN_DIRECTORY}")
target_link_libraries(fuzz-readers PRIVATE fmt::fmt muparser::muparser netCDF::netcdf nlohmann_json::nlohmann_json
                                           PkgConfig::DataFormats gemsem::sdk Boost::headers ${CMAKE_DL_LIBS})
target_link_options(fuzz-readers PRIVATE -fsanitize=address,undefined,fuzzer)
# A unit for each layer, as in the product: names need only be unique within one.
set_target_properties(fuzz-readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source ${readers})
  string(REGEX REPLACE ".*/framework/([a-z]+)/.*" "\\1" layer ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${layer})
endforeach()
add_dependencies(fuzz-readers every-kind)

# New inputs go to the first folder. Put a build's plugins on GEMSEM_PLUGIN_PATH to reach their checks too.
add_custom_target(fuzz
  COMMAND ${CMAKE_COMMAND} -E make_directory corpus
  COMMAND fuzz-readers -max_total_time=600 -timeout=25 -max_len=4096 corpus ${CMAKE_CURRENT_SOURCE_DIR}/seeds
  USES_TERMINAL)
