# Built only on request: cmake --build build --target coupling-benchmark
add_executable(coupling-benchmark EXCLUDE_FROM_ALL coupling.cpp)
target_include_directories(coupling-benchmark PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(coupling-benchmark PRIVATE gemsem-cluster gemsem-case)
add_dependencies(coupling-benchmark plugins)
