gemsem_add_plugin(silent-disc fixtures/silent_disc.cpp)
set_target_properties(silent-disc PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)

gemsem_add_tests(losses gemsem-methods gemsem-case gemsem::conformance Boost::headers)
add_dependencies(test-losses plugins silent-disc)
