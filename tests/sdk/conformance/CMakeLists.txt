gemsem_add_tests(conformance gemsem::conformance)

# The plugins that misbehave on request. The one for scatterers is also the test of foreign compiler flags.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
add_custom_target(faulty-plugins)
foreach(kind scatterer space frequency finder)
  gemsem_add_plugin(faulty-${kind} fixtures/${kind}.cpp)
  target_compile_options(faulty-${kind} PRIVATE -O0)
  set_target_properties(faulty-${kind} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/faulty)
  add_dependencies(faulty-plugins faulty-${kind})
endforeach()
target_compile_options(faulty-scatterer PRIVATE -march=native)
target_link_libraries(faulty-scatterer PRIVATE Eigen3::Eigen)
add_dependencies(test-conformance plugins faulty-plugins)
