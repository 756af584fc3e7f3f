gemsem_add_layer(loader gemsem-support)
target_link_libraries(gemsem-loader PRIVATE Boost::headers ${CMAKE_DL_LIBS})
target_compile_definitions(gemsem-loader PRIVATE BOOST_DLL_USE_STD_FS)
