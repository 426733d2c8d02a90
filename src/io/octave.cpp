// Reads what Octave's `save -text` writes: for each variable, a name, a type, keywords, and values.
#include <fmt/core.h>

#include <algorithm>

#include "convert/decimal.hpp"
#include "exact/scanner.hpp"
#include "io/looks.hpp"
#include "io/members.hpp"
#include "io/readers.hpp"
#include "io/scattered.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// The value of a line such as "# rows: 3".
std::optional<string_view> keyword(string_view line, string_view key) {
  if (!line.starts_with('#') && !line.starts_with('%')) return std::nullopt;
  line = trimmed(line.substr(1));
  if (!line.starts_with(key) || !line.substr(key.size()).starts_with(':')) return std::nullopt;
  return trimmed(line.substr(key.size() + 1));
}

struct Variable {
  string_view name;
  string_view type;  ///< without the words that only tell its precision
  string_view body;
  bool complex;

  /// The text after that keyword's line.
  [[nodiscard]] std::optional<string_view> find(string_view key,
                                                string_view* after = nullptr) const {
    string_view rest = body;
    while (const auto line = next_line(rest)) {
      const auto value = keyword(*line, key);
      if (value && after != nullptr) *after = rest;
      if (value) return value;
    }
    return std::nullopt;
  }
  [[nodiscard]] size_t count(string_view key) const {
    return count_of(find(key).value_or("")).value_or(0);
  }

  /// From "# ndims:" and the line below it, or else from the rows and columns. `values` is what
  /// follows.
  [[nodiscard]] std::vector<size_t> sides(string_view* values = nullptr) const {
    string_view rest = body;
    std::vector<size_t> all;
    if (find("ndims", &rest)) {
      string_view line = next_line(rest).value_or("");
      while (const auto side = count_of(next_word(line))) all.push_back(*side);
    } else {
      all = {count("rows"), count("columns")};
    }
    if (values != nullptr) *values = rest;
    return all;
  }

  /// The variables that follow as its cells or fields.
  [[nodiscard]] double parts() const {
    if (type == "cell") {
      double cells = 1;
      for (const size_t side : sides()) cells *= static_cast<double>(side);
      return cells;
    }
    return type.ends_with("struct") || type == "class" || type.ends_with("function handle")
               ? static_cast<double>(count("length"))
               : 0;
  }

  [[nodiscard]] std::string obstacle() const {
    const bool dense = type == "matrix" || type == "null_matrix";
    if (dense && sides().size() != 2) return "an array of more than two dimensions";
    const bool known = dense || type == "scalar" || type == "bool" || type.ends_with("range") ||
                       type == "diagonal matrix" || type == "permutation matrix" ||
                       type == "sparse matrix" || type == "sparse bool matrix";
    return known ? "" : "of the type " + quoted(type);
  }
};

std::vector<Variable> variables_of(string_view text) {
  std::vector<Variable> all;
  for (string_view rest = text; const auto line = next_line(rest);) {
    const auto name = keyword(*line, "name");
    string_view after = rest;
    const auto type = name ? keyword(next_line(after).value_or(""), "type") : std::nullopt;
    if (!type) continue;
    if (!all.empty()) all.back().body = {all.back().body.begin(), line->begin()};
    string_view kind = *type;
    for (string_view words = kind;
         is_among(next_word(words),
                  "global float bool int8 int16 int32 int64 uint8 uint16 uint32 uint64") &&
         !words.empty();)
      kind = trimmed(words);
    const bool complex = kind.find("complex ") != npos;
    if (kind.starts_with("complex ")) kind.remove_prefix(8);
    all.push_back(
        {*name, kind == "sparse complex matrix" ? "sparse matrix" : kind, rest = after, complex});
  }
  std::vector<Variable> outermost;
  double inside = 0;
  for (const Variable& variable : all) {
    inside > 0 ? void(--inside) : outermost.push_back(variable);
    inside += variable.parts();
  }
  return outermost;
}

class VariableReader {
 public:
  VariableReader(const Source& source, const Variable& variable)
      : source_(source), variable_(variable) {}

  Exacts read() {
    const string_view type = variable_.type;
    std::vector<size_t> sides = variable_.sides(&rest_);
    if (type == "scalar" || type == "bool") sides = {1, 1};
    if (type == "permutation matrix") sides.assign(2, variable_.count("size"));
    if (sides.size() != 2)
      source_.refuse(variable_.body, "expected the rows and columns; save the file again");
    if (type.ends_with("range")) return range();
    const bool dense =
        type == "matrix" || type == "null_matrix" || type == "scalar" || type == "bool";
    if (dense && static_cast<double>(sides[0]) * static_cast<double>(sides[1]) >
                     static_cast<double>(rest_.size()))
      source_.refuse(variable_.body, "this declares more entries than the file has; save it again");
    Scattered a(sides[0], sides[1], variable_.complex ? 2 : 1);
    if (dense) {
      const bool by_columns = variable_.find("ndims").has_value();
      for (size_t e = 0; e < sides[0] * sides[1]; ++e)
        add_value(a, by_columns ? e % sides[0] : e / sides[1],
                  by_columns ? e / sides[0] : e % sides[1]);
    } else if (type == "diagonal matrix") {
      for (size_t i = 0; i < std::min(sides[0], sides[1]); ++i) add_value(a, i, i);
    } else if (type == "permutation matrix") {
      const bool by_columns = variable_.find("orient") == "c";
      for (size_t i = 0; i < sides[0]; ++i) {
        const size_t other = index(sides[0]);
        a.add(by_columns ? other : i, by_columns ? i : other, packed_integer(1));
      }
    } else {
      for (size_t left = variable_.count("nnz"); left > 0; --left) {
        const size_t i = index(sides[0]);
        const size_t j = index(sides[1]);
        add_value(a, i, j);
      }
    }
    if (const string_view extra = word(false); !extra.empty())
      source_.refuse(extra, "more entries than the variable declares; save the file again");
    return a.take();
  }

 private:
  string_view word(bool needed = true) {
    while (trimmed(line_).empty() || trimmed(line_).starts_with('#') ||
           trimmed(line_).starts_with('%')) {
      const auto line = next_line(rest_);
      if (!line && needed)
        source_.refuse(rest_, "the variable ends before all its entries; save the file again");
      if (!line) return {};
      line_ = *line;
    }
    return next_word(line_);
  }

  /// A complex one is (x,y).
  void add_value(Scattered& a, size_t i, size_t j) {
    const string_view text = word();
    const size_t comma = text.find(',');
    if (a.parts() == 1 || comma == npos || !text.starts_with('(') || !text.ends_with(')'))
      return a.add(i, j, value(text, a.packer()));
    a.add(i, j, value(text.substr(1, comma - 1), a.packer()));
    a.add(i, j, value(text.substr(comma + 1, text.size() - comma - 2), a.packer(1)), 0, 1);
  }

  Packed value(string_view text, Packer& packer) {
    Packed x{};
    try {
      if (!try_parse_number(text, packer, x)) throw std::invalid_argument(why_no_number(text));
    } catch (const std::invalid_argument& error) {
      source_.refuse(text, error.what());
    }
    return x;
  }

  size_t index(size_t size) {
    const string_view text = word();
    const size_t number = count_of(text).value_or(0);
    if (number < 1 || number > size)
      source_.refuse(text,
                     fmt::format("expected an index from 1 to {}; save the file again", size));
    return number - 1;
  }

  /// Base, limit and step. Other than whole ones would need Octave's rounding.
  Exacts range() {
    Store store;
    std::array<long, 3> parts{};
    for (long& part : parts) {
      const Packed x = value(word(), store.packer);
      if (x.form() != whole_form || x.word >= Word{1} << 53U)
        source_.refuse(
            variable_.body,
            "only a range of whole numbers is read; make it a matrix first, as in x = [x]");
      part = x.sign() * static_cast<long>(x.word);
    }
    const long base = parts[0];
    const long step = parts[2];
    const long span = parts[1] - base;
    const auto count = static_cast<size_t>(
        step == 0 || (span != 0 && (span < 0) != (step < 0)) ? 0 : span / step + 1);
    return copied(1, count, [&](size_t, size_t j) {
      const Plain x(base + step * static_cast<long>(j));
      return packed_integer(x.size, x.negative);
    });
  }

  const Source& source_;
  const Variable& variable_;
  string_view rest_;
  string_view line_;
};

}  // namespace

bool is_octave_text(string_view text) {
  for (bool named = false; const auto line = next_line(text);) {
    // A table's own comments may have these words too.
    if (const auto type = keyword(*line, "type"); type && named) {
      const string_view next = next_line(text).value_or("");
      return type->ends_with("scalar") || type->ends_with("bool") || type->ends_with("range") ||
             type->ends_with("handle") ||
             std::ranges::any_of(std::array{"rows", "ndims", "nnz", "size", "elements"},
                                 [&](const char* key) { return keyword(next, key).has_value(); });
    }
    named = keyword(*line, "name").has_value();
    if (!trimmed(*line).empty() && !line->starts_with('#') && !line->starts_with('%')) break;
  }
  return false;
}

Exacts read_octave_text(const Source& source, const ReadOptions& options) {
  const std::vector<Variable> variables = variables_of(source.text);
  std::vector<Member> members;
  members.reserve(variables.size());
  for (const Variable& variable : variables)
    members.push_back({std::string(variable.name), variable.obstacle()});
  return VariableReader(source, variables[choose_member(source, options, members, "variable")])
      .read();
}

}  // namespace sunzi::detail
