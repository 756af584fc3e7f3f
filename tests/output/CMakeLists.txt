gemsem_add_tests(output gemsem-output)
add_dependencies(test-output plugins)
