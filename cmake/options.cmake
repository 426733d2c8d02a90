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

# With CMAKE_UNITY_BUILD, the sources of each folder are compiled as one. That makes the sanitizer
# build and clang-tidy several times faster, and needs the folder's private names to differ.
function(sunzi_unity_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
