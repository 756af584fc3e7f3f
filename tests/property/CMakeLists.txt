gemsem_add_tests(property gemsem-methods gemsem-case)
add_dependencies(test-property plugins)
