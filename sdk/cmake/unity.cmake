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
