gemsem_add_tests(study gemsem-study)
add_dependencies(test-study gemsem gate)

if(TARGET gemsem-mpi)
  target_compile_definitions(test-study PRIVATE GEMSEM_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()
