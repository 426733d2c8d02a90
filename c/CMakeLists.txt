# The C interface, in a shared library that exports nothing else.
set(abi 1)
add_library(sunzi_c SHARED arguments.cpp functions.cpp)
add_library(sunzi::c ALIAS sunzi_c)
sunzi_options(sunzi_c)
set_target_properties(sunzi_c PROPERTIES OUTPUT_NAME sunzi EXPORT_NAME c SOVERSION ${abi} UNITY_BUILD ON
                      INTERFACE_COMPILE_FEATURES "" LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/sunzi.map)
target_include_directories(sunzi_c INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sunzi_c PRIVATE sunzi fmt::fmt)
# OpenMP's threads outlive dlclose, and so must the code of their thread-local objects.
target_link_options(sunzi_c PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/sunzi.map
                    LINKER:--as-needed LINKER:-z,nodelete)
configure_file(libsunzi.so.in installed/libsunzi.so @ONLY)
