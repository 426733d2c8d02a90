find_package(PNG REQUIRED)

add_executable(sunzi_cli calc.cpp fir.cpp format.cpp hardware.cpp linalg.cpp main.cpp mandelbrot.cpp matmul.cpp
               picture.cpp recorder.cpp rpu.cpp study.cpp tracer.cpp)
sunzi_options(sunzi_cli)
sunzi_unity_by_folder(sunzi_cli)
set_target_properties(sunzi_cli PROPERTIES OUTPUT_NAME sunzi
                                           RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(sunzi_cli PRIVATE sunzi_front sunzi_study PNG::PNG)
target_compile_options(sunzi_cli PRIVATE -O0) # the work is all in the library
target_precompile_headers(sunzi_cli PRIVATE <filesystem> <functional> <map> <fmt/format.h> <gmpxx.h>)
