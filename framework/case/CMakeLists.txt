find_package(nlohmann_json 3.9 REQUIRED)
find_package(netCDF REQUIRED)
find_package(muparser REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(DataFormats REQUIRED IMPORTED_TARGET sndfile matio)

gemsem_add_layer(case gemsem-model gemsem-loader)
target_link_libraries(gemsem-case PRIVATE nlohmann_json::nlohmann_json netCDF::netcdf muparser::muparser
                                          PkgConfig::DataFormats)
# Sampled data are evaluated at every node of a quadrature.
set_source_files_properties(samples/interpolation.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>
                            SKIP_PRECOMPILE_HEADERS ON)
