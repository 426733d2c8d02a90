find_package(CLI11 2.1 REQUIRED)
find_package(PNG REQUIRED)

# Everything but main, which sunzi-mpi has its own of.
add_library(sunzi_front STATIC command.cpp matrix_job.cpp picture.cpp program.cpp terminal.cpp
            calc.cpp fir.cpp format.cpp linalg.cpp mandelbrot.cpp matmul.cpp rpu.cpp study.cpp)
sunzi_options(sunzi_front)
sunzi_unity_by_folder(sunzi_front)
set_source_files_properties(command.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS SUNZI_VERSION="${PROJECT_VERSION}")
target_include_directories(sunzi_front INTERFACE .)
target_link_libraries(sunzi_front PUBLIC sunzi fmt::fmt PRIVATE sunzi_study CLI11::CLI11 PNG::PNG)
target_compile_options(sunzi_front PRIVATE -O0) # the work is all in the library
target_precompile_headers(sunzi_front PRIVATE <filesystem> <functional> <map> <fmt/format.h> <gmpxx.h>)

add_executable(sunzi_cli main.cpp)
sunzi_options(sunzi_cli)
set_target_properties(sunzi_cli PROPERTIES OUTPUT_NAME sunzi
                                           RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sunzi_cli PRIVATE sunzi_front)
