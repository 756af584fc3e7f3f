find_package(Catch2 REQUIRED)
find_package(fmt REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test-support STATIC ${support_sources})
target_include_directories(test-support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test-support PUBLIC gemsem::sdk Catch2::Catch2WithMain fmt::fmt ${CMAKE_DL_LIBS})
target_link_libraries(test-support PRIVATE Boost::headers)
target_compile_definitions(test-support PUBLIC GEMSEM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               GEMSEM_BUILD_DIR="${PROJECT_BINARY_DIR}")

# gemsem_add_tests(NAME LIBRARY...) builds this folder's sources as the test program test-NAME.
function(gemsem_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test-${name} ${sources})
  target_link_libraries(test-${name} PRIVATE test-support ${ARGN})
  # The time goes into the product, so the tests' own code need not be optimised; that halves their build.
  target_compile_options(test-${name} PRIVATE -O0)
  set_target_properties(test-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  gemsem_unite(test-${name})
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

file(GLOB_RECURSE lists CONFIGURE_DEPENDS */CMakeLists.txt)
list(REMOVE_ITEM lists ${CMAKE_CURRENT_LIST_FILE})
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
