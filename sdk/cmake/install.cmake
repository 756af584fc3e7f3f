# The installation, its CMake package and the Debian package. The layout is that of the build tree, and every path in
# it is relative, so that it can be moved.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

# Programs and libraries
set_target_properties(gemsem PROPERTIES EXPORT_NAME program INSTALL_RPATH "$ORIGIN/../lib")
set_target_properties(gemsem-host PROPERTIES INSTALL_RPATH "$ORIGIN")
foreach(part kernels sdk conformance)
  set_target_properties(gemsem-${part} PROPERTIES EXPORT_NAME ${part})
endforeach()
install(TARGETS gemsem gemsem-host gemsem-kernels gemsem-sdk gemsem-conformance EXPORT gemsem-targets
        RUNTIME DESTINATION bin LIBRARY DESTINATION lib ARCHIVE DESTINATION lib INCLUDES DESTINATION include)
# `./bootstrap run` builds only the level that it uses.
foreach(level x86-64-v3 x86-64-v4)
  if(TARGET gemsem-kernels-${level})
    install(TARGETS gemsem-kernels-${level} LIBRARY DESTINATION lib/glibc-hwcaps/${level} NAMELINK_SKIP OPTIONAL)
  endif()
endforeach()

get_target_property(bundled_plugins plugins MANUALLY_ADDED_DEPENDENCIES)
set_target_properties(${bundled_plugins} PROPERTIES INSTALL_RPATH "$ORIGIN/../..")
install(TARGETS ${bundled_plugins} LIBRARY DESTINATION lib/gemsem/plugins)
if(TARGET gemsem-mpi)
  set_target_properties(gemsem-mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS gemsem-mpi LIBRARY DESTINATION lib/gemsem COMPONENT mpi)
endif()

# Headers and data
add_custom_command(OUTPUT case.schema.json
  COMMAND ${CMAKE_COMMAND} -E env --unset=GEMSEM_PLUGIN_PATH $<TARGET_FILE:gemsem> schema > case.schema.json
  DEPENDS gemsem gemsem-host ${bundled_plugins})
add_custom_target(schema ALL DEPENDS case.schema.json)
install(DIRECTORY sdk/include/ framework/include/ DESTINATION include)
install(DIRECTORY cases DESTINATION share/gemsem)
install(FILES ${PROJECT_BINARY_DIR}/case.schema.json DESTINATION share/gemsem)
install(FILES framework/cli/completion.bash DESTINATION share/bash-completion/completions RENAME gemsem)

# The manual, and at the same relative places the sources and cases that it links to
install(FILES README.md DESTINATION share/doc/gemsem)
install(DIRECTORY docs DESTINATION share/doc/gemsem)
file(GLOB pages RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS README.md docs/*.md)
foreach(page ${pages})
  file(READ ${page} text)
  string(REPLACE "](" "<link>" text "${text}")
  string(REGEX MATCHALL "<link>[-A-Za-z0-9_./]+[#)]" links "${text}")
  cmake_path(GET page PARENT_PATH page_folder)
  foreach(link ${links})
    string(REGEX REPLACE "<link>|/?[#)]$" "" link ${link})
    cmake_path(APPEND page_folder ${link} OUTPUT_VARIABLE linked)
    cmake_path(NORMAL_PATH linked)
    cmake_path(GET linked PARENT_PATH folder)
    if(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${linked})
      install(DIRECTORY ${linked} DESTINATION share/doc/gemsem/${folder} PATTERN __pycache__ EXCLUDE)
    elseif(NOT linked MATCHES "^docs/" AND EXISTS ${PROJECT_SOURCE_DIR}/${linked})
      install(FILES ${linked} DESTINATION share/doc/gemsem/${folder})
    endif()
  endforeach()
endforeach()

# find_package(gemsem), which works on the build tree too
set(package_folder ${PROJECT_BINARY_DIR}/lib/cmake/gemsem)
write_basic_package_version_file(${package_folder}/gemsem-config-version.cmake COMPATIBILITY SameMajorVersion)
foreach(file gemsem-config.cmake gemsem-plugin.cmake plugin.map)
  configure_file(sdk/cmake/${file} ${package_folder}/${file} COPYONLY)
  install(FILES sdk/cmake/${file} DESTINATION lib/cmake/gemsem)
endforeach()
install(FILES ${package_folder}/gemsem-config-version.cmake DESTINATION lib/cmake/gemsem)
install(EXPORT gemsem-targets NAMESPACE gemsem:: DESTINATION lib/cmake/gemsem)
export(EXPORT gemsem-targets NAMESPACE gemsem:: FILE ${package_folder}/gemsem-targets.cmake)

# The Debian packages: cmake --build build --target package. The MPI module has its own, so that gemsem needs no MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gemsem project")
set(CPACK_PACKAGE_DESCRIPTION "Solves the wave equation around rings, cylinders and smooth bodies by the generalised
eigenfunction and singularity expansion methods. With the library, the plugin SDK and example cases.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(CONFIGURE OUTPUT triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_MAIN_PACKAGE_NAME gemsem)
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS gemsem-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "gemsem (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_MPI_PACKAGE_SUGGESTS openmpi-bin)
set(CPACK_DEBIAN_MPI_DESCRIPTION "Lets the ranks of an MPI job share a run or a study of gemsem.")
set(CPACK_DEBIAN_MAIN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers)
set(CPACK_DEBIAN_MAIN_PACKAGE_DEPENDS fonts-dejavu-core)
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "cmake (>= 3.22), g++, make, bash-completion")
include(CPack)
