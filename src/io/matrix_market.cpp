// Reads Matrix Market files: a banner, comments, a size line, and one entry to a line.
#include <fmt/core.h>

#include <charconv>
#include <stdexcept>
#include <vector>

#include "convert/decimal.hpp"
#include "exact/scanner.hpp"
#include "io/looks.hpp"
#include "io/readers.hpp"
#include "io/scattered.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

enum class Field { real, integer, pattern, complex };
enum class Symmetry { general, symmetric, skew, hermitian };

/// The banner's line after the word MatrixMarket. Blank lines and comments may come before it.
std::optional<string_view> find_banner(string_view& rest) {
  while (const auto line = next_line(rest)) {
    // Found after stray characters too: as a table, a coordinate file would read without an error.
    constexpr string_view mark = "%matrixmarket";
    const size_t start = lower_case(line->substr(0, 200)).find(mark);
    if (start != npos) return line->substr(start + mark.size());
    // With spaces in the name or no % before it, the next words must show that it is no comment.
    if (const size_t name = lower_case(line->substr(0, 200)).find("market"); name != npos) {
      std::string before = lower_case(line->substr(0, name));
      std::erase_if(before, [](char c) { return !is_ascii_letter(c); });
      string_view words = line->substr(name + 6);
      if (before == "matrix" && is_among(lower_case(next_word(words)), "matrix vector") &&
          is_among(lower_case(next_word(words)), "array coordinate"))
        return line->substr(name + 6);
    }
    const string_view text = trimmed(*line);
    if (!text.empty() && !text.starts_with('%') && !text.starts_with('#')) break;
  }
  return std::nullopt;
}

class MarketReader {
 public:
  explicit MarketReader(const Source& source) : source_(source), rest_(source.text) {}

  Exacts read() {
    read_banner(find_banner(rest_).value());
    if (!next_entry()) source_.refuse("ends before the line that gives the size");
    const string_view size_line = line_;
    const size_t rows = take_count("the number of rows");
    const size_t columns = vector_ ? 1 : take_count("the number of columns");
    if (symmetry_ != Symmetry::general && rows != columns) {
      source_.refuse(size_line,
                     fmt::format("a symmetric matrix must be square, not {}x{}", rows, columns));
    }
    const size_t listed = coordinate_ ? take_count("the number of entries") : 0;
    end_line();
    // Checked before the matrix is allocated. An entry takes two characters or more.
    const double cells = static_cast<double>(rows) *
                         (static_cast<double>(columns) - (symmetry_ == Symmetry::general ? 0 : 1));
    if ((coordinate_ ? static_cast<double>(listed) : cells / 2) >
        static_cast<double>(rest_.size()) + 1000) {
      source_.refuse(size_line, "this line declares far more entries than the file has");
    }
    try {
      matrix_ = Scattered(rows, columns, field_ == Field::complex ? 2 : 1);
    } catch (const std::length_error& error) {
      source_.refuse(size_line, error.what());
    }

    if (coordinate_) {
      read_coordinates(listed);
    } else {
      read_array();
    }
    if (next_entry()) {
      source_.refuse(line_,
                     fmt::format("more entries than the {} that the size line declares", read_));
    }
    return matrix_.take();
  }

 private:
  /// The position of the word among the choices, in any letter case.
  size_t choose(string_view word, std::initializer_list<string_view> choices,
                string_view expected) {
    const auto* const found = std::ranges::find(choices, lower_case(word));
    if (found == choices.end()) {
      source_.refuse(word,
                     fmt::format("the banner has {} where it needs {}", quoted(word), expected));
    }
    return static_cast<size_t>(found - choices.begin());
  }

  void read_banner(string_view words) {
    vector_ = choose(next_word(words), {"matrix", "vector"}, "matrix or vector") == 1;
    coordinate_ = choose(next_word(words), {"array", "coordinate"}, "array or coordinate") == 1;
    const string_view field = next_word(words);
    if (field.starts_with("sunzi-") && field != fractions_field && field != complex_fractions_field)
      source_.refuse(field, "this file needs a later release of Sunzi");
    const size_t kind = choose(field,
                               {"real", "double", fractions_field, "integer", "unsigned-integer",
                                "pattern", "complex", complex_fractions_field},
                               "real, integer, complex or pattern");
    field_ = kind < 3    ? Field::real
             : kind < 5  ? Field::integer
             : kind == 5 ? Field::pattern
                         : Field::complex;
    if (field_ == Field::pattern && !coordinate_) {
      source_.refuse(field, "a pattern needs the coordinate form");
    }
    if (const string_view word = next_word(words); !word.empty()) {
      const size_t choice = choose(word, {"general", "symmetric", "skew-symmetric", "hermitian"},
                                   "general, symmetric, skew-symmetric or hermitian");
      symmetry_ = static_cast<Symmetry>(choice);
    }
  }

  /// Moves to the next line that is neither blank nor a comment.
  bool next_entry() {
    while (const auto line = next_line(rest_)) {
      line_ = trimmed(*line);
      if (!line_.empty() && !line_.starts_with('%')) return true;
    }
    return false;
  }

  void start_entry(size_t declared) {
    if (!next_entry()) {
      source_.refuse(rest_, fmt::format("the file ends after {} of the {} entries that it declares",
                                        read_, declared));
    }
    ++read_;
  }

  void end_line() {
    const string_view extra = next_word(line_);
    if (!extra.empty() && !extra.starts_with('%')) {
      source_.refuse(extra, fmt::format("{} is one number too many for this line", quoted(extra)));
    }
  }

  size_t take_count(string_view what) {
    word_ = next_word(line_);
    size_t value = 0;
    const auto [end, error] =
        std::from_chars(word_.begin() + (word_.starts_with('+') ? 1 : 0), word_.end(), value);
    if (error != std::errc() || end != word_.end()) {
      source_.refuse(word_, fmt::format("expected {}, a whole number, and found {}", what,
                                        word_.empty() ? "nothing" : quoted(word_)));
    }
    return value;
  }

  size_t take_index(string_view what, size_t size) {
    const size_t index = take_count(what);
    if (index < 1 || index > size) {
      source_.refuse(word_, fmt::format("{} is {}, which is not from 1 to {}", what, index, size));
    }
    return index - 1;
  }

  Packed take_value(size_t part) {
    if (field_ == Field::pattern) return packed_integer(1);
    word_ = next_word(line_);
    if (word_.empty())
      source_.refuse(word_, part == 0
                                ? "the entry has no value"
                                : "the entry has no imaginary part, and the banner says complex");
    try {
      Packed value{};
      if (!try_parse_number(word_, matrix_.packer(part), value))
        throw std::invalid_argument(why_no_number(word_));
      if (field_ == Field::integer && (value.exponent < 0 || value.form() == general_form) &&
          to_mpq(unpacked(value)).get_den() != 1) {
        throw std::invalid_argument(quoted(word_) + " is not whole, and the banner says integer");
      }
      return value;
    } catch (const std::invalid_argument& error) {
      source_.refuse(word_, error.what());
    }
  }

  /// Takes the value from the line.
  void add(size_t row, size_t column) {
    for (size_t part = 0; part < matrix_.parts(); ++part) {
      const Packed value = take_value(part);
      const bool opposite =
          symmetry_ == Symmetry::skew || (symmetry_ == Symmetry::hermitian && part == 1);
      if (opposite && row == column && !value.zero()) {
        source_.refuse(word_, symmetry_ == Symmetry::skew
                                  ? "a skew-symmetric matrix has zeros on its diagonal"
                                  : "a Hermitian matrix has real numbers on its diagonal");
      }
      matrix_.add(row, column, value, symmetry_ == Symmetry::general ? 0 : opposite ? -1 : 1, part);
    }
  }

  void read_array() {
    const size_t n = matrix_.rows();
    const size_t below = symmetry_ == Symmetry::skew ? 1 : 0;
    const size_t declared =
        symmetry_ == Symmetry::general ? n * matrix_.columns() : n * (n + 1) / 2 - below * n;
    for (size_t column = 0; read_ < declared; ++column) {
      for (size_t row = symmetry_ == Symmetry::general ? 0 : column + below; row < n; ++row) {
        start_entry(declared);
        add(row, column);
        end_line();
      }
    }
  }

  void read_coordinates(size_t declared) {
    const size_t n = matrix_.rows();
    std::vector<bool> given(symmetry_ == Symmetry::general ? 0 : n * n);
    while (read_ < declared) {
      start_entry(declared);
      const string_view line = line_;
      const size_t row = take_index("the row", n);
      const size_t column = vector_ ? 0 : take_index("the column", matrix_.columns());
      add(row, column);
      end_line();
      if (symmetry_ != Symmetry::general && row != column) {
        if (given[column * n + row]) {
          source_.refuse(line,
                         "this entry's mirror image is listed too; list one triangle, or write "
                         "general in the banner");
        }
        given[row * n + column] = true;
      }
    }
  }

  const Source& source_;
  string_view rest_;
  string_view line_;  // what is left of the current line
  string_view word_;  // the last word taken from it
  size_t read_ = 0;
  bool vector_ = false;
  bool coordinate_ = false;
  Field field_ = Field::real;
  Symmetry symmetry_ = Symmetry::general;
  Scattered matrix_{0, 0};
};

}  // namespace

bool is_matrix_market(string_view text) { return find_banner(text).has_value(); }

Exacts read_matrix_market(const Source& source) { return MarketReader(source).read(); }

}  // namespace sunzi::detail
