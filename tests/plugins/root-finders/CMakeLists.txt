gemsem_add_tests(root-finders gemsem-methods)
add_dependencies(test-root-finders contour kowalczyk wolgamot)
