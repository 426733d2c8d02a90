// Reads a table: finds where its numbers are, reports what lies around them, and parses them.
#include "io/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "exact/matrix.hpp"
#include "exact/scanner.hpp"
#include "io/cells.hpp"
#include "io/dialect.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

bool starts_comment(string_view text) {
  if (text.starts_with('#')) return !is_missing_value(text);
  return text.starts_with('%') || text.starts_with("//");
}

/// Without a comment at its end, which needs a blank on both sides of the '#'.
string_view without_comment(string_view line) {
  const size_t mark = line.find("# ");
  if (mark == string_view::npos || mark == 0 || leading_blank(line.substr(mark - 1)) == 0)
    return line;
  return std::ranges::count(line.substr(0, mark), '"') % 2 == 0 ? line.substr(0, mark - 1) : line;
}

size_t count_looks(std::span<const Cell> cells, Look look) {
  return static_cast<size_t>(
      std::ranges::count_if(cells, [&](const Cell& cell) { return look_of(cell.text) == look; }));
}

class TableReader {
 public:
  TableReader(const Source& source, const ReadOptions& options, TableLayout& layout)
      : source_(source), options_(options), layout_(layout), delimiter_(options.delimiter) {
    if (options.decimal && *options.decimal != '.' && *options.decimal != ',') {
      throw std::invalid_argument("the decimal mark must be . or ,");
    }
  }

  RationalMatrix read() {
    const Skipped skipped = find_lines(false);
    note_count(skipped.comments, "comment");
    note_count(skipped.blank_rows, "blank row");
    if (rows_.empty()) source_.refuse("holds no numbers; expected a table or a Matrix Market file");
    if (!delimiter_) {
      // A decimal comma can only be the delimiter too if cells are quoted.
      const bool commas = options_.decimal != ',' || source_.text.find('"') != string_view::npos;
      delimiter_ = detect_delimiter(source_, rows_, commas);
    }
    skip_heading();
    find_labels();
    if (*delimiter_ != ' ' && trimmed(rows_.front()).ends_with(*delimiter_)) {
      skipped_.emplace_back("the empty last column");
    }
    layout_.delimiter = *delimiter_;
    layout_.decimal = options_.decimal;
    layout_.width = cells_of(rows_.front()).size();
    layout_.first_line = source_.line_of(rows_.front());
    settle_decimal();
    RationalMatrix matrix = parse();
    report();
    return matrix;
  }

  RationalMatrix read_more() {
    delimiter_ = layout_.delimiter;
    const Skipped skipped = find_lines(true);
    layout_.later_comments += skipped.comments;
    layout_.later_blank_rows += skipped.blank_rows;
    if (rows_.empty()) return {};
    settle_decimal();
    return parse();
  }

 private:
  struct Skipped {
    size_t comments = 0;
    size_t blank_rows = 0;
  };

  void settle_decimal() {
    if (!layout_.decimal)
      layout_.decimal = detect_decimal(source_, rows_, *delimiter_, layout_.first);
    decimal_ = layout_.decimal.value_or('.');
  }

  [[nodiscard]] std::vector<Cell> cells_of(string_view line) const {
    if (line.size() > 1'000'000) {
      const auto count = static_cast<size_t>(std::ranges::count(line, *delimiter_));
      require_memory(static_cast<double>(count * (2 * sizeof(Cell) + sizeof(Packed))),
                     source_.name);
    }
    std::vector<Cell> cells;
    split_cells(line, *delimiter_, cells);
    return cells;
  }

  Skipped find_lines(bool continued) {
    string_view rest = source_.text;
    Skipped skipped;
    size_t& blank = layout_.last_blank_rows;
    while (const auto line = next_line(rest)) {
      const string_view text = trimmed(*line);
      if (text.find_first_not_of(",;\t\" ") == string_view::npos) {
        ++blank;
      } else if (starts_comment(text) || text.starts_with("```")) {
        ++skipped.comments;
      } else if (!continued && rows_.empty() && line->starts_with("sep=") &&
                 line->size() == 5) {  // Excel's hint
        delimiter_ = delimiter_.value_or(line->back());
      } else {
        if (continued || !rows_.empty()) skipped.blank_rows += blank;
        blank = 0;
        if (rows_.size() == rows_.capacity())
          require_memory(2.0 * static_cast<double>(rows_.size() * sizeof(string_view)),
                         source_.name);
        rows_.push_back((source_.marks & hash_marks) != 0 ? without_comment(*line) : *line);
        if (rows_.back().size() < line->size()) ++skipped.comments;
      }
    }
    return skipped;
  }

  void note_count(size_t count, string_view what) {
    if (count > 0) skipped_.push_back(fmt::format("{} {}{}", count, what, count > 1 ? "s" : ""));
  }

  /// Titles, and then at most one header, which is kept.
  void skip_heading() {
    if (options_.header == false) return;
    const std::vector<Cell> last = cells_of(rows_.back());
    const bool labelled = !last.empty() && look_of(last[0].text) == Look::name;
    size_t top = 0;
    bool has_header = false;
    for (; top + 1 < rows_.size(); ++top) {
      const std::vector<Cell> cells = cells_of(rows_[top]);
      const size_t names = count_looks(cells, Look::name);
      const size_t numbers = count_looks(cells, Look::number);
      const bool words = names > 0 && numbers == 0;
      // "Results for 2024" is a title, unless it could be a row with mistakes in it.
      const bool title = names > 0 && names >= numbers && cells.size() != last.size() &&
                         !labelled && look_of(cells[0].text) == Look::name;
      if (!words && !title && (options_.header != true || has_header)) break;
      header_ = cells;
      has_header =
          !(words || title) || (words && cells.size() >= last.size() - (last.size() > 2 ? 1 : 0));
      if (top < 3) {
        skipped_.push_back(fmt::format("the {} in line {}", has_header ? "header" : "title",
                                       source_.line_of(rows_[top])));
      }
    }
    if (top > 3) note_count(top - 3, "more heading line");
    if (!has_header) header_.clear();
    if (options_.header == true && !has_header) source_.refuse("has no rows below the header");
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(top));
  }

  template <class Test>
  [[nodiscard]] size_t count_first_cells(const Test& test) const {
    // Stops at the first that fails, which in a plain table is the first of all.
    return static_cast<size_t>(std::ranges::find_if_not(rows_,
                                                        [&](string_view row) {
                                                          const std::vector<Cell> cells =
                                                              cells_of(row);
                                                          return cells.size() > 1 && test(cells);
                                                        }) -
                               rows_.begin());
  }

  /// Sets the layout's first column to 1 if the first column holds labels or nothing.
  void find_labels() {
    using Cells = const std::vector<Cell>&;
    const auto all = [&](const auto& test) { return count_first_cells(test) == rows_.size(); };
    const size_t width = cells_of(rows_.front()).size();
    if (width < 2) return;
    bool named = false;
    const bool no_numbers = all([&](Cells cells) {
      named = named || look_of(cells[0].text) == Look::name;
      return look_of(cells[0].text) != Look::number;
    });
    // One row that starts with a word may be a mistake, unless a header is above it.
    const bool several = rows_.size() > 1 || !header_.empty();
    const bool names = no_numbers && named && several && options_.header != false;
    const bool margin = several && all([](Cells cells) { return cells[0].text.empty(); });
    // pandas and R leave the corner above their row numbers empty, or leave it out.
    const bool corner =
        !header_.empty() && (header_[0].text.empty() || header_[0].text == "Unnamed: 0");
    bool short_header = !names && !header_.empty() && header_.size() + 1 == width;
    if (short_header && options_.header != true &&
        !all([](Cells cells) { return cells[0].quoted && !cells[1].quoted; })) {
      short_header = false;
      size_t next = cells_of(rows_.front())[0].text == "0" ? 0 : 1;
      if (rows_.size() > 1 &&
          all([&](Cells cells) { return cells[0].text == std::to_string(next++); })) {
        source_.refuse(rows_.front(),
                       "the first column may number the rows; give --header to skip it, "
                       "or start the line above with # to keep it");
      }
    }
    if (names || margin || corner || short_header) {
      layout_.first = 1;
      skipped_.emplace_back(margin ? "the empty first column" : "the labels in the first column");
    }
  }

  void parse_cell(string_view text, size_t column, bool first_row, Packer& packer,
                  Packed& value) const {
    try {
      if (decimal_ == '.' && try_parse_number(text, packer, value)) return;
      if (text.empty()) {
        throw std::invalid_argument(
            first_row && column == 0
                ? "the cell is empty; write 0, or give --header if this row is one"
                : "the cell is empty; write 0 for zero");
      }
      if (const auto plain = without_separators(text, decimal_);
          plain && try_parse_number(*plain, packer, value))
        return;
      if (is_missing_value(text)) {
        throw std::invalid_argument(quoted(text) +
                                    " is not a finite number; every entry needs one");
      }
      if (look_of(text) == Look::number) {
        throw std::invalid_argument(
            fmt::format("{} does not fit the decimal mark '{}' of this file; "
                        "use one mark throughout, or give --decimal",
                        quoted(text), decimal_));
      }
      value = parse_number(text, packer);
    } catch (const std::invalid_argument& error) {
      source_.refuse(text, fmt::format("column {}: {}", column + 1, error.what()));
    }
  }

  [[nodiscard]] RationalMatrix parse() const {
    const size_t width = layout_.width;
    const size_t first = layout_.first;
    if (width <= first) source_.refuse(rows_.front(), "this row has no numbers");
    if (*delimiter_ != ' ' && header_.size() > width && width > 1) {
      source_.refuse(rows_.front(),
                     fmt::format("the header has {} cells, and this row has {}; write 0 "
                                 "in empty cells",
                                 header_.size(), width));
    }
    const size_t columns = width - first;
    // A ragged file may promise far more cells than it has characters.
    const size_t rows = std::min(rows_.size(), source_.text.size() / width + 1);
    const size_t characters = source_.text.size();
    // Short numbers take no words.
    const size_t words = characters > 20 * rows * columns ? characters / 16 + rows * columns : 0;
    require_memory(static_cast<double>(rows * columns * sizeof(Packed) + words * sizeof(Word)),
                   source_.name);
    std::unique_ptr<Store> store = store_for(rows, columns);
    store->arena.expect(words);
    const double work = tuning::text_entry_work * static_cast<double>(rows * columns);
    const size_t run = ceil_div(tuning::parsed_run, columns);
    parallel_for(ceil_div(rows, run), work, [&](size_t task) {
      Packer packer(store->arena, std::min(words / rows * run, tuning::packer_run_words));
      const size_t end = std::min(rows, (task + 1) * run);
      DecimalScanner scanner({rows_[task * run].begin(), rows_[end - 1].end()}, packer);
      std::vector<Cell> cells;
      for (size_t i = task * run; i < end; ++i) {
        const std::span values = store->entries().subspan(i * columns, columns);
        if (!scan_row(rows_[i], values, scanner)) parse_row(i, values, cells, packer);
      }
    });
    return matrix_of(rows, columns, std::move(store));
  }

  /// The short way for a plain row.
  bool scan_row(string_view line, std::span<Packed> values, DecimalScanner& scanner) const {
    if (decimal_ != '.' || string_view(",;|\t ").find(*delimiter_) == string_view::npos)
      return false;
    if (layout_.first > 0) {  // a label with no quote ends at the first delimiter
      const size_t end = line.find(*delimiter_);
      if (end == string_view::npos || *delimiter_ == ' ' ||
          line.substr(0, end).find_first_of("\"'") != string_view::npos)
        return false;
      line.remove_prefix(end + 1);
    }
    return scanner.scan_row(line, *delimiter_, values);
  }

  void parse_row(size_t i, std::span<Packed> values, std::vector<Cell>& cells,
                 Packer& packer) const {
    const size_t width = layout_.width;
    const size_t first = layout_.first;
    split_cells(rows_[i], *delimiter_, cells);
    for (size_t j = first; j < std::min(width, cells.size()); ++j)
      parse_cell(cells[j].text, j, i == 0 && source_.first_line == 1, packer, values[j - first]);
    if (cells.size() != width) refuse_width(i, cells, width);
  }

  [[noreturn]] void refuse_width(size_t row, const std::vector<Cell>& cells, size_t width) const {
    const string_view place =
        cells.size() > width ? cells[width].text : rows_[row].substr(rows_[row].size());
    source_.refuse(place,
                   fmt::format("this row has {} cells, and the row in line {} has {}; write 0 in "
                               "empty cells, or check the delimiter (--delimiter)",
                               cells.size(), layout_.first_line, width));
  }

  void report() const {
    if (!options_.notify) return;
    if (!skipped_.empty()) {
      options_.notify(fmt::format("{}: skipped {}", source_.name, fmt::join(skipped_, ", ")));
    }
    // pandas numbers its columns 0, 1, 2, … when they have no names.
    const std::vector<Cell> top = cells_of(rows_.front());
    size_t next = 0;
    if (!options_.header && header_.empty() && top.size() > 2 &&
        std::ranges::all_of(
            top, [&](const Cell& cell) { return cell.text == std::to_string(next++); }) &&
        rows_.back().find(decimal_) != string_view::npos) {
      options_.notify(source_.name +
                      ": read the first row as numbers; give --header if it is a header");
    }
  }

  const Source& source_;
  const ReadOptions& options_;
  TableLayout& layout_;
  std::optional<char> delimiter_;
  char decimal_ = '.';
  std::vector<string_view> rows_;
  std::vector<Cell> header_;
  std::vector<std::string> skipped_;
};

}  // namespace

RationalMatrix read_table(const Source& source, const ReadOptions& options, TableLayout& layout) {
  return TableReader(source, options, layout).read();
}

RationalMatrix read_more_rows(const Source& source, TableLayout& layout) {
  return TableReader(source, {}, layout).read_more();
}

void report_later_rows(const std::string& name, const TableLayout& layout,
                       const ReadOptions& options) {
  if (!options.notify || layout.later_comments + layout.later_blank_rows == 0) return;
  options.notify(fmt::format("{}: further on, skipped comments: {}, blank rows: {}", name,
                             layout.later_comments, layout.later_blank_rows));
}

}  // namespace sunzi::detail
