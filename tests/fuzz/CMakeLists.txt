set(plugin_folder ${PROJECT_BINARY_DIR}/tests/case/plugins)
if(NOT GEMSEM_FUZZ)
  # An ordinary build runs the seeds through the same function, which keeps it in step with the readers.
  gemsem_add_tests(fuzz-seeds gemsem-case)
  target_compile_definitions(test-fuzz-seeds PRIVATE GEMSEM_FUZZ_PLUGINS="${plugin_folder}")
  add_dependencies(test-fuzz-seeds plugins every-kind)
  return()
endif()

# The preset "fuzz" watches and optimises only the readers. What lies below them is built in the quickest way.
gemsem_add_plugin(every-kind ../case/fixtures/every_kind.cpp)
set_target_properties(every-kind PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${plugin_folder})

add_executable(fuzz-readers readers.cpp)
target_include_directories(fuzz-readers PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(fuzz-readers PRIVATE GEMSEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                GEMSEM_FUZZ_PLUGINS="${plugin_folder}")
target_link_libraries(fuzz-readers PRIVATE gemsem-case)
target_link_options(fuzz-readers PRIVATE -fsanitize=address,undefined,fuzzer)
foreach(target gemsem-case fuzz-readers)
  target_compile_options(${target} PRIVATE -O1 -g1 -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
endforeach()
target_compile_options(gemsem-kernels PRIVATE -O0)
add_dependencies(fuzz-readers every-kind)

# New inputs go to the first folder. Put a build's plugins on GEMSEM_PLUGIN_PATH to reach their checks too.
add_custom_target(fuzz
  COMMAND ${CMAKE_COMMAND} -E make_directory corpus
  COMMAND fuzz-readers -max_total_time=600 -timeout=25 -max_len=4096 corpus ${CMAKE_CURRENT_SOURCE_DIR}/seeds
  USES_TERMINAL)
