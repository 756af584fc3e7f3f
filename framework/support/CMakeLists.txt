find_package(OpenMP REQUIRED COMPONENTS CXX)
gemsem_add_layer(support)
target_link_libraries(gemsem-support PRIVATE OpenMP::OpenMP_CXX)
