// Reads bracketed lists: JSON and NumPy's [[1, 2], [3, 4]], Mathematica's {{1, 2}, {3, 4}}, and
// PARI's or MATLAB's [1, 2; 3, 4]. A name and = may come before, and a semicolon after.
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "exact/matrix.hpp"
#include "exact/scanner.hpp"
#include "io/cells.hpp"
#include "io/readers.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// Skips blanks and comments, and line ends too if `lines`. Returns whether it met a comment.
bool skip_space(string_view& rest, bool lines) {
  bool comment = false;
  const auto skip_to = [&](size_t end) { rest.remove_prefix(std::min(end, rest.size())); };
  for (;;) {
    if (const size_t blank = leading_blank(rest)) {
      rest.remove_prefix(blank);
    } else if (lines && rest.starts_with('\n')) {
      rest.remove_prefix(1);
    } else if (rest.starts_with("...\n") || rest.starts_with("\\\n")) {  // a continued line
      skip_to(rest.find('\n') + 1);
    } else if (rest.starts_with("(*") && rest.find("*)") != string_view::npos) {
      skip_to(rest.find("*)") + 2);
      comment = true;
    } else if (rest.starts_with('%') || rest.starts_with("//") || rest.starts_with("\\\\") ||
               rest.starts_with("```") || (rest.starts_with('#') && !is_missing_value(rest))) {
      skip_to(rest.find('\n'));
      comment = true;
    } else {
      return comment;
    }
  }
}

/// Skips "name =".
void skip_name(string_view& rest) {
  const size_t end =
      rest.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ \t");
  if (end != string_view::npos && end > 0 && rest[end] == '=') rest.remove_prefix(end + 1);
  skip_space(rest, true);
}

class ListReader {
 public:
  explicit ListReader(const Source& source) : source_(source), rest_(source.text) {}

  RationalMatrix read(const ReadOptions& options) {
    skip(true);
    skip_name(rest_);
    open_ = rest_.front();
    close_ = open_ == '[' ? ']' : '}';
    rest_.remove_prefix(1);
    skip(true);
    bool transpose = false;
    if (rest_.starts_with(open_)) {
      read_rows();
    } else {
      read_entries(open_ == '[');
      transpose = open_ == '{' || take('~') || take('\'');
      for (skip(true); open_ == '[' && !transpose && take('['); skip(true))
        read_entries(false);  // as PARI prints
    }
    take(';');
    if (skip(true); !rest_.empty()) source_.refuse(rest_, "text follows the end of the matrix");
    if (comments_ && options.notify) options.notify(source_.name + ": skipped the comments");
    if (transpose && rows_ > 1) source_.refuse("a transposed matrix is not read; write it out");
    return transpose ? matrix_of(columns_, rows_, std::move(entries_))
                     : matrix_of(rows_, columns_, std::move(entries_));
  }

 private:
  void skip(bool lines) { comments_ = skip_space(rest_, lines) || comments_; }

  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  [[noreturn]] void expected(string_view what) const {
    if (rest_.empty()) source_.refuse(rest_, fmt::format("the file ends where it needs {}", what));
    source_.refuse(
        rest_, fmt::format("expected {}, not {}", what, quoted(rest_.substr(0, rest_.find('\n')))));
  }

  void read_rows() {
    while (!take(close_)) {
      if (!take(open_)) expected(fmt::format("a row that starts with {}, or {}", open_, close_));
      const size_t rows = rows_;
      read_entries(false);
      if (rows_ == rows) end_row(0, true);
      skip(true);
      if (!take(',')) take(';');
      skip(true);
    }
  }

  void end_row(size_t length, bool even_if_empty = false) {
    if (length == 0 && !even_if_empty) return;
    if (rows_++ == 0) columns_ = length;
    if (length != columns_)
      source_.refuse(
          rest_, fmt::format("this row has {} entries, and the first has {}", length, columns_));
  }

  /// Up to the closing bracket. With `rows`, semicolons end rows, and so do line ends unless a
  /// comma is next to them.
  void read_entries(bool rows) {
    size_t length = 0;
    bool after_comma = false;
    for (skip(true); !take(close_); skip(!rows || after_comma)) {
      if (rows && (rest_.starts_with(';') || rest_.starts_with('\n'))) {
        const bool line_end = rest_.front() == '\n';
        rest_.remove_prefix(1);
        skip(true);
        if (!line_end || !rest_.starts_with(',')) end_row(std::exchange(length, 0));
        after_comma = false;
      } else if (length > 0 && !after_comma && take(',')) {
        after_comma = true;
      } else {
        if (length > 0 && !after_comma && open_ == '{')
          expected("a comma");  // a space would multiply
        read_entry();
        ++length;
        after_comma = false;
      }
    }
    end_row(length);
  }

  void read_entry() {
    if (rest_.starts_with('[') || rest_.starts_with('{'))
      source_.refuse(rest_, "lists are nested too deep: a matrix has rows of numbers");
    const string_view start = rest_;
    std::string text;
    if (take('"') || take('\'')) {
      const size_t end = rest_.find(start.front());
      if (end == string_view::npos) source_.refuse(start, "this quote is never closed");
      text = trimmed(rest_.substr(0, end));
      rest_.remove_prefix(end + 1);
      if (trimmed(rest_.substr(0, 8)).starts_with(':'))
        source_.refuse(start, "this is a JSON object; save the matrix alone, as a list of rows");
      if (const size_t slash = text.find("\\/"); slash != string_view::npos) text.erase(slash, 1);
    } else {
      for (bool more = true; more;) {
        const size_t end = std::min(rest_.find_first_of(",;[]{} \t\n\\%"), rest_.size());
        text += rest_.substr(0, end);
        rest_.remove_prefix(end);
        // Mathematica breaks long numbers with \, and PARI puts a space before E.
        more = !text.empty() && (rest_.starts_with("\\\n") || rest_.starts_with(" E"));
        if (more) rest_.remove_prefix(rest_.front() == ' ' ? 1 : 2);
      }
      if (text.empty()) expected("a number");
    }
    if (is_missing_value(text))
      source_.refuse(start,
                     detail::quoted(text) + " is not a finite number; every entry needs one");
    try {
      entries_->append(parse_number(text, entries_->packer));
    } catch (const std::invalid_argument& error) {
      source_.refuse(start, error.what());
    }
  }

  const Source& source_;
  string_view rest_;
  char open_ = '[';
  char close_ = ']';
  bool comments_ = false;
  size_t rows_ = 0;
  size_t columns_ = 0;
  std::unique_ptr<Store> entries_ = std::make_unique<Store>();
};

}  // namespace

bool is_nested(string_view text) {
  skip_space(text, true);
  skip_name(text);
  if (!text.starts_with('[') && !text.starts_with('{')) return false;
  // A header such as [m],[kg] or R's [,1] belongs to a table.
  const char open = text.front();
  text.remove_prefix(1);
  skip_space(text, true);
  const string_view first = text.substr(0, text.find_first_of(",;] \t\n"));
  return open == '{' || text.starts_with('[') || text.starts_with('"') || text.starts_with(']') ||
         text.starts_with(';') || (!first.empty() && look_of(first) != Look::name) || text.empty();
}

RationalMatrix read_nested(const Source& source, const ReadOptions& options) {
  return ListReader(source).read(options);
}

}  // namespace sunzi::detail
