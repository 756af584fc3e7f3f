gemsem_add_tests(cluster gemsem-field gemsem-case)
add_dependencies(test-cluster plugins)
