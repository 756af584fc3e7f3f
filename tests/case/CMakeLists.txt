find_package(netCDF REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Matio REQUIRED IMPORTED_TARGET matio)

gemsem_add_plugin(every-kind fixtures/every_kind.cpp)
set_target_properties(every-kind PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)

add_library(no-locks MODULE fixtures/no_locks.cpp)

gemsem_add_tests(case gemsem-case netCDF::netcdf PkgConfig::Matio)
target_compile_definitions(test-case PRIVATE GEMSEM_NO_LOCKS="$<TARGET_FILE:no-locks>")
add_dependencies(test-case plugins every-kind no-locks)
