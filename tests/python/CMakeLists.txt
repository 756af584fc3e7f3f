if(NOT GEMSEM_PYTHON)
  return()
endif()
find_package(Python REQUIRED COMPONENTS Interpreter)
add_test(NAME python COMMAND ${Python_EXECUTABLE} -m pytest -p no:cacheprovider WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(python PROPERTIES
  ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;GEMSEM_TEST_PLUGINS=${PROJECT_BINARY_DIR}/tests")
