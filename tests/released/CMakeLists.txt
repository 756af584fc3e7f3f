gemsem_add_tests(released)
add_dependencies(test-released gemsem)

# These see only abi-1, a copy of release 1's headers. Never edit it: it stands for the plugins that others have built.
foreach(kind scatterer space_quadrature frequency_quadrature root_finder)
  add_library(abi-1-${kind} MODULE plugins/${kind}.cpp)
  target_include_directories(abi-1-${kind} PRIVATE abi-1)
  target_link_libraries(abi-1-${kind} PRIVATE $<TARGET_LINKER_FILE:gemsem-kernels>)
  set_target_properties(abi-1-${kind} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)
  add_dependencies(abi-1-${kind} gemsem-kernels)
  add_dependencies(test-released abi-1-${kind})
endforeach()
