# The Python that has the tests' packages, or else any.
find_package(Python 3.9 COMPONENTS Interpreter)
if(NOT Python_FOUND)
  add_test(NAME manual COMMAND sh -c "echo 'skipped: no python3'; exit 77")
  set_tests_properties(manual PROPERTIES SKIP_RETURN_CODE 77)
  return()
endif()

set(prefix ${CMAKE_CURRENT_BINARY_DIR}/installation)
add_test(NAME manual-installation
         COMMAND sh -c [["$0" -E rm -rf "$2" && "$0" --install "$1" --prefix "$2"]]
                 ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${prefix})
set_tests_properties(manual-installation PROPERTIES FIXTURES_SETUP manual-installation)

# The library's page builds a program, which must have the library's compiler and flags.
add_test(NAME manual
         COMMAND ${CMAKE_COMMAND} -E env "CXX=${CMAKE_CXX_COMPILER}" "CXXFLAGS=${CMAKE_CXX_FLAGS}"
                 "CMAKE_GENERATOR=${CMAKE_GENERATOR}"
                 ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py ${prefix})
set_tests_properties(manual PROPERTIES FIXTURES_REQUIRED manual-installation TIMEOUT 1800)
