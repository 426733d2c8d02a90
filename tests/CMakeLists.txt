find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET mpfr)
include(GoogleTest)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(sunzi_tests ${unit_sources})
sunzi_options(sunzi_tests)
set_target_properties(sunzi_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 6)
target_compile_options(sunzi_tests PRIVATE -O0) # they take longer to optimise than to run
target_precompile_headers(sunzi_tests PRIVATE <gmock/gmock.h> <gmpxx.h> <filesystem> <list> <span>)
target_link_libraries(sunzi_tests PRIVATE sunzi sunzi_c GTest::gtest_main GTest::gmock rapidcheck
                                          PkgConfig::MPFR fmt::fmt ZLIB::ZLIB Eigen3::Eigen)
target_compile_definitions(sunzi_tests PRIVATE SUNZI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
gtest_discover_tests(sunzi_tests DISCOVERY_TIMEOUT 60)

add_subdirectory(${PROJECT_SOURCE_DIR}/examples examples)
if(TARGET sunzi_cli AND NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  add_subdirectory(rtl)
  add_subdirectory(engine)
endif()
