gemsem_add_tests(quadratures)
add_dependencies(test-quadratures adaptive gauss-panels midpoint-grid resonance-aware triangle-corners uniform)
