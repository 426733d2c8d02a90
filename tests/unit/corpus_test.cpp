// Replays the fuzzers' corpus. A file whose name starts with "bad" must be refused.
#include <gtest/gtest.h>

#include "../../fuzz/targets.hpp"

namespace sunzi::test {
namespace {

void replay(const char* folder, bool (*target)(std::string_view)) {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(
           std::string(SUNZI_SOURCE_DIR "/fuzz/corpus/") + folder)) {
    const std::string bytes(detail::load(file).text);
    EXPECT_EQ(target(bytes), !file.path().filename().string().starts_with("bad")) << file;
    for (std::size_t length = 0; length < bytes.size(); ++length)
      EXPECT_NO_THROW(target(bytes.substr(0, length))) << file << length;
    ++files;
  }
  EXPECT_GE(files, 3);
}

TEST(Corpus, Matrices) { replay("matrix", fuzz::matrix); }
TEST(Corpus, Numbers) { replay("number", fuzz::number); }
TEST(Corpus, Streams) { replay("stream", fuzz::stream); }
TEST(Corpus, Expressions) { replay("calc", fuzz::calc); }
TEST(Corpus, Assembly) { replay("assembly", fuzz::assembly); }

}  // namespace
}  // namespace sunzi::test
