// Replays the fuzzers' corpus. A file whose name starts with "bad" must be refused.
#include <gtest/gtest.h>

#include "../../fuzz/targets.hpp"

namespace sunzi::test {
namespace {

void replay(std::string_view folder, bool (*target)(std::string_view)) {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(
           std::filesystem::path(SUNZI_SOURCE_DIR "/fuzz/corpus") / folder)) {
    const std::string bytes(detail::load(file).text);
    EXPECT_EQ(target(bytes), !file.path().filename().string().starts_with("bad")) << file;
    for (std::size_t length = 0; length < bytes.size(); ++length)
      EXPECT_NO_THROW(target(bytes.substr(0, length))) << file << length;
    ++files;
  }
  EXPECT_GE(files, 3);
}

TEST(Corpus, OfEveryTarget) {
  for (const auto& [name, target] : fuzz::targets) replay(name, target);
}

}  // namespace
}  // namespace sunzi::test
