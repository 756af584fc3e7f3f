gemsem_add_tests(loader gemsem-loader)
add_dependencies(test-loader plugins)

# Each library gets a folder of its own, so that a test can put just that one on the plugin path.
function(add_loader_fixture name)
  set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name})
  add_dependencies(test-loader ${name})
endfunction()

foreach(name wrong-abi no-descriptor unresolved-symbol)
  string(REPLACE "-" "_" source ${name})
  add_library(${name} MODULE fixtures/${source}.cpp)
  add_loader_fixture(${name})
endforeach()

# Other flags than the host's: all that this processor has, and a start-up routine that turns on flush-to-zero.
gemsem_add_plugin(fickle-disc fixtures/fickle_disc.cpp)
target_compile_options(fickle-disc PRIVATE -march=native)
target_link_options(fickle-disc PRIVATE -ffast-math)
add_loader_fixture(fickle-disc)
