# gemsem_unite(TARGET) compiles a target's sources as one unit. They spend most of their time in the same standard
# headers, so that is some three times as fast; names in their anonymous namespaces must then differ.
# A second target, which is never built, gives editors and clang-tidy a command for each source.
set(GEMSEM_UNITY_BATCH 0 CACHE STRING "Sources in a unit: 0 for all; a few make the rebuild after an edit quicker")
function(gemsem_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${GEMSEM_UNITY_BATCH}
                        EXPORT_COMPILE_COMMANDS OFF)
  get_target_property(sources ${target} SOURCES)
  add_library(${target}-sources OBJECT EXCLUDE_FROM_ALL ${sources})
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET ${target}-sources PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
  endforeach()
endfunction()

# gemsem_unite_folders(TARGET [APART SOURCE...]) makes a unit of each folder, where whole units are wanted.
function(gemsem_unite_folders target)
  if(NOT GEMSEM_UNITY_BATCH EQUAL 0)
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" APART)
  # So that the linker can drop what a plugin does not use of a unit.
  target_compile_options(${target} PRIVATE -fdata-sections)
  gemsem_unite(${target})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
  endforeach()
  set_source_files_properties(${given_APART} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
