find_package(fmt REQUIRED)

# gemsem_add_layer(NAME LIBRARY...) builds the sources in and under this folder as the static library gemsem-NAME.
function(gemsem_add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(gemsem-${name} STATIC ${sources})
  target_include_directories(gemsem-${name} PUBLIC ${PROJECT_SOURCE_DIR}/framework
                                                   ${PROJECT_SOURCE_DIR}/framework/include)
  target_link_libraries(gemsem-${name} PUBLIC gemsem::sdk fmt::fmt ${ARGN})
  gemsem_unite(gemsem-${name})
endfunction()

# A layer may use only those before it.
foreach(layer support model cluster field methods loader case output report study api cli python)
  if(GEMSEM_PYTHON OR NOT layer STREQUAL "python")
    add_subdirectory(${layer})
  endif()
endforeach()

gemsem_tune_build(gemsem-support gemsem-model gemsem-cluster gemsem-field gemsem-methods)
gemsem_tune_build(gemsem-loader gemsem-case gemsem-output gemsem-report gemsem-study gemsem-host gemsem NO_NUMERICS)
