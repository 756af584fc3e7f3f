gemsem_add_tests(cluster gemsem-field)
add_dependencies(test-cluster plugins)
