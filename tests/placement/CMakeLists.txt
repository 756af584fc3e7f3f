gemsem_add_tests(placement gemsem-methods gemsem-case gemsem-output)
add_dependencies(test-placement plugins)
