find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# Laid out as the installed package is, so that the tests import it from here.
set(package ${PROJECT_BINARY_DIR}/python/gemsem)
file(MAKE_DIRECTORY ${package})
file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/gemsem CONFIGURE_DEPENDS gemsem/*.*)
foreach(file ${files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/gemsem/${file} ${package}/${file} SYMBOLIC)
endforeach()
file(CREATE_LINK ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${package}/bin SYMBOLIC)

nanobind_add_module(gemsem-python NB_SUPPRESS_WARNINGS callbacks.cpp module.cpp)
target_include_directories(gemsem-python PRIVATE ${PROJECT_SOURCE_DIR}/framework)
target_link_libraries(gemsem-python PRIVATE gemsem::gemsem)
set_target_properties(gemsem-python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      INSTALL_RPATH "$ORIGIN/lib")
gemsem_unite(gemsem-python)
add_dependencies(gemsem-python gemsem)
# nanobind's own sources are not held to the project's warnings.
target_compile_options(nanobind-static PRIVATE -w)

# In a wheel, the package's folder is the installation's prefix.
if(SKBUILD)
  install(TARGETS gemsem-python LIBRARY DESTINATION .)
endif()
