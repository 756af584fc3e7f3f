# Names the system packages that a build needs, for those who build through pip and not through ./bootstrap.
# The list is the one in that script.
file(READ ${CMAKE_CURRENT_LIST_DIR}/../../bootstrap script)
string(REGEX MATCH "program_packages=\\(([^)]*)\\)" needed "${script}")
separate_arguments(needed UNIX_COMMAND "${CMAKE_MATCH_1}")
list(REMOVE_ITEM needed cmake ninja-build)  # pip brings its own

set(missing "")
find_program(DPKG_QUERY dpkg-query)
foreach(package ${needed})
  if(DPKG_QUERY)
    execute_process(COMMAND ${DPKG_QUERY} -W "-f=\${db:Status-Status}" ${package} OUTPUT_VARIABLE status ERROR_QUIET)
    if(NOT status MATCHES "^installed")
      string(APPEND missing " ${package}")
    endif()
  endif()
endforeach()

list(JOIN needed " " needed)
message(NOTICE "gemsem needs Python's headers (python3-dev) and these packages, by their names in Debian: ${needed}")
# They may have been installed in another way, so the build goes on.
if(missing)
  message(NOTICE "Some are not installed. As root, run: apt-get install${missing}")
endif()
