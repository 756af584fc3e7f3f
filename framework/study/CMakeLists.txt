gemsem_add_layer(study gemsem-methods gemsem-output gemsem-report)
target_link_libraries(gemsem-study PRIVATE Boost::headers ${CMAKE_DL_LIBS})
