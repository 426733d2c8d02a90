find_package(CLI11 2.1 REQUIRED)
find_package(PNG REQUIRED)

add_executable(sunzi_cli command.cpp main.cpp matrix_job.cpp picture.cpp terminal.cpp
               calc.cpp fir.cpp format.cpp linalg.cpp mandelbrot.cpp matmul.cpp rpu.cpp)
sunzi_options(sunzi_cli)
sunzi_unity_by_folder(sunzi_cli)
set_target_properties(sunzi_cli PROPERTIES OUTPUT_NAME sunzi
                                           RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(command.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS SUNZI_VERSION="${PROJECT_VERSION}")
target_link_libraries(sunzi_cli PRIVATE sunzi CLI11::CLI11 fmt::fmt PNG::PNG)
target_compile_options(sunzi_cli PRIVATE -O0) # the work is all in the library
target_precompile_headers(sunzi_cli PRIVATE <filesystem> <functional> <map> <fmt/format.h> <gmpxx.h>)
