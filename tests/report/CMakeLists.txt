find_package(PNG REQUIRED)
find_package(GIF 5.1 REQUIRED)
gemsem_add_tests(report gemsem-report PNG::PNG GIF::GIF)

# The script ends with 77 where there is no browser; without Python, the shell does so for it.
find_package(Python3 3.9 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME report-in-browser COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/browser_test.py
                                          ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/gemsem)
else()
  add_test(NAME report-in-browser COMMAND sh -c "echo 'skipped: no python3'; exit 77")
endif()
set_tests_properties(report-in-browser PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
