gemsem_add_layer(field gemsem-cluster)
target_compile_options(gemsem-field PRIVATE -fopenmp-simd)
