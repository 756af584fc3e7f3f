# Finds netCDF's C library as netCDF::netcdf. Its own CMake package is missing where it was built with Autotools, and
# elsewhere demands the development files of all that it links.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PC_netCDF QUIET netcdf)
endif()
find_path(netCDF_INCLUDE_DIR netcdf.h HINTS ${PC_netCDF_INCLUDE_DIRS})
find_library(netCDF_LIBRARY netcdf HINTS ${PC_netCDF_LIBRARY_DIRS})

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(netCDF REQUIRED_VARS netCDF_LIBRARY netCDF_INCLUDE_DIR)
if(netCDF_FOUND AND NOT TARGET netCDF::netcdf)
  add_library(netCDF::netcdf UNKNOWN IMPORTED)
  set_target_properties(netCDF::netcdf PROPERTIES IMPORTED_LOCATION ${netCDF_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${netCDF_INCLUDE_DIR})
endif()
