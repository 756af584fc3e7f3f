gemsem_add_layer(model gemsem-support)
target_link_libraries(gemsem-model PRIVATE Boost::headers)
