# Verilates the engine for formats with an even F, an even W, odd moduli and no fraction.
find_package(verilator REQUIRED)
add_library(verilated_engines OBJECT)
target_include_directories(verilated_engines PRIVATE . ${VERILATOR_ROOT}/include ${VERILATOR_ROOT}/include/vltstd)
target_compile_options(verilated_engines PRIVATE -O0 -w)

function(verilate_engine name format lanes terms)
  verilate_into(verilated_engines ${name} ${format} pins.cpp.in -DLANES=${lanes} -DTERMS=${terms})
endfunction()
verilate_engine(engine_rez9 rez9 4 16)
verilate_engine(engine_even 27,25,7,11,13,16/2 1 8)
verilate_engine(engine_odd 32749,3,32719,32717,32713,32707/2 3 4096)
verilate_engine(engine_whole 32768,3,5 2 2)

add_executable(sunzi_engine_tests engine_test.cpp)
sunzi_options(sunzi_engine_tests)
target_compile_options(sunzi_engine_tests PRIVATE -O0)
target_link_libraries(sunzi_engine_tests PRIVATE verilated_engines verilated_cores sunzi GTest::gtest_main)
gtest_discover_tests(sunzi_engine_tests NO_PRETTY_VALUES)
