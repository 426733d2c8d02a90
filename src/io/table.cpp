// Reads a table: the recognisers find where its numbers are, and then every row must be nothing
// else.
#include "io/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "exact/matrix.hpp"
#include "exact/scanner.hpp"
#include "io/complex_text.hpp"
#include "io/cut_numbers.hpp"
#include "io/dialect.hpp"
#include "io/looks.hpp"
#include "io/printed.hpp"
#include "io/spellings.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// Takes rows of numbers, after any labels, and refuses all else.
class StrictReader {
 public:
  StrictReader(const Source& source, std::span<const string_view> rows, TableLayout& layout)
      : source_(source), rows_(rows), layout_(layout), first_(layout.heading.first) {
    if (!layout.decimal) layout.decimal = detect_decimal(source, rows, layout.delimiter, first_);
    decimal_ = layout.decimal.value_or('.');
  }

  [[nodiscard]] Exacts read() const {
    try {
      return read_parts();
    } catch (const ComplexCell&) {
      layout_.parts = 2;
      return read_parts();
    }
  }

 private:
  /// Ends a reading that took the table for real.
  struct ComplexCell {};

  /// One part of a run of rows.
  struct PartWriter {
    PartWriter(Store& to, size_t words, string_view text)
        : store(to), packer(to.arena, words), scanner(text, packer) {}
    Store& store;
    Packer packer;
    DecimalScanner scanner;
  };

  [[nodiscard]] Exacts read_parts() const {
    const size_t width = layout_.width;
    const size_t header = layout_.heading.header_cells;
    if (layout_.delimiter != ' ' && header > width && (width > 1 || first_ > 0)) {
      source_.refuse(
          rows_.front(),
          fmt::format("the header has {} cells, and this row has {}; write 0 in empty cells",
                      header, width));
    }
    if (width <= first_)
      source_.refuse(rows_.front(), "this row has no numbers; write 0 in empty cells");
    const size_t columns = width - first_;
    // A ragged file may promise far more cells than it has characters.
    const size_t characters = source_.text.size();
    const size_t rows = std::min(rows_.size(), characters / width + 1);
    // Short numbers take no words.
    const size_t words = characters > 20 * rows * columns ? characters / 16 + rows * columns : 0;
    require_memory(static_cast<double>(rows * columns * sizeof(Packed) + words * sizeof(Word)),
                   source_.name);
    std::array<std::unique_ptr<Store>, 2> stores;
    for (size_t p = 0; p < layout_.parts; ++p) {
      stores[p] = store_for(rows, columns);
      stores[p]->arena.expect(words / layout_.parts);
    }
    const double work = tuning::text_entry_work * static_cast<double>(rows * columns);
    const size_t run = ceil_div(tuning::parsed_run, columns);
    parallel_for(ceil_div(rows, run), work, [&](size_t task) {
      const size_t end = std::min(rows, (task + 1) * run);
      const size_t expected = std::min(words / rows * run, tuning::packer_run_words);
      const string_view text(rows_[task * run].begin(), rows_[end - 1].end());
      PartWriter real(*stores[0], expected, text);
      std::optional<PartWriter> imaginary;
      if (stores[1]) imaginary.emplace(*stores[1], expected, text);
      for (size_t i = task * run; i < end; ++i) {
        const bool scanned =
            imaginary ? scan_complex_row(i, real, *imaginary)
                      : scan_row(rows_[i], real.store.entries().subspan(i * columns, columns),
                                 real.scanner);
        if (!scanned) parse_row(i, real, imaginary ? &*imaginary : nullptr);
      }
    });
    return Exacts::of_parts(
        layout_.parts, [&](size_t p) { return matrix_of(rows, columns, std::move(stores[p])); });
  }

  /// The short way for a row as Sunzi writes it.
  bool scan_complex_row(size_t i, PartWriter& real, PartWriter& imaginary) const {
    if (decimal_ != '.' || first_ > 0) return false;
    const char* at = rows_[i].data();
    const char* const end = at + rows_[i].size();
    for (size_t e = i * layout_.width; e < (i + 1) * layout_.width; ++e) {
      if (at == end || (e > i * layout_.width && *at++ != layout_.delimiter) || at == end)
        return false;
      at = real.scanner.scan(at, real.store.entries()[e]);
      if (at == nullptr || at >= end || (*at != '+' && *at != '-')) return false;
      at = imaginary.scanner.scan(at, imaginary.store.entries()[e]);
      if (at == nullptr || at >= end || (*at != 'j' && *at != 'i')) return false;
      ++at;
    }
    return at == end;
  }

  /// The short way for a plain row.
  bool scan_row(string_view line, std::span<Packed> values, DecimalScanner& scanner) const {
    const char delimiter = layout_.delimiter;
    if (decimal_ != '.' || string_view(",;|\t ").find(delimiter) == npos) return false;
    for (size_t j = 0; j < first_; ++j) {  // a label with no quote ends at the first delimiter
      const size_t end = line.find(delimiter);
      if (end == npos || delimiter == ' ' || line.substr(0, end).find_first_of("\"'") != npos)
        return false;
      line.remove_prefix(end + 1);
    }
    return scanner.scan_row(line, delimiter, values);
  }

  bool read_cell(string_view text, size_t e, PartWriter& real, PartWriter* imaginary) const {
    if (imaginary != nullptr) imaginary->store.entries()[e] = {};
    if (try_read_number(text, decimal_, real.packer, real.store.entries()[e])) return true;
    if (imaginary == nullptr && complex_text(text, decimal_)) throw ComplexCell();
    return imaginary != nullptr &&
           try_read_complex(text, decimal_, real.packer, real.store.entries()[e], imaginary->packer,
                            imaginary->store.entries()[e]);
  }

  void parse_row(size_t i, PartWriter& real, PartWriter* imaginary) const {
    const string_view row = rows_[i];
    const size_t count = count_cells(row, layout_.delimiter);
    CellCursor cells(row, layout_.delimiter);
    for (size_t j = 0; j < std::min(layout_.width, count); ++j) {
      const string_view text = cells.next().value().text;
      try {
        if (j >= first_ &&
            !read_cell(text, i * (layout_.width - first_) + j - first_, real, imaginary))
          throw std::invalid_argument(cause(text, i));
      } catch (const std::invalid_argument& error) {
        source_.refuse(text, fmt::format("column {}: {}", j + 1, error.what()));
      }
    }
    if (count == layout_.width) return;
    source_.refuse(count > layout_.width ? cells.next().value().text : row.substr(row.size()),
                   fmt::format("this row has {} cells, and the row in line {} has {}; write 0 in "
                               "empty cells, or check the delimiter (--delimiter)",
                               count, layout_.first_line, layout_.width));
  }

  [[nodiscard]] std::string cause(string_view text, size_t row) const {
    if (look_of(text) == Look::number) {
      return fmt::format(
          "{} does not fit the decimal mark '{}' of this file; use one mark throughout, or give "
          "--decimal",
          quoted(text), decimal_);
    }
    // An amount or an expression may have spaces.
    if (layout_.delimiter == ' ' && rows_[row].size() < 100 &&
        look_of(trimmed(rows_[row])) == Look::value && look_of(text) != Look::value)
      text = trimmed(rows_[row]);
    const std::string why =
        text.empty() ? "the cell is empty; write 0 for zero" : why_no_number(text);
    const bool may_be_header = row == 0 && rows_.size() > 1 && source_.first_line == 1 &&
                               layout_.heading.header_cells == 0;
    return may_be_header
               ? fmt::format("{}. If this row is a header, give {}", why, header_option(source_))
               : why;
  }

  const Source& source_;
  std::span<const string_view> rows_;
  TableLayout& layout_;
  size_t first_;
  char decimal_;
};

Exacts read_block(const Source& source, const ReadOptions& options, Lines& lines,
                  TableLayout& layout) {
  if (lines.rows.empty())
    source.refuse("holds no numbers; expected a table or a Matrix Market file");
  const bool detected = !lines.delimiter;
  if (detected) {
    // A decimal comma can only be the delimiter too if cells are quoted.
    const bool commas = options.decimal != ',' || source.text.find('"') != npos;
    lines.delimiter = detect_delimiter(source, lines.rows, commas);
  }
  layout.delimiter = lines.delimiter.value();
  layout.heading = take_heading(source, options, lines);
  const string_view top = lines.rows.front();
  if (detected) {
    std::string doubt = doubt_cut_numbers(source, lines.rows, layout.delimiter,
                                          std::exchange(layout.heading.title, {}));
    if (!doubt.empty()) layout.heading.warning = std::move(doubt);
  }
  if (layout.delimiter != ' ' && trimmed(top).ends_with(layout.delimiter))
    lines.notes.emplace_back("the empty last column");
  layout.decimal = options.decimal;
  layout.width = count_cells(top, layout.delimiter);
  layout.first_line = source.line_of(top);
  return StrictReader(source, lines.rows, layout).read();
}

/// The blocks side by side, times their factor.
Exacts read_blocks(const Source& source, const ReadOptions& options, Lines& lines,
                   TableLayout& layout) {
  if (lines.blocks.empty() && lines.scale == 0) return read_block(source, options, lines, layout);
  const std::vector<string_view> all = std::move(lines.rows);
  lines.comments.clear();
  lines.blocks.push_back(all.size());
  std::vector<Exacts> blocks;
  std::vector<std::pair<size_t, size_t>> columns;
  auto start = all.begin();
  for (const size_t end : lines.blocks) {
    lines.rows.assign(std::exchange(start, all.begin() + static_cast<std::ptrdiff_t>(end)),
                      all.begin() + static_cast<std::ptrdiff_t>(end));
    const size_t notes = lines.notes.size();
    blocks.push_back(read_block(source, options, lines, layout));
    if (blocks.size() > 1) lines.notes.resize(notes);
    if (blocks.back().rows() != blocks.front().rows())
      source.refuse(lines.rows.front(),
                    "this block of columns has other rows than the first; paste all of the matrix");
    for (size_t j = 0; j < blocks.back().columns(); ++j) columns.emplace_back(blocks.size() - 1, j);
  }
  return Exacts::of_parts(layout.parts, [&](size_t p) {
    return packed_in_threads(blocks.front().rows(), columns.size(), tuning::gmp_entry_work,
                             [&](size_t e, Packer& packer) {
                               const auto [block, j] = columns[e % columns.size()];
                               Exact x = unpacked(part_of(blocks[block], e / columns.size(), j, p));
                               x.exponent += lines.scale;
                               return packer.pack(std::move(x));
                             });
  });
}

}  // namespace

Exacts read_table(const Source& source, const ReadOptions& options, TableLayout& layout) {
  if (options.decimal && *options.decimal != '.' && *options.decimal != ',')
    throw std::invalid_argument("the decimal mark must be . or ,");
  Skipped skipped;
  Lines lines(source, skipped, false);
  recognise_printed(source, options, lines);
  if (options.delimiter) lines.delimiter = options.delimiter;
  Exacts matrix = read_blocks(source, options, lines, layout);
  if (lines.shape && *lines.shape != std::pair(matrix.rows(), matrix.columns())) {
    source.refuse(fmt::format("declares a {}x{} matrix, and has {}x{}; save or paste all of it",
                              lines.shape->first, lines.shape->second, matrix.rows(),
                              matrix.columns()));
  }
  layout.later.last_blanks = skipped.last_blanks;
  std::vector<std::string> words = skipped.in_words();
  words.insert(words.end(), lines.notes.begin(), lines.notes.end());
  if (!words.empty()) tell(source, options, fmt::format("skipped {}", fmt::join(words, ", ")));
  if (!layout.heading.warning.empty()) tell(source, options, layout.heading.warning);
  return matrix;
}

Exacts read_more_rows(const Source& source, TableLayout& layout) {
  Lines lines(source, layout.later, true);
  lines.delimiter = layout.delimiter;
  restore_rows(source, lines, layout.heading, layout.width, nullptr);
  return lines.rows.empty() ? Exacts() : StrictReader(source, lines.rows, layout).read();
}

void report_later_rows(const std::string& name, const TableLayout& layout,
                       const ReadOptions& options) {
  const std::vector<std::string> words = layout.later.in_words();
  if (options.notify && !words.empty())
    options.notify(fmt::format("{}: further on, skipped {}", name, fmt::join(words, ", ")));
}

}  // namespace sunzi::detail
