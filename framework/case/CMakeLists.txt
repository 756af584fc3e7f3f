find_package(nlohmann_json 3.9 REQUIRED)
find_package(netCDF REQUIRED)
find_package(muparser REQUIRED)

gemsem_add_layer(case gemsem-loader)
target_link_libraries(gemsem-case PRIVATE nlohmann_json::nlohmann_json netCDF::netcdf muparser::muparser)

# These sources spend their compile time in the same standard headers, so they build five times as fast as one unit.
# The second target is never built: it gives editors and clang-tidy a command for each source.
set_target_properties(gemsem-case PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)
get_target_property(sources gemsem-case SOURCES)
add_library(gemsem-case-sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(gemsem-case-sources PRIVATE gemsem-case nlohmann_json::nlohmann_json netCDF::netcdf
                                                  muparser::muparser)
