gemsem_add_tests(methods gemsem-methods Boost::headers)
add_dependencies(test-methods plugins)
