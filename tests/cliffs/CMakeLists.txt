gemsem_add_plugin(fluid-disc fixtures/fluid_disc.cpp)
target_compile_options(fluid-disc PRIVATE -O0)
set_target_properties(fluid-disc PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)

gemsem_add_tests(cliffs gemsem-methods gemsem-case)
add_dependencies(test-cliffs plugins fluid-disc)
