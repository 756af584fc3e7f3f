find_package(PkgConfig REQUIRED)
pkg_check_modules(Cairo REQUIRED IMPORTED_TARGET cairo-pdf)
find_package(PNG REQUIRED)
find_package(GIF 5.1 REQUIRED)
include(${PROJECT_SOURCE_DIR}/sdk/cmake/embed.cmake)

gemsem_add_layer(report gemsem-output gemsem-support)
target_link_libraries(gemsem-report PRIVATE PkgConfig::Cairo PNG::PNG GIF::GIF)

file(GLOB web_files CONFIGURE_DEPENDS web/*)
gemsem_embed(gemsem-report web ${web_files})
