# find_package(gemsem) gives gemsem_add_plugin() and these targets:
#   gemsem::sdk          the interfaces and numerics for plugins
#   gemsem::conformance  the checks, for a plugin's own tests
#   gemsem::gemsem       the host as a library
#   gemsem::program      the command line
include(CMakeFindDependencyMacro)
find_dependency(Threads)

include(${CMAKE_CURRENT_LIST_DIR}/gemsem-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/gemsem-plugin.cmake)
