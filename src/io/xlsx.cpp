// Reads Excel's .xlsx. A sheet becomes a table with tabs, in which line i is row i, and the table
// reader finds its header and its labels.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "convert/decimal.hpp"
#include "io/gzip.hpp"
#include "io/members.hpp"
#include "io/readers.hpp"
#include "io/spellings.hpp"
#include "io/table.hpp"
#include "io/xml.hpp"
#include "io/zip.hpp"
#include "support/memory.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string;
using std::string_view;

constexpr size_t most_sheet_rows = size_t{1} << 20U;
constexpr size_t most_sheet_columns = size_t{1} << 14U;

/// Dates are numbers, which only their format tells apart.
bool is_date_format(string_view code) {
  for (size_t at = 0; at < code.size(); ++at) {
    const char c = code[at];
    if (c == '\\' || c == '_' || c == '*') ++at;
    if (c == '"' || c == '[') at = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
    if (string_view("ymdhsYMDHS").find(c) != npos) return true;
  }
  return false;
}

/// Excel writes a double with 17 digits, so that a typed 1.1 is 1.1000000000000001. The typed
/// number is the one of at most 15 digits that has the same double.
string as_typed(string_view number) {
  const auto digits = [](string_view text) {
    text = text.substr(0, text.find_first_of("eE"));
    text.remove_prefix(std::min(text.find_first_of("123456789"), text.size()));
    return std::ranges::count_if(text, is_digit);
  };
  double value = 0;
  const auto [end, error] = std::from_chars(number.begin(), number.end(), value);
  if (digits(number) != 17 || number.find('.') == npos || error != std::errc() ||
      end != number.end())
    return string(number);
  string shortest = fmt::format("{:.15g}", value);
  double again = 0;
  std::from_chars(shortest.data(), shortest.data() + shortest.size(), again);
  return again == value ? shortest : string(number);
}

/// What the sheets share.
class Workbook {
 public:
  explicit Workbook(Zip& archive) {
    std::map<string, string, std::less<>> targets;
    read_xml(archive.read("xl/_rels/workbook.xml.rels"), [&](const XmlElement& link) {
      const string_view target = link["Target"];
      const string path =
          target.starts_with('/') ? string(target.substr(1)) : string("xl/").append(target);
      if (link["Type"].ends_with("/worksheet")) targets[string(link["Id"])] = path;
      if (link["Type"].ends_with("/sharedStrings") && texts.empty()) read_texts(archive.read(path));
      if (link["Type"].ends_with("/styles") && dates.empty()) read_styles(archive.read(path));
    });
    read_xml(archive.read("xl/workbook.xml"), [&](const XmlElement& sheet) {
      const auto target = targets.find(sheet["id"]);
      if (sheet.name == "sheet" && target != targets.end())
        sheets.emplace_back(sheet["name"], target->second);
    });
  }

  std::vector<std::pair<string, string>> sheets;  ///< names and paths
  std::vector<string> texts;
  std::vector<bool> dates;  ///< for each style

 private:
  void read_texts(const Source& part) {
    bool reading_aid = false;
    read_xml(
        part,
        [&](const XmlElement& element) {
          if (element.name == "si") texts.emplace_back();
          reading_aid = reading_aid || element.name == "rPh";
        },
        [&](string_view name, string_view text) {
          if (name == "t" && !reading_aid && !texts.empty()) texts.back() += text;
          reading_aid = reading_aid && name != "rPh";
        });
  }

  void read_styles(const Source& part) {
    std::map<size_t, bool> own;
    string_view list;
    read_xml(
        part,
        [&](const XmlElement& element) {
          if (element.name == "numFmts" || element.name == "cellXfs")
            list = element.name == "numFmts" ? "numFmts" : "cellXfs";
          const size_t id = count_of(element["numFmtId"]).value_or(0);
          if (list == "numFmts" && element.name == "numFmt")
            own[id] = is_date_format(element["formatCode"]);
          const bool built_in = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) ||
                                (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
          if (list == "cellXfs" && element.name == "xf")
            dates.push_back(own.contains(id) ? own[id] : built_in);
        },
        [&](string_view name, string_view) { list = name == list ? "" : list; });
  }
};

/// The cells of a sheet that are not empty, in order.
class Sheet {
 public:
  Sheet(const Source& file, const Source& part, const Workbook& book)
      : file_(file), part_(part), book_(book) {
    read_xml(
        part, [this](const XmlElement& element) { start(element); },
        [this](string_view name, string_view text) { end(name, text); });
  }

  [[nodiscard]] bool empty() const { return places_.empty(); }

  /// From the first column that has a cell.
  [[nodiscard]] string table() const {
    const auto [left, right] = std::ranges::minmax(places_, {}, &Place::column);
    const size_t tabs = right.column - left.column;
    string text;
    size_t line = 1;
    for (auto cell = places_.begin(); cell != places_.end();) {
      text.append(cell->row - std::exchange(line, cell->row), '\n');
      size_t column = left.column;
      for (; cell != places_.end() && cell->row == line; ++cell) {
        text.append(cell->column - std::exchange(column, cell->column), '\t');
        const size_t first = cell == places_.begin() ? 0 : cell[-1].end;
        text.append(cells_, first, cell->end - first);
      }
      text.append(tabs - (column - left.column), '\t');
      require_fair_expansion(file_, text.size(), file_.text.size());
    }
    return text;
  }

 private:
  struct Place {
    size_t row;
    size_t column;
    size_t end;  ///< of its text
  };

  void start(const XmlElement& element) {
    if (element.name == "row") {
      row_ = count_of(element["r"]).value_or(row_ + 1);
      column_ = 0;
    }
    if (element.name != "c") return;
    const string_view letters =
        element["r"].substr(0, std::min<size_t>(element["r"].find_first_of(decimal_digits), 4));
    column_ = letters.empty() ? column_ + 1 : 0;
    for (const char c : letters) column_ = 26 * column_ + static_cast<size_t>(c & 31);
    const size_t style = count_of(element["s"]).value_or(0);
    date_ = style < book_.dates.size() && book_.dates[style];
    type_ = element["t"];
    value_.clear();
    formula_.clear();
  }

  void end(string_view name, string_view text) {
    if (name == "v" || name == "t") value_ += text;
    if (name == "f") formula_ = string("=").append(text);
    if (name != "c" || (trimmed(value_).empty() && (formula_.empty() || type_ == "str"))) return;
    const bool ordered = places_.empty() || std::pair(places_.back().row, places_.back().column) <
                                                std::pair(row_, column_);
    if (!ordered || row_ - 1 >= most_sheet_rows || column_ - 1 >= most_sheet_columns)
      part_.refuse("the sheet's cells are out of order; save it again");
    if (value_.empty())
      refuse(detail::quoted(formula_) +
             " is a formula with no saved value; open the workbook in a spreadsheet, and save it");
    if (type_ == "s") {
      const size_t index = count_of(value_).value_or(book_.texts.size());
      if (index >= book_.texts.size()) refuse("its text is missing; save the workbook again");
      add_text(book_.texts[index]);
    } else if (type_ == "d" || (date_ && (type_.empty() || type_ == "n"))) {
      add_text("0000-00-00 (a date)");
    } else if (is_among(type_, "n b") || type_.empty()) {
      if (!is_number(trimmed(value_))) refuse("its number is damaged; save the workbook again");
      cells_ += as_typed(trimmed(value_));
    } else {
      add_text(value_);
    }
    if (places_.size() == places_.capacity())
      require_memory(4.0 * static_cast<double>(cells_.size() + places_.size() * sizeof(Place)),
                     part_.name);
    require_fair_expansion(file_, cells_.size(), file_.text.size());
    places_.push_back({row_, column_, cells_.size()});
  }

  void add_text(string_view text) {
    if (text.find(',') != npos && is_numeric(trimmed(text)))
      refuse(detail::quoted(text) +
             " is text, in which a comma could be either mark; make it a number");
    cells_ += '"';
    for (const char c : text)
      cells_ += c == '"' ? '\'' : c == '\t' || c == '\n' || c == '\r' ? ' ' : c;
    cells_ += '"';
  }

  [[noreturn]] void refuse(const string& cause) const {
    part_.refuse(fmt::format("row {}, column {}: {}", row_, column_, cause));
  }

  const Source& file_;
  const Source& part_;
  const Workbook& book_;
  string cells_;
  std::vector<Place> places_;
  size_t row_ = 0;
  size_t column_ = 0;
  bool date_ = false;
  string type_;
  string value_;
  string formula_;
};

/// Also as text, or as formulas.
bool has_numbers(const Source& sheet, const Workbook& book) {
  bool found = false;
  bool shared = false;
  read_xml(
      sheet,
      [&](const XmlElement& element) {
        if (element.name == "c") shared = element["t"] == "s";
      },
      [&](string_view name, string_view text) {
        if (found || !is_among(name, "v t f")) return;
        const size_t index = shared ? count_of(text).value_or(npos) : npos;
        found = name == "f" ||
                is_numeric(trimmed(index < book.texts.size() ? book.texts[index] : text));
      });
  return found;
}

}  // namespace

Exacts read_xlsx(const Source& source, const ReadOptions& options, Zip& archive) {
  const Workbook book(archive);
  std::vector<Member> members;
  for (const auto& [name, path] : book.sheets) {
    // Only a sheet that might be the only one is looked at.
    const bool usable =
        source.member || book.sheets.size() == 1 || has_numbers(archive.read(path), book);
    members.push_back({name, usable ? "" : "without numbers"});
  }
  const Source part =
      archive.read(book.sheets[choose_member(source, options, members, "sheet")].second);
  const Sheet sheet(source, part, book);
  if (sheet.empty()) source.refuse("the sheet is empty; name one that holds the matrix");
  TableLayout layout;
  return read_table({source.name, sheet.table()}, {'\t', '.', options.header, options.notify},
                    layout);
}

}  // namespace sunzi::detail
