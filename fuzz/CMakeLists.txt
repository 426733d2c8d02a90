add_executable(sunzi_fuzz main.cpp)
sunzi_options(sunzi_fuzz)
target_link_libraries(sunzi_fuzz PRIVATE sunzi fmt::fmt ZLIB::ZLIB)
target_link_options(sunzi_fuzz PRIVATE -fsanitize=fuzzer)
