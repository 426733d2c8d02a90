#include "io/row_reader.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "io/readers.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// A table's layout is told from its first piece, which has at least this many lines if it can.
constexpr long first_lines = 256;
/// Long lines make that piece longer, until it has this many or this size.
constexpr long fewest_lines = 48;
constexpr size_t longest_start = size_t{16} << 20U;
constexpr size_t longest_row = size_t{64} << 20U;

[[noreturn]] void fail_to_read(const std::string& name) {
  throw std::system_error(errno, std::generic_category(), "cannot read " + name);
}

/// The length of the whole lines. A last '\r' may be half of a line end.
size_t whole_lines(std::string_view text) {
  return text.substr(0, text.find_last_not_of('\r') + 1).find_last_of("\r\n") + 1;
}

}  // namespace

RowReader::RowReader(const std::filesystem::path& path, ReadOptions options, size_t piece_bytes)
    : options_(std::move(options)), piece_bytes_(piece_bytes) {
  const Located located(path);
  file_.name = path == "-" ? std::string(standard_input) : located.file.string();
  file_.member = located.member;
  descriptor_ = path == "-" ? dup(STDIN_FILENO) : open(located.file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) fail_to_read(file_.name);
  struct stat status {};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode))
    size_ = static_cast<double>(status.st_size);
}

RowReader::~RowReader() { close(descriptor_); }

bool RowReader::read_raw(std::string& to) {
  const size_t before = to.size();
  to.resize(before + piece_bytes_);
  ssize_t count = 0;
  while ((count = read(descriptor_, &to[before], piece_bytes_)) < 0) {
    if (errno != EINTR) fail_to_read(file_.name);
  }
  to.resize(before + static_cast<size_t>(count));
  read_ += static_cast<size_t>(count);
  return count > 0;
}

void RowReader::read_more() {
  if (!inflater_) {
    ended_ = !read_raw(pending_);
    return;
  }
  std::string_view rest = std::string_view(compressed_).substr(inflated_);
  const std::string_view piece = inflater_->inflate(rest);
  pending_ += piece;
  inflated_ = compressed_.size() - rest.size();
  if (!piece.empty() || !rest.empty()) return;
  if (kind_ != Kind::unknown) compressed_.erase(0, std::exchange(inflated_, 0));
  ended_ = !read_raw(compressed_);
  if (ended_) inflater_->finish();
}

Exacts RowReader::read_whole() {
  kind_ = Kind::finished;
  if (inflater_) pending_ = std::move(compressed_);
  while (!ended_ && read_raw(pending_)) {
    if (pending_.size() + piece_bytes_ > pending_.capacity())
      require_memory(2 * static_cast<double>(pending_.size()), "reading " + file_.name);
  }
  Source whole{file_.name, std::exchange(pending_, {})};
  whole.member = file_.member;
  return read_source(std::move(whole), options_);
}

std::optional<Exacts> RowReader::start() {
  std::string& text = pending_;
  while (!ended_ && text.size() < 2) read_more();
  if (is_gzip(text)) {
    inflater_ = std::make_unique<Inflater>(file_.name);
    compressed_.swap(text);
  }
  for (; !ended_; read_more()) {
    const long lines = std::ranges::count(text, '\n');
    if (lines >= first_lines ||
        text.size() >= (lines >= fewest_lines ? piece_bytes_ : longest_start))
      break;
  }
  if (ended_ || file_.member ||
      (size_ > 0 && size_ < static_cast<double>(piece_bytes_) && !inflater_))
    return read_whole();

  if (is_npy(text)) {
    std::string_view rest = text;
    npy_ = take_npy_header(file_, rest);
    if (npy_.columns == 0 || (npy_.by_columns && npy_.columns > 1)) return read_whole();
    text.erase(0, text.size() - rest.size());
    kind_ = Kind::npy;
    return next_of_npy();
  }
  if (!is_plain_table({file_.name, text.substr(0, whole_lines(text))}, options_))
    return read_whole();
  kind_ = Kind::table;
  return read_table(take_lines(), options_, table_);
}

Source RowReader::take_lines() {
  const size_t length = ended_ ? pending_.size() : whole_lines(pending_);
  Source lines{file_.name, std::string_view(pending_).substr(0, length), file_.first_line};
  pending_.erase(0, length);
  decode(lines);
  file_.first_line += static_cast<size_t>(std::ranges::count(lines.text, '\n'));
  return lines;
}

std::optional<Exacts> RowReader::next_of_table() {
  while (!ended_) {
    read_more();
    if (pending_.size() > longest_row)
      file_.refuse(file_.text, fmt::format("this line is over {} MB", longest_row >> 20U));
    Exacts rows = read_more_rows(take_lines(), table_);
    if (rows.rows() > 0) return rows;
  }
  kind_ = Kind::finished;
  report_later_rows(file_.name, table_, options_);
  return std::nullopt;
}

std::optional<Exacts> RowReader::next_of_npy() {
  std::string& bytes = pending_;
  if (npy_.columns > longest_row / npy_.size) file_.refuse("the array's rows are too long");
  const size_t row_bytes = npy_.columns * npy_.size;
  while (!ended_ && bytes.size() < row_bytes) read_more();
  NpyHeader part = npy_;
  part.rows = std::min(bytes.size() / row_bytes, npy_.rows - npy_row_);
  if (part.rows == 0) {
    if (!bytes.empty() || npy_row_ < npy_.rows)
      refuse_npy_size(file_, npy_, npy_row_ * row_bytes + bytes.size());
    kind_ = Kind::finished;
    return std::nullopt;
  }
  Exacts rows = read_npy_rows(file_, part, bytes, npy_row_);
  bytes.erase(0, part.rows * row_bytes);
  npy_row_ += part.rows;
  return rows;
}

std::optional<Exacts> RowReader::next() {
  if (kind_ == Kind::unknown) return start();
  if (kind_ == Kind::table) return next_of_table();
  return kind_ == Kind::npy ? next_of_npy() : std::nullopt;
}

}  // namespace sunzi::detail
