# The installed package: CMake's config files, pkg-config's, and a .deb through CPack.
include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sunzi)

install(TARGETS sunzi EXPORT sunzi-targets)
install(DIRECTORY include/sunzi TYPE INCLUDE)
install(EXPORT sunzi-targets NAMESPACE sunzi:: DESTINATION ${config_dir})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/sunzi-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES cmake/sunzi-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/sunzi-config-version.cmake DESTINATION ${config_dir})
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
if(TARGET sunzi_cli)
  install(TARGETS sunzi_cli)
endif()

# Only with --component mpi, so that the usual install and the .deb need no MPI.
if(TARGET sunzi_mpi)
  install(TARGETS sunzi_mpi EXPORT sunzi-mpi-targets COMPONENT mpi EXCLUDE_FROM_ALL)
  install(EXPORT sunzi-mpi-targets NAMESPACE sunzi:: DESTINATION ${config_dir} COMPONENT mpi
          EXCLUDE_FROM_ALL)
endif()
if(TARGET sunzi_mpi_cli)
  install(TARGETS sunzi_mpi_cli COMPONENT mpi EXCLUDE_FROM_ALL)
endif()

# Relative paths, so that the file is right under any prefix.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/sunzi.pc.in sunzi.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sunzi.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# libsunzi.so is a linker script, so that -lsunzi goes on finding the static library too.
if(TARGET sunzi_c)
  install(TARGETS sunzi_c EXPORT sunzi-c-targets LIBRARY NAMELINK_SKIP)
  install(EXPORT sunzi-c-targets NAMESPACE sunzi:: DESTINATION ${config_dir})
  install(FILES include/sunzi.h TYPE INCLUDE)
  install(FILES ${PROJECT_BINARY_DIR}/c/installed/libsunzi.so TYPE LIB)
  configure_file(cmake/sunzi-c.pc.in sunzi-c.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/sunzi-c.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Sunzi developers")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # which also runs ldconfig
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "libgmp-dev, libhwy-dev, libfmt-dev, zlib1g-dev, libzip-dev, libexpat1-dev, pkg-config")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libopenblas0-pthread)
  include(CPack)
endif()
