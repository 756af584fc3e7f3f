gemsem_add_tests(field gemsem-field)
add_dependencies(test-field plugins)
