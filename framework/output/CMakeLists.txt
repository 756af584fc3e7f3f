find_package(nlohmann_json 3.9 REQUIRED)
# netCDF's own CMake package would demand the development files of all that it links.
find_path(NETCDF_INCLUDE_DIR netcdf.h REQUIRED)
find_library(NETCDF_LIBRARY netcdf REQUIRED)

gemsem_add_layer(output gemsem-case)
target_include_directories(gemsem-output SYSTEM PRIVATE ${NETCDF_INCLUDE_DIR})
target_link_libraries(gemsem-output PRIVATE nlohmann_json::nlohmann_json ${NETCDF_LIBRARY})
set_source_files_properties(names.cpp PROPERTIES COMPILE_DEFINITIONS GEMSEM_VERSION="${PROJECT_VERSION}")
