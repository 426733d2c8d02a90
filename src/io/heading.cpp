#include "io/heading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "convert/decimal.hpp"
#include "io/looks.hpp"
#include "io/spellings.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;
using Cells = std::span<const Cell>;

bool may_be_constant(const Cell& cell) { return is_among(cell.text, "e E i I true"); }

struct Looks {
  explicit Looks(Cells cells) {
    for (const Cell& cell : cells) {
      const Look look = look_of(cell.text);
      numbers += look == Look::number ? 1U : 0U;
      values += look == Look::value ? 1U : 0U;
      mistakes += look == Look::mistake ? 1U : 0U;
      names += look == Look::name ? 1U : 0U;
      constants += may_be_constant(cell) ? 1U : 0U;
    }
  }
  size_t numbers = 0;
  size_t values = 0;
  size_t mistakes = 0;
  size_t names = 0;
  size_t constants = 0;  ///< among the names
};

bool are_years(Cells cells) {
  size_t last = 1899;
  return !cells.empty() && std::ranges::all_of(cells, [&](const Cell& cell) {
    const size_t year = count_of(cell.text).value_or(0);
    return year > std::exchange(last, year) && year <= 2100;
  });
}

class HeadingReader {
 public:
  HeadingReader(const Source& source, const ReadOptions& options, Lines& lines)
      : source_(source),
        options_(options),
        lines_(lines),
        rows_(lines.rows),
        delimiter_(lines.delimiter.value()) {}

  Heading read() {
    const size_t width = count_cells(rows_.back(), delimiter_);
    const bool looks = !lines_.headed && options_.header != false;
    // A table whose labels all start with # has no row yet, but for its header.
    const bool bare = looks && width > 1 && Looks(cells_of(rows_.back())).numbers == 0;
    if (bare || (looks && rows_.size() == 1 && has_corner(rows_.back())))
      restore_rows(source_, lines_, {.first = 1, .indexed = has_corner(rows_.back())}, width,
                   rows_.back().data());
    if (looks) skip_titles_and_header();
    find_labels();
    restore_rows(source_, lines_, heading_, width,
                 header_.empty() ? source_.text.data() : header_.front().text.data());
    if (looks && !options_.header && header_.empty()) doubt_first_row();
    return std::move(heading_);
  }

 private:
  [[nodiscard]] std::vector<Cell> cells_of(string_view line) const {
    return leading_cells(line, delimiter_);
  }
  [[nodiscard]] Cell first_cell(string_view line) const {
    return CellCursor(line, delimiter_).next().value();
  }
  [[nodiscard]] bool has_corner(string_view line) const { return first_cell(line).text.empty(); }

  template <class Test>
  [[nodiscard]] bool all_first_cells(size_t top, const Test& test) const {
    return std::all_of(rows_.begin() + static_cast<std::ptrdiff_t>(top), rows_.end(),
                       [&](string_view row) { return test(first_cell(row)); });
  }

  [[nodiscard]] bool is_numbered_from(size_t top, size_t first) const {
    return rows_.size() > top + 1 &&
           all_first_cells(top, [&](const Cell& cell) { return count_of(cell.text) == first++; });
  }

  /// Whether a line with names may be a row whose entries are no plain numbers.
  [[nodiscard]] bool may_be_row(string_view line, Cells cells, const Looks& looks,
                                bool labelled) const {
    if (looks.values > looks.names - looks.constants) return true;
    if (delimiter_ == ' ' && look_of(trimmed(line)) == Look::value) return true;
    if (cells.size() == 1) {  // O5 and l0 are mistyped numbers
      const string_view text = cells[0].text;
      if (text.find_first_of("OolI") == 0 && is_digits(text.substr(1))) return true;
      return labelled && !header_.empty() && delimiter_ != ' ' &&
             line.find(delimiter_) != npos;  // its cells are empty
    }
    const Looks rest(cells.subspan(1));
    return labelled && !cells[0].text.empty() && rest.names + rest.mistakes == 0 && rest.values > 0;
  }

  /// pandas leaves the corner empty, and numbers the columns that have no names. Any other row that
  /// starts with an empty cell may lack an entry.
  [[nodiscard]] bool is_header_of_numbers(size_t top, Cells cells, bool labelled) const {
    const auto named =
        std::ranges::find_if(cells, [](const Cell& cell) { return !cell.text.empty(); });
    if (named == cells.begin() ||
        !all_first_cells(top + 1, [](const Cell& cell) { return !cell.text.empty(); }))
      return false;
    return labelled || counts_up({named, cells.end()}, 0) || is_numbered_from(top + 1, 0) ||
           Looks(cells).names > 0;
  }

  /// Titles, and then at most one header, which is kept.
  void skip_titles_and_header() {
    const size_t width = count_cells(rows_.back(), delimiter_);
    const bool labelled = look_of(first_cell(rows_.back()).text) == Look::name;
    size_t top = 0;
    for (; top + 1 < rows_.size(); ++top) {
      const string_view line = rows_[top];
      const std::vector<Cell> cells = cells_of(line);
      const Looks looks(cells);
      const bool named =
          looks.names > 0 && !may_be_row(line, cells, looks, labelled || heading_.indexed);
      const size_t size = named ? count_cells(line, delimiter_) : 0;
      const bool words = named && looks.numbers == 0;
      // "Results for 2024" is a title, unless it could be a row with mistakes in it.
      const bool title = named && looks.names >= looks.numbers && size != width && !labelled &&
                         look_of(cells[0].text) == Look::name;
      const bool told = !words && !title && header_.empty() &&
                        (options_.header == true || is_header_of_numbers(top, cells, labelled));
      if (!words && !title && !told) break;
      const bool is_header = told || (words && (size + (width > 2 ? 1 : 0) >= width ||
                                                (size + 1 == width && cells[0].quoted)));
      header_ = is_header ? cells : std::vector<Cell>();
      heading_.header_cells = is_header ? count_cells(line, delimiter_) : 0;
      heading_.indexed =
          is_header && !cells.empty() && (cells[0].text.empty() || cells[0].text == "Unnamed: 0");
      heading_.title =
          cells.size() == 1 && line.end() + 1 == rows_[top + 1].begin() ? line : string_view();
      if (top < 3)
        lines_.notes.push_back(fmt::format("the {} in line {}", is_header ? "header" : "title",
                                           source_.line_of(line)));
    }
    if (top > 3)
      lines_.notes.push_back(fmt::format("{} more heading line{}", top - 3, top > 4 ? "s" : ""));
    if (options_.header == true && header_.empty()) source_.refuse("has no rows below the header");
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(top));
  }

  /// A first column of names, some of which may be missing, with no amount or expression among
  /// them.
  [[nodiscard]] bool has_names() const {
    bool named = false;
    const auto is_label = [&](const Cell& cell) {
      const Look look = look_of(cell.text);
      named = named || (look == Look::name && !may_be_constant(cell));
      return look != Look::number &&
             (look != Look::value || cell.text.find_first_of(decimal_digits) == npos);
    };
    const auto is_name = [](const Cell& cell) { return look_of(cell.text) == Look::name; };
    return all_first_cells(0, is_label) && (named || all_first_cells(0, is_name));
  }

  /// R leaves out the corner above its row names, and quotes those. A title may have as many words.
  [[nodiscard]] bool has_row_names(size_t width) const {
    if (header_.empty() || heading_.header_cells + 1 != width ||
        is_among(header_.back().text, "= :"))
      return false;
    const auto quoted_alone = [&](string_view row) {
      const std::vector<Cell> cells = cells_of(row);
      return cells.size() > 1 && cells[0].quoted && !cells[1].quoted;
    };
    if (options_.header == true || std::ranges::all_of(rows_, quoted_alone)) return true;
    const auto is_short = [](const Cell& cell) {
      return cell.text.size() <= 1 || is_digit(cell.text.back());
    };
    std::set<size_t> seen;
    const auto is_new = [&](const Cell& cell) {
      const auto number = count_of(cell.text);
      return number && seen.insert(*number).second;
    };
    if (is_numbered_from(0, 0) || is_numbered_from(0, 1) ||
        ((delimiter_ != ' ' || std::ranges::all_of(header_, is_short)) &&
         all_first_cells(0, is_new))) {
      source_.refuse(rows_.front(),
                     fmt::format("the first column may number the rows; give {} to skip it, or "
                                 "start the line above with # to keep it",
                                 header_option(source_)));
    }
    return false;
  }

  void find_labels() {
    const size_t width = count_cells(rows_.front(), delimiter_);
    if (width < 2 && !heading_.indexed && !lines_.numbered) return;
    // One row that starts with a word may be a mistake, unless a header is above it.
    const bool several = rows_.size() > 1 || !header_.empty();
    const bool margin =
        several && all_first_cells(0, [](const Cell& cell) { return cell.text.empty(); });
    const auto is_corner = [](const Cell& cell) {
      return cell.text.empty() || cell.text.starts_with("Unnamed: ");
    };
    if (heading_.indexed) {
      heading_.first =
          static_cast<size_t>(std::ranges::find_if_not(header_, is_corner) - header_.begin());
      if (heading_.first >= header_.size()) heading_.first = 1;
    } else if (margin || lines_.numbered || (several && options_.header != false && has_names()) ||
               has_row_names(width)) {
      heading_.first = 1;
    }
    if (heading_.first == 0) return;
    const Cell last = first_cell(rows_.back());
    if (rows_.size() > 2 && is_among(lower_case(last.text), "total totals sum summe gesamt"))
      heading_.warning =
          fmt::format("read the last row, {}, as part of the matrix; delete it if it is none",
                      detail::quoted(last.text));
    if (delimiter_ == ' ' && !options_.delimiter) doubt_numbered_labels(width);
    lines_.notes.push_back(margin ? "the empty first column"
                           : heading_.first > 1
                               ? fmt::format("the labels in the first {} columns", heading_.first)
                               : "the labels in the first column");
  }

  /// Among spaces, the label "Row 1" is two cells.
  void doubt_numbered_labels(size_t width) {
    const Cell word = first_cell(rows_.front());
    const auto counts_from = [&](size_t next) {
      return std::ranges::all_of(rows_, [&](string_view row) {
        const std::vector<Cell> cells = cells_of(row.substr(0, 100));
        return cells.size() > 2 && cells[0].text == word.text && count_of(cells[1].text) == next++;
      });
    };
    if (rows_.size() < 2 || word.quoted || heading_.header_cells >= width ||
        (!counts_from(0) && !counts_from(1)))
      return;
    if (lower_case(word.text) == "row")
      source_.refuse(rows_.front(),
                     "the number after this word may be part of a label; put each label in quotes, "
                     "or give --delimiter space to keep it");
    heading_.warning =
        "read the number after each label as an entry; put the labels in quotes if it is part of "
        "them";
  }

  /// A first row of numbers that may be a header or a size.
  void doubt_first_row() {
    const std::vector<Cell> all = cells_of(rows_.front());
    if (rows_.size() < 2 || all.size() <= heading_.first) return;
    const Cells top = Cells(all).subspan(heading_.first);
    const std::vector<Cell> second = cells_of(rows_[1]);
    const bool years = are_years(top) &&
                       !are_years(Cells(second).subspan(std::min(heading_.first, second.size())));
    if (years && heading_.first > 0 && !all[0].text.empty()) {
      source_.refuse(rows_.front(), fmt::format("this row may be a header of years; give {} to "
                                                "skip it, or put a header above it to keep it",
                                                header_option(source_)));
    }
    // Permutations and unit vectors start with 0, 1 too.
    const auto is_unit = [](string_view row) {
      return row.find_first_of("23456789.") == npos && row.find("10") == npos &&
             row.find("11") == npos;
    };
    const bool numbered =
        counts_up(top, 0) && (top.size() > 2 || !std::ranges::all_of(rows_, is_unit));
    const bool size = rows_.size() > 2 && all.size() == 2 &&
                      count_of(all[0].text) == rows_.size() - 1 && all[1].text == "2" &&
                      delimiter_ == ' ';
    if (numbered || size || (years && top.size() > 1))
      heading_.warning = fmt::format("read the first row as numbers; give {} if it is a header",
                                     header_option(source_));
  }

  const Source& source_;
  const ReadOptions& options_;
  Lines& lines_;
  std::vector<string_view>& rows_;
  char delimiter_;
  std::vector<Cell> header_;
  Heading heading_;
};

}  // namespace

Heading take_heading(const Source& source, const ReadOptions& options, Lines& lines) {
  return HeadingReader(source, options, lines).read();
}

void restore_rows(const Source& source, Lines& lines, const Heading& heading, size_t width,
                  const char* top) {
  const char delimiter = lines.delimiter.value();
  const char* const first_row =
      lines.rows.empty() || top != source.text.data() ? top : lines.rows.front().data();
  const auto is_comment = [&](string_view line) {
    const std::vector<Cell> cells = leading_cells(line, delimiter);
    if (line.data() < top || cells.size() < 2 || width < 2) return true;
    const string_view label = cells[0].text;
    // A label that has spaces among spaces has more cells.
    const Looks rest(Cells(cells).last(std::min(cells.size() - 1, width - 1)));
    const size_t size = count_cells(line, delimiter);
    if (rest.numbers == 0 || rest.names > 0 ||
        (size != width && (delimiter != ' ' || size < width)))
      return true;
    if (heading.first == 0) {  // an error value in some other language, or a column too narrow
      const bool capitals =
          label.starts_with('#') && label.size() > 2 && std::ranges::none_of(label, [](char c) {
            return (c >= 'a' && c <= 'z') || c == ' ' || is_digit(c);
          });
      return !capitals || size != width || delimiter == ' ';
    }
    // % growth is a label, and % 1 the start of a row that was put aside.
    const bool share = label.starts_with('%') && !is_numeric(trimmed(label.substr(1)));
    if (!share && label.starts_with('%') && !heading.indexed) return true;
    const bool plain =
        share || label.starts_with("# of ") || (label.size() > 1 && is_digits(label.substr(1)));
    if (size == width && (plain || heading.indexed) &&
        (delimiter != ' ' || line.data() > first_row))
      return false;
    if (line.data() < first_row) return true;
    source.refuse(line,
                  "this line may be a comment or a row with a label; put the label in quotes, or "
                  "delete the line");
  };
  const auto end = lines.comments.end();
  const auto restored = std::stable_partition(lines.comments.begin(), end, is_comment);
  const auto middle = lines.rows.insert(lines.rows.end(), restored, end);
  std::ranges::inplace_merge(lines.rows, middle, {}, &string_view::data);
  lines.skipped.comments -= static_cast<size_t>(end - restored);
  lines.comments.erase(restored, end);
}

bool counts_up(std::span<const Cell> cells, size_t first) {
  return !cells.empty() && std::ranges::all_of(cells, [&](const Cell& cell) {
    return cell.text == std::to_string(first++);
  });
}

std::string header_option(const Source& source) { return "--header-of " + source.as_argument(); }

}  // namespace sunzi::detail
