// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sunzi::detail {

/// Writes beside the target and renames. Where the file system allows, the unfinished file has no
/// name, so not even a killed process leaves one. Devices and pipes are written in place.
/// Every failure throws std::system_error.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

  [[nodiscard]] bool regular() const { return !target_.empty(); }
  /// The last write, to a regular file.
  void rewrite_start(std::string_view bytes);

 private:
  [[noreturn]] void fail() const;
  void open_beside_target();
  [[nodiscard]] std::filesystem::path temporary_name() const;

  std::string name_;                 // as given
  std::filesystem::path target_;     // past any links; empty when writing in place
  std::filesystem::path temporary_;  // while a named one exists
  int descriptor_ = -1;
  std::size_t size_ = 0;
  std::size_t started_ = 0;  // the bytes that are on their way to the disk
};

}  // namespace sunzi::detail
