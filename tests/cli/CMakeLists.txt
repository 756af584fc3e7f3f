gemsem_add_plugin(gate fixtures/gate.cpp)
set_target_properties(gate PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/gate)

gemsem_add_tests(cli)
add_dependencies(test-cli gemsem gate)
