gemsem_add_tests(placement gemsem-methods gemsem-case)
add_dependencies(test-placement plugins)
