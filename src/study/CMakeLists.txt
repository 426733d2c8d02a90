# The experiments of `sunzi study`. They are not part of the library, and are not installed.
add_library(sunzi_study STATIC
  plot.cpp table.cpp
  figures.cpp graphs.cpp published.cpp tables.cpp
  clocks.cpp operations.cpp products.cpp rig.cpp
  accuracy.cpp contenders.cpp denominators.cpp
)
sunzi_options(sunzi_study)
sunzi_unity_by_folder(sunzi_study)
target_link_libraries(sunzi_study PRIVATE sunzi fmt::fmt)
# The work is in the library and in GMP.
target_compile_options(sunzi_study PRIVATE -O0)
target_precompile_headers(sunzi_study PRIVATE <algorithm> <functional> <map> <random> <fmt/format.h>
                          <gmpxx.h>)
