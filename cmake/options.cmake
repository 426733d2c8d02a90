# The compiler options of one of Sunzi's own targets, and access to the internal headers.
function(sunzi_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${sunzi_SOURCE_DIR}/src)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         $<$<BOOL:${SUNZI_WERROR}>:-Werror>)
  # An unoptimised product tile would be a hundred times slower, so no build type means Release.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3>)
  # GCC 12 sees overlapping copies in std::string's operator+ that are not there.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()
