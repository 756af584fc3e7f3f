gemsem_add_tests(reference)
add_dependencies(test-reference gemsem)
