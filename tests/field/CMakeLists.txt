gemsem_add_tests(field gemsem-field gemsem-case)
add_dependencies(test-field plugins)
