gemsem_add_layer(cluster gemsem-case)
target_compile_options(gemsem-cluster PRIVATE -fopenmp-simd)
