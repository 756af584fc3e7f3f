gemsem_add_layer(cluster gemsem-model)
target_compile_options(gemsem-cluster PRIVATE -fopenmp-simd)
