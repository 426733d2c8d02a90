# Adds a source to the target in which `function`() gives the names and texts of the files.
function(sunzi_embed target function pattern)
  file(GLOB paths CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${pattern})
  set(entries "")
  foreach(path ${paths})
    file(READ ${path} text)
    get_filename_component(name ${path} NAME)
    string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
  file(CONFIGURE OUTPUT ${function}.cpp @ONLY CONTENT [[
#include <array>
#include "rpu/embedded.hpp"
std::span<const sunzi::rpu::detail::EmbeddedFile> sunzi::rpu::detail::@function@() {
  static constexpr auto files = std::to_array<EmbeddedFile>({
@entries@  });
  return files;
}
]])
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
endfunction()
