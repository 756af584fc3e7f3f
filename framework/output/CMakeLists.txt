find_package(nlohmann_json 3.9 REQUIRED)
find_package(netCDF REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(SndFile REQUIRED IMPORTED_TARGET sndfile)

gemsem_add_layer(output gemsem-case)
target_link_libraries(gemsem-output PRIVATE nlohmann_json::nlohmann_json netCDF::netcdf PkgConfig::SndFile)
target_compile_definitions(gemsem-output PRIVATE GEMSEM_VERSION="${PROJECT_VERSION}")
