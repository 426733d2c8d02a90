# sunzi::mpi and the sunzi-mpi command. Nothing else links MPI.
add_library(sunzi_mpi STATIC chain.cpp library.cpp power.cpp product.cpp ranks.cpp rows.cpp
            shared_planes.cpp team.cpp)
add_library(sunzi::mpi ALIAS sunzi_mpi)
sunzi_options(sunzi_mpi)
set_target_properties(sunzi_mpi PROPERTIES EXPORT_NAME mpi POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON)
target_link_libraries(sunzi_mpi PUBLIC sunzi MPI::MPI_CXX)

if(TARGET sunzi_front)
  add_executable(sunzi_mpi_cli main.cpp)
  sunzi_options(sunzi_mpi_cli)
  set_target_properties(sunzi_mpi_cli PROPERTIES OUTPUT_NAME sunzi-mpi
                                                 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(sunzi_mpi_cli PRIVATE sunzi_mpi sunzi_front)
  target_compile_options(sunzi_mpi_cli PRIVATE -O0)
endif()
