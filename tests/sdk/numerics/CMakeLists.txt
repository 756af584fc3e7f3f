gemsem_add_tests(numerics)

# Arb makes the stored table again, or a denser one: build/tests/arb-table [ARGUMENTS] > tests/sdk/numerics/bessel.txt
find_library(ARB_LIBRARY NAMES flint-arb arb)
find_library(FLINT_LIBRARY flint)
find_path(ARB_INCLUDE_DIR acb_hypgeom.h PATH_SUFFIXES flint)
if(FLINT_LIBRARY AND ARB_INCLUDE_DIR)
  add_executable(arb-table arb/table.cpp)
  target_include_directories(arb-table SYSTEM PRIVATE ${ARB_INCLUDE_DIR})
  target_link_libraries(arb-table PRIVATE $<$<BOOL:${ARB_LIBRARY}>:${ARB_LIBRARY}> ${FLINT_LIBRARY})
  set_target_properties(arb-table PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
