# What pip installs: the module, the command, and copies of the libraries that not every Linux has.
# RPATH, unlike RUNPATH, also serves the libraries' own needs.
foreach(target _core sunzi_cli)
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
endforeach()
set_target_properties(_core PROPERTIES INSTALL_RPATH $ORIGIN/lib)
set_target_properties(sunzi_cli PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
install(TARGETS _core LIBRARY DESTINATION sunzi)
install(TARGETS sunzi_cli RUNTIME DESTINATION sunzi/bin)
install(FILES python/_sunzi_command.py DESTINATION .)
install(CODE [[
  file(GET_RUNTIME_DEPENDENCIES RESOLVED_DEPENDENCIES_VAR libraries
       MODULES $<TARGET_FILE:_core> EXECUTABLES $<TARGET_FILE:sunzi_cli>
       PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|dl|rt|pthread|stdc\\+\\+|gcc_s|z|expat)\\.so")
  file(MAKE_DIRECTORY ${CMAKE_INSTALL_PREFIX}/sunzi/lib)
  foreach(library ${libraries})
    cmake_path(GET library FILENAME name)
    file(COPY_FILE ${library} ${CMAKE_INSTALL_PREFIX}/sunzi/lib/${name})
  endforeach()
]])
