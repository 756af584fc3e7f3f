find_package(Python3 3.9 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME manual COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py
                               ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/gemsem)
else()
  add_test(NAME manual COMMAND sh -c "echo 'skipped: no python3'; exit 77")
endif()
set_tests_properties(manual PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900)
