find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(gemsem ${sources})
target_include_directories(gemsem PRIVATE ${PROJECT_SOURCE_DIR}/framework)
target_link_libraries(gemsem PRIVATE gemsem::gemsem Boost::program_options fmt::fmt)

include(${PROJECT_SOURCE_DIR}/sdk/cmake/embed.cmake)
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sdk/templates/*/*)
gemsem_embed(gemsem templates ${templates})
gemsem_unite(gemsem)
