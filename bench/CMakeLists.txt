# The peer is whichever FLINT CMake finds: set FLINT_ROOT to choose one. FLINT 3 includes Arb.
find_package(benchmark REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr)
pkg_check_modules(OPENBLAS REQUIRED IMPORTED_TARGET openblas)
find_path(flint_include flint/fmpz_mat.h HINTS ${FLINT_ROOT}/include NO_CACHE REQUIRED)
find_library(flint_library flint HINTS ${FLINT_ROOT}/lib NO_CACHE REQUIRED)
if(NOT EXISTS ${flint_include}/flint/arb_mat.h)
  find_library(arb_library NAMES flint-arb arb HINTS ${FLINT_ROOT}/lib NO_CACHE REQUIRED)
endif()

file(GLOB bench_sources CONFIGURE_DEPENDS *.cpp)
add_executable(sunzi_bench ${bench_sources})
sunzi_options(sunzi_bench)
target_include_directories(sunzi_bench SYSTEM PRIVATE ${flint_include})
target_link_libraries(sunzi_bench PRIVATE sunzi sunzi_c sunzi_study benchmark::benchmark fmt::fmt ${arb_library}
                                          ${flint_library} PkgConfig::MPFR PkgConfig::OPENBLAS Eigen3::Eigen)
# The peer gets all that this machine has.
set_source_files_properties(eigen_peers.cpp PROPERTIES COMPILE_OPTIONS -march=native)
target_compile_definitions(sunzi_bench PRIVATE SUNZI_COMMAND="$<TARGET_FILE:sunzi_cli>")
add_dependencies(sunzi_bench sunzi_cli)
