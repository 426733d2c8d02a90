find_package(CLI11 2.1 REQUIRED)

add_executable(sunzi_cli command.cpp main.cpp matmul.cpp matrix_job.cpp terminal.cpp)
sunzi_options(sunzi_cli)
set_target_properties(sunzi_cli PROPERTIES OUTPUT_NAME sunzi
                                           RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O1
                            COMPILE_DEFINITIONS SUNZI_VERSION="${PROJECT_VERSION}")
target_link_libraries(sunzi_cli PRIVATE sunzi CLI11::CLI11 fmt::fmt)
