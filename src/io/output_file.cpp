#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "support/tuning.hpp"

namespace sunzi::detail {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& path) : name_(path.string()) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) fail();
  if (exists && !S_ISREG(status.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) fail();
  target_ = fs::absolute(path);
  while (fs::is_symlink(target_)) target_ = target_.parent_path() / fs::read_symlink(target_);
  open_beside_target();
  if (exists) fchmod(descriptor_, status.st_mode & 0777U);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
}

fs::path OutputFile::temporary_name() const {
  std::random_device random;
  return target_.parent_path() / fmt::format(".sunzi-{:08x}{:08x}", random(), random());
}

void OutputFile::open_beside_target() {
#ifdef O_TMPFILE
  if (access("/proc/self/fd", F_OK) == 0) {
    descriptor_ = open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) return;
  }
#endif
  const fs::path name = temporary_name();
  descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail();
  temporary_ = name;
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written <= 0) continue;
    bytes.remove_prefix(static_cast<std::size_t>(written));
    size_ += static_cast<std::size_t>(written);
  }
#ifdef SYNC_FILE_RANGE_WRITE
  // The disk starts on what `commit` will wait for. Only a hint, which leaves errors to that.
  if (const std::size_t end = size_ / tuning::synced_bytes * tuning::synced_bytes;
      regular() && end > started_) {
    sync_file_range(descriptor_, static_cast<off_t>(started_), static_cast<off_t>(end - started_),
                    SYNC_FILE_RANGE_WRITE);
    started_ = end;
  }
#endif
}

void OutputFile::rewrite_start(std::string_view bytes) {
  if (lseek(descriptor_, 0, SEEK_SET) != 0) fail();
  write(bytes);
}

void OutputFile::commit() {
  if (!target_.empty()) {
    if (fsync(descriptor_) != 0) fail();
    if (temporary_.empty()) {
      const fs::path name = temporary_name();
      const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
      if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) fail();
      temporary_ = name;
    }
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!target_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

}  // namespace sunzi::detail
