# Verilates the core for two formats, from what `sunzi rpu verilog` writes.
find_package(verilator REQUIRED)
find_package(Threads REQUIRED)
set(tiny_format 27,25,7,11,13,16/2)

# Verilator's headers and output are not ours to warn about.
add_library(verilated_cores STATIC ${VERILATOR_ROOT}/include/verilated.cpp
                                   ${VERILATOR_ROOT}/include/verilated_threads.cpp)
target_include_directories(verilated_cores PRIVATE . ${VERILATOR_ROOT}/include ${VERILATOR_ROOT}/include/vltstd)
target_compile_options(verilated_cores PRIVATE -O1 -w)
target_link_libraries(verilated_cores PRIVATE sunzi Threads::Threads)

foreach(name rez9 tiny)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name})
  string(REPLACE tiny ${tiny_format} format ${name})
  add_custom_command(OUTPUT ${folder}/all.cpp
    COMMAND ${CMAKE_COMMAND} -DSUNZI=$<TARGET_FILE:sunzi_cli> -DVERILATOR=${VERILATOR_BIN} -DNAME=${name}
            -DFORMAT=${format} -DFOLDER=${folder} -P ${CMAKE_CURRENT_SOURCE_DIR}/verilate.cmake
    DEPENDS sunzi_cli verilate.cmake core.cpp.in VERBATIM)
  target_sources(verilated_cores PRIVATE ${folder}/all.cpp)
endforeach()

add_executable(sunzi_rtl_tests cosim_test.cpp)
sunzi_options(sunzi_rtl_tests)
target_compile_options(sunzi_rtl_tests PRIVATE -O0)
target_compile_definitions(sunzi_rtl_tests PRIVATE SUNZI_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                   SUNZI_TINY_FORMAT="${tiny_format}")
target_link_libraries(sunzi_rtl_tests PRIVATE verilated_cores sunzi GTest::gtest_main)
gtest_discover_tests(sunzi_rtl_tests NO_PRETTY_VALUES)
