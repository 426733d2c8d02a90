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

# Further arguments go to verilate.cmake.
function(verilate_into target name format adapter)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name})
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/verilate.cmake)
  add_custom_command(OUTPUT ${folder}/all.cpp
    COMMAND ${CMAKE_COMMAND} -DSUNZI=$<TARGET_FILE:sunzi_cli> -DVERILATOR=${VERILATOR_BIN} -DNAME=${name}
            -DFORMAT=${format} -DADAPTER=${CMAKE_CURRENT_SOURCE_DIR}/${adapter} -DFOLDER=${folder} ${ARGN} -P ${script}
    DEPENDS sunzi_cli ${script} ${adapter} VERBATIM)
  target_sources(${target} PRIVATE ${folder}/all.cpp)
endfunction()
verilate_into(verilated_cores rez9 rez9 core.cpp.in)
verilate_into(verilated_cores tiny ${tiny_format} core.cpp.in)

add_executable(sunzi_rtl_tests cosim_test.cpp)
sunzi_options(sunzi_rtl_tests)
target_compile_options(sunzi_rtl_tests PRIVATE -O0)
target_compile_definitions(sunzi_rtl_tests PRIVATE SUNZI_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                   SUNZI_TINY_FORMAT="${tiny_format}")
target_link_libraries(sunzi_rtl_tests PRIVATE verilated_cores sunzi GTest::gtest_main)
gtest_discover_tests(sunzi_rtl_tests NO_PRETTY_VALUES)
