# This builds as part of gemsem, and on its own against an installed gemsem.
cmake_minimum_required(VERSION 3.22)
if(NOT TARGET gemsem::gemsem)
  project(tune-resonator LANGUAGES CXX)
  find_package(gemsem REQUIRED)
endif()

add_executable(tune-resonator tune_resonator.cpp)
target_link_libraries(tune-resonator PRIVATE gemsem::gemsem)
set_target_properties(tune-resonator PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
