find_package(netCDF REQUIRED)

gemsem_add_plugin(every-kind fixtures/every_kind.cpp)
set_target_properties(every-kind PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)

gemsem_add_tests(case gemsem-case netCDF::netcdf)
add_dependencies(test-case plugins every-kind)
