file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(gemsem-host SHARED ${sources})
add_library(gemsem::gemsem ALIAS gemsem-host)
target_include_directories(gemsem-host PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/framework/include>)
target_link_libraries(gemsem-host PUBLIC gemsem::sdk PRIVATE gemsem-study gemsem::conformance ${CMAKE_DL_LIBS})
target_link_options(gemsem-host PRIVATE "LINKER:--gc-sections")
# The structs of the API may grow in a minor release.
set_target_properties(gemsem-host PROPERTIES OUTPUT_NAME gemsem EXPORT_NAME gemsem
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_dependencies(gemsem-host plugins)
gemsem_unite(gemsem-host)

add_subdirectory(example)

option(GEMSEM_MPI "Build the MPI module, if MPI is installed" ON)
if(GEMSEM_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(GEMSEM_MPI AND MPI_C_FOUND)
  add_library(gemsem-mpi MODULE mpi/module.cpp)
  target_include_directories(gemsem-mpi PRIVATE ${PROJECT_SOURCE_DIR}/framework ${PROJECT_SOURCE_DIR}/sdk/include)
  target_compile_definitions(gemsem-mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(gemsem-mpi PRIVATE MPI::MPI_C)
  set_target_properties(gemsem-mpi PROPERTIES PREFIX "" OUTPUT_NAME mpi
                        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/gemsem)
  add_dependencies(gemsem-host gemsem-mpi)
endif()
