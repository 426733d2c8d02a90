// Reads bracketed lists: JSON's and Python's [[1, 2], [3, 4]], Mathematica's {{1, 2}, {3, 4}}, and
// PARI's, Julia's or MATLAB's [1, 2; 3, 4], alone or inside a constructor.
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "exact/matrix.hpp"
#include "io/complex_text.hpp"
#include "io/looks.hpp"
#include "io/readers.hpp"
#include "io/spellings.hpp"
#include "io/statement.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

class ListReader {
 public:
  ListReader(const Source& source, const ReadOptions& options)
      : source_(source), options_(options), text_(source.text) {}

  Exacts read() {
    named_ = text_.take_assignment();
    call_ = text_.take_constructor();
    const string_view start = text_.rest;
    if (call_.name == "Mat" && text_.closer() == 0) {
      read_entry();
      end_row(1);
    } else {
      read_list();
    }
    text_.skip(true);
    if (!call_.name.empty()) finish_call(start);
    const bool statement = text_.take(';');
    if (text_.skip(true); !text_.rest.empty()) {
      if (start.starts_with("[1] "))
        source_.refuse(start, "this is how R prints a vector; save it with write.csv");
      source_.refuse(text_.rest, "text follows the end of the matrix; keep one matrix to a file");
    }
    if (flat_) settle_flat_list(start, statement);
    if (call_.shape && *call_.shape != std::pair(rows_, columns_)) {
      if (!flat_ || rows_ != 1 || call_.shape->first == 0 ||
          columns_ / call_.shape->first != call_.shape->second ||
          columns_ % call_.shape->first != 0)
        source_.refuse(start,
                       "these entries do not fill the shape that is declared; write all of them");
      std::tie(rows_, columns_) = *call_.shape;
    } else if (column_) {
      if (rows_ > 1) source_.refuse("a transposed matrix is not read; write it out");
      std::swap(rows_, columns_);
    }
    if (text_.comments) tell(source_, options_, "skipped the comments");
    return Exacts::of_parts(complex_ ? 2 : 1, [&](size_t p) {
      return matrix_of(rows_, columns_, std::move(p == 0 ? entries_ : imaginary_));
    });
  }

 private:
  [[noreturn]] void expected(string_view what) const {
    const string_view rest = text_.rest;
    if (rest.empty()) source_.refuse(rest, fmt::format("the file ends where it needs {}", what));
    source_.refuse(
        rest, fmt::format("expected {}, not {}", what, quoted(rest.substr(0, rest.find('\n')))));
  }

  char open() {
    const char close = text_.closer();
    if (close == 0) expected("a list in brackets");
    text_.rest.remove_prefix(1);
    text_.skip(true);
    return close;
  }

  void read_list() {
    const string_view start = text_.rest;
    const char close = open();
    if (text_.starts_row()) return read_rows(close);
    flat_ = close == ']';
    read_entries(close, flat_);
    if (close == ')' && start.substr(0, start.size() - text_.rest.size()).find(", ") == npos &&
        columns_ <= 2)
      source_.refuse(start,
                     "this may be a negative number in parentheses; write a matrix with [ and ]");
    column_ = close == '}' || text_.take('~') || text_.take('\'');
    // Further rows, as PARI and Sage print them, or as Maxima's matrix() takes them.
    for (text_.skip(true); !column_; text_.skip(true)) {
      Statement next = text_;
      if (call_.name == "matrix" && next.take(',')) next.skip(true);
      if (next.closer() != close) break;
      text_ = next;
      flat_ = false;
      read_entries(open(), false);
    }
  }

  void read_rows(char close) {
    while (!text_.take(close)) {
      const Call inner = text_.take_constructor();
      if (text_.closer() == 0 || (close == '}') != (text_.closer() == '}') ||
          (!inner.name.empty() && inner.name != "array"))
        expected(fmt::format("a row in brackets, or {}", close));
      const size_t rows = rows_;
      read_entries(open(), false);
      if (rows_ == rows) end_row(0, true);
      if (!inner.name.empty()) finish_call(text_.rest);
      text_.skip(true);
      if (!text_.take(',')) text_.take(';');
      text_.skip(true);
    }
  }

  void finish_call(string_view start) {
    if (!text_.take_harmless_arguments()) {
      if (text_.rest.empty()) expected(")");
      source_.refuse(
          text_.rest,
          "this argument may change the matrix, and is not read; write the entries alone");
    }
    if (!flat_ || call_.shape || rows_ > 1 || columns_ < 2) return;
    column_ = column_ || call_.is_column;
    if (!column_ && lower_case(call_.name).ends_with("matrix"))
      source_.refuse(start,
                     "a flat list is a row in some programs and a column in others; write [[1, 2]] "
                     "or [[1], [2]]");
  }

  void end_row(size_t length, bool even_if_empty = false) {
    if (length == 0 && !even_if_empty) return;
    if (rows_++ == 0) columns_ = length;
    if (length != columns_) refuse_length(text_.rest, length);
  }

  [[noreturn]] void refuse_length(string_view place, size_t length) const {
    source_.refuse(place,
                   fmt::format("this row has {} entries, and the first has {}; write 0 for zeros",
                               length, columns_));
  }

  /// Up to the closing bracket. If `flat`, the breaks are noted, to be made rows later.
  void read_entries(char close, bool flat) {
    const size_t before = entries_->entries().size();
    const auto count = [&] { return entries_->entries().size() - before; };
    bool after_comma = false;
    bool at_start = true;
    for (; !text_.take(close); text_.skip(!flat)) {
      const string_view rest = text_.rest;
      if (flat && (rest.starts_with(';') || rest.starts_with('\n'))) {
        text_.rest.remove_prefix(1);
        text_.skip(true);
        if (rest.starts_with(";;") && !trimmed(rest.substr(2)).starts_with(']'))
          source_.refuse(
              rest,
              "Julia's ;; joins columns, and is not read; write the rows, with ; between them");
        const bool soft = rest.front() == '\n' && (after_comma || text_.rest.starts_with(','));
        if (!at_start)
          breaks_.push_back({count(), rest,
                             rest.front() == ';' ? Break::semicolon
                             : soft              ? Break::comma
                                                 : Break::line});
        at_start = at_start || !soft;
        after_comma = after_comma && soft;
      } else if (!at_start && !after_comma && text_.take(',')) {
        commas_ = after_comma = true;
      } else {
        if (!at_start && !after_comma && close != ']')
          expected("a comma");  // a space would multiply
        read_entry();
        at_start = after_comma = false;
      }
    }
    if (!flat) return end_row(count());
    std::erase_if(breaks_, [&](const Break& at) { return at.entries == count(); });
    breaks_.push_back({count(), text_.rest, Break::semicolon});
    if (!split_rows(false, true)) end_row(count());  // until more is known
  }

  /// Makes rows at the breaks, and at those after a comma too if `all`. Gives false if the rows
  /// differ and that is allowed.
  bool split_rows(bool all, bool may_differ) {
    rows_ = columns_ = 0;
    size_t last = 0;
    for (const Break& at : breaks_) {
      if ((at.kind == Break::comma && !all) || at.entries == last) continue;
      const size_t length = at.entries - std::exchange(last, at.entries);
      if (rows_++ == 0) columns_ = length;
      if (length == columns_) continue;
      if (!may_differ) refuse_length(at.place, length);
      rows_ = columns_ = 0;
      return false;
    }
    return true;
  }

  /// NumPy breaks a vector's lines where the next entry would pass column 75.
  [[nodiscard]] bool is_wrapped_vector(string_view start) const {
    if (named_ || commas_ || !call_.name.empty() || breaks_.size() < 2 ||
        start.data() != source_.text.data())
      return false;
    const size_t count = breaks_.front().entries;
    size_t longest = 0;
    const char* from = start.data();
    for (size_t i = 0; i + 1 < breaks_.size(); ++i) {
      const Break& at = breaks_[i];
      if (at.kind != Break::line || at.entries != (i + 1) * count || !at.place.starts_with("\n "))
        return false;
      longest = std::max(
          longest, static_cast<size_t>(at.place.data() - std::exchange(from, at.place.data() + 1)));
    }
    const size_t step = std::max(ceil_div(longest, count), longest_entry_ + 1);
    return breaks_.back().entries <= breaks_.size() * count && longest <= 75 && step <= 28 &&
           (count + 1) * step > 74 && longest > (count - 1) * step;  // it pads entries to one width
  }

  /// What the line ends in a flat list mean depends on the program.
  void settle_flat_list(string_view start, bool statement) {
    if (is_wrapped_vector(start)) {
      rows_ = 1;
      columns_ = breaks_.back().entries;
      return tell(
          source_, options_,
          "read the lines as one vector that NumPy has wrapped; end each with ; if they are rows");
    }
    // After a comma, a line end starts a row in MATLAB alone.
    const auto soft = std::ranges::find(breaks_, Break::comma, &Break::kind);
    if (soft != breaks_.end() && call_.name.empty() && !quotes_ && split_rows(true, true)) {
      if (statement) return;
      if (named_ && columns_ > 1)
        source_.refuse(soft->place,
                       "this line end starts a row in MATLAB, and none in Python; end each row "
                       "with ; or write the list on one line");
      if (columns_ > 1)
        tell(source_, options_, "read the lines as one list; end each with ; if they are rows");
    }
    split_rows(false, false);
  }

  void read_entry() {
    const string_view start = text_.rest;
    if (text_.closer() != 0 && !start.starts_with('('))
      source_.refuse(start, "lists are nested too deep: a matrix has rows of numbers");
    std::string text;
    if (text_.take('"') || text_.take('\'')) {
      const size_t end = text_.rest.find(start.front());
      if (end == npos) source_.refuse(start, "this quote is never closed");
      text = trimmed(text_.rest.substr(0, end));
      text_.rest.remove_prefix(end + 1);
      quotes_ = true;
      if (trimmed(text_.rest.substr(0, 8)).starts_with(':'))
        source_.refuse(start, "this is a JSON object; save the matrix alone, as a list of rows");
      if (const size_t slash = text.find("\\/"); slash != npos) text.erase(slash, 1);
    } else {
      text = text_.take_entry();
      if (text.empty()) expected("a number");
    }
    longest_entry_ = std::max(longest_entry_, text.size());
    try {
      Packed value{};
      Packed second{};
      // A comma in a quoted number could be either mark.
      const bool clear = text.find(',') == npos || text.ends_with(')');
      if (!clear || !try_read_number(text, '.', entries_->packer, value)) {
        if (!clear ||
            !try_read_complex(text, '.', entries_->packer, value, imaginary_->packer, second))
          throw std::invalid_argument(text.empty() ? "the entry is empty; write 0 for zero"
                                                   : why_no_number(text));
        complex_ = true;
      }
      while (complex_ && imaginary_->entries().size() < entries_->entries().size())
        imaginary_->append({});
      if (complex_) imaginary_->append(second);
      entries_->append(value);
    } catch (const std::invalid_argument& error) {
      source_.refuse(start, error.what());
    }
  }

  struct Break {
    size_t entries;  ///< before it
    string_view place;
    enum Kind { semicolon, line, comma } kind;
  };

  const Source& source_;
  const ReadOptions& options_;
  Statement text_;
  Call call_;
  bool named_ = false;
  bool flat_ = false;
  bool column_ = false;
  bool commas_ = false;
  bool quotes_ = false;
  bool complex_ = false;
  size_t longest_entry_ = 0;
  std::vector<Break> breaks_;
  size_t rows_ = 0;
  size_t columns_ = 0;
  std::unique_ptr<Store> entries_ = std::make_unique<Store>();
  std::unique_ptr<Store> imaginary_ = std::make_unique<Store>();
};

}  // namespace

bool is_nested(string_view source) {
  Statement text(source);
  text.take_assignment();
  const Call call = text.take_constructor();
  const char close = text.closer();
  if (starts_with_complex(text.rest)) return false;
  if (close == 0)
    return call.name == "Mat" && text.rest.find('\n') >= text.rest.find(')') &&
           is_numeric(text.take_entry());
  text.rest.remove_prefix(1);
  text.skip(true);
  if (close == '}' || text.starts_row()) return true;
  // A header such as [m],[kg], R's [,1] and a title in parentheses belong to a table.
  const string_view rest = text.rest;
  const std::string first = text.take_entry();
  if (close == ')') return is_numeric(first) && text.rest.starts_with(',');
  return rest.empty() || rest.find_first_of("\"'];") == 0 ||
         (!first.empty() && (look_of(first) != Look::name ||
                             (is_imaginary_unit(first) && !text.rest.starts_with(']'))));
}

Exacts read_nested(const Source& source, const ReadOptions& options) {
  return ListReader(source, options).read();
}

}  // namespace sunzi::detail
