gemsem_add_tests(arrays gemsem-methods gemsem-case)
add_dependencies(test-arrays plugins)
