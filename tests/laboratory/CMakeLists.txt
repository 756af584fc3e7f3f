gemsem_add_tests(laboratory gemsem-report)
add_dependencies(test-laboratory gemsem)
