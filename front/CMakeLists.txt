# What the commands sunzi and sunzi-mpi share.
find_package(CLI11 2.1 REQUIRED)

add_library(sunzi_front STATIC command.cpp matmul_arguments.cpp matrix_job.cpp program.cpp proven.cpp
            terminal.cpp)
sunzi_options(sunzi_front)
sunzi_unity_by_folder(sunzi_front)
set_source_files_properties(command.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O1> # CLI11 takes 6 ms to start otherwise
                            COMPILE_DEFINITIONS SUNZI_VERSION="${PROJECT_VERSION}")
target_include_directories(sunzi_front INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(sunzi_front PUBLIC sunzi fmt::fmt PRIVATE CLI11::CLI11)
target_compile_options(sunzi_front PRIVATE -O0) # the work is all in the library
target_precompile_headers(sunzi_front PRIVATE <filesystem> <functional> <map> <fmt/format.h> <gmpxx.h>)
