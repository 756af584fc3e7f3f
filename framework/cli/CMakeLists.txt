find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(gemsem ${sources})
target_include_directories(gemsem PRIVATE ${PROJECT_SOURCE_DIR}/framework)
target_link_libraries(gemsem PRIVATE gemsem::host Boost::program_options fmt::fmt)
