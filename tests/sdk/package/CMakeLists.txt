gemsem_add_tests(package)
target_compile_definitions(test-package PRIVATE GEMSEM_CMAKE="${CMAKE_COMMAND}" GEMSEM_CXX="${CMAKE_CXX_COMPILER}"
                                                GEMSEM_CXX_FLAGS="${CMAKE_CXX_FLAGS}"
                                                GEMSEM_GENERATOR="${CMAKE_GENERATOR}")
add_dependencies(test-package gemsem schema faulty-plugins)

# The tests build the templates as a user would. This target only puts them before the linter.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sdk/templates/*/*.cpp)
add_library(templates OBJECT EXCLUDE_FROM_ALL ${templates})
target_link_libraries(templates PRIVATE gemsem::sdk)
