gemsem_add_tests(methods gemsem-methods gemsem-case Boost::headers)
add_dependencies(test-methods plugins)
