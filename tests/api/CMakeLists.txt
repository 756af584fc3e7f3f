gemsem_add_tests(api gemsem::gemsem)
add_dependencies(test-api gemsem tune-resonator)
target_compile_definitions(test-api PRIVATE GEMSEM_EXAMPLE="$<TARGET_FILE:tune-resonator>")
