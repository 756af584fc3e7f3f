gemsem_add_tests(outline gemsem-methods gemsem-case Boost::headers)
add_dependencies(test-outline plugins)
