#include "io/statement.hpp"

#include "io/complex_text.hpp"

#include <algorithm>

#include "io/looks.hpp"
#include "io/source.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;
using std::string_view;

/// The length of the text before the first of the `ends` that is outside all brackets and quotes.
size_t balanced_length(string_view text, string_view ends) {
  size_t depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (is_digit(c)) continue;
    const bool subscript = c == '[' && at > 0 && is_ascii_letter(text[at - 1]);  // Sqrt[2]
    if (c == '\n' || (depth == 0 && !subscript && ends.find(c) != npos)) return at;
    if (c == '(' || c == '[') ++depth;
    if ((c == ')' || c == ']') && depth > 0) --depth;
  }
  return text.size();
}

}  // namespace

void Statement::skip(bool lines) {
  for (;;) {
    if (const size_t blank = leading_blank(rest)) {
      rest.remove_prefix(blank);
    } else if (lines && rest.starts_with('\n')) {
      rest.remove_prefix(1);
    } else if (rest.starts_with("...\n") || rest.starts_with("\\\n")) {  // a continued line
      skip_to(rest.find('\n') + 1);
    } else if (rest.starts_with("(*") && rest.find("*)") != npos) {
      skip_to(rest.find("*)") + 2);
      comments = true;
    } else if (rest.starts_with('%') || rest.starts_with("//") || rest.starts_with("\\\\") ||
               rest.starts_with("```") ||
               (rest.starts_with('#') &&
                !is_error_value(rest.substr(0, rest.find_first_of(",;]} \n"))))) {
      if (Statement(rest).take_prompt()) return;
      skip_to(rest.find('\n'));
      comments = true;
    } else {
      return;
    }
  }
}

bool Statement::take(char c) {
  if (!rest.starts_with(c)) return false;
  rest.remove_prefix(1);
  return true;
}

string_view Statement::take_name() {
  const auto end = std::ranges::find_if(
      rest, [](char c) { return !is_ascii_letter(c) && !is_digit(c) && c != '_' && c != '.'; });
  const string_view name(rest.begin(), end);
  rest.remove_prefix(name.size());
  return name;
}

/// PARI's %1 =, Maxima's (%o1), and Out[1]= or Out[1]:, before a list or a constructor.
bool Statement::take_prompt() {
  Statement after = *this;
  for (const auto& [open, close] : {std::pair<string_view, string_view>{"%", " ="},
                                    {"(%o", ")"},
                                    {"Out[", "]="},
                                    {"Out[", "]:"},
                                    {"Out[", "]//MatrixForm="}}) {
    const size_t end =
        rest.starts_with(open) ? rest.find_first_not_of(decimal_digits, open.size()) : npos;
    if (end == npos || end == open.size() || !rest.substr(end).starts_with(close)) continue;
    after.rest.remove_prefix(end + close.size());
    after.skip_to(after.rest.find_first_not_of(" \t\n"));
    if (after.closer() == 0 && !(after.take_name().size() > 2 && after.rest.starts_with('(')))
      return false;
    rest.remove_prefix(end + close.size());
    return true;
  }
  return false;
}

bool Statement::take_assignment() {
  skip(true);
  bool named = false;
  if (!take_prompt()) {
    const size_t end = rest.find_first_not_of(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ \t");
    for (const string_view sign : {"=", ":=", "<-", ":"}) {
      if (named || end == npos || end == 0 || !rest.substr(end).starts_with(sign)) continue;
      // A title may end in a colon too.
      if (sign == ":" && !trimmed(rest.substr(end + 1, 40)).starts_with("matrix(")) continue;
      rest.remove_prefix(end + sign.size());
      named = true;
    }
  }
  skip(true);
  return named;
}

Call Statement::take_constructor() {
  Statement after = *this;
  string_view name = after.take_name();
  const string_view type = name.substr(0, name.find_last_not_of(decimal_digits) + 1);
  if (type == "Rational" && after.take('{')) {
    after.take_name();
    after.take('}');
  }
  if (after.rest.starts_with('[') &&
      is_among(type, "BigFloat BigInt Float Int UInt Bool Rational Real Number Any")) {
    *this = after;  // Julia's
    return {};
  }
  name.remove_prefix(name.rfind('.') + 1);
  if (!after.take('(') ||
      !is_among(name,
                "array asarray Array tensor matrix Matrix Mat ImmutableMatrix ImmutableDenseMatrix "
                "MutableDenseMatrix RationalMatrix fmpz_mat fmpq_mat vector Vector"))
    return {};
  Call call{name, {}, name == "RationalMatrix" || name == "Vector"};
  // Before the list: the shape, Sage's ring, or Sunzi's format.
  std::optional<size_t> rows;
  for (after.skip(true); after.closer() == 0; after.skip(true)) {
    Statement next = after;
    const bool format = name == "Matrix" && next.take('\'');
    if (format) next.skip_to(next.rest.find('\'') + 1);
    const string_view word = next.take_name();
    const auto count = count_of(word);
    if (!next.take(',') || call.shape || (!format && !count && !is_among(word, "ZZ QQ RR RDF")))
      break;
    call.is_column = call.is_column || format;
    if (count && rows) call.shape = {*rows, *count};
    if (count) rows = count;
    after = next;
  }
  if (rows && !call.shape && name != "Vector") call.shape = {*rows, *rows};
  *this = after;
  return call;
}

bool Statement::take_harmless_arguments() {
  for (skip(true); !take(')'); skip(true)) {
    if (!take(',')) return false;
    skip(true);
    if (rest.starts_with(')')) continue;
    Statement after = *this;
    const string_view name = after.take_name();
    after.skip(false);
    if (!after.take('=')) return false;
    const size_t length = balanced_length(after.rest, ",)");
    const string_view value = trimmed(after.rest.substr(0, length));
    const bool harmless = is_among(name, "dtype device requires_grad grad_fn datatype order") ||
                          (name == "storage" && value == "rectangular") ||
                          (name == "shape" && value == "[]");
    if (!harmless) return false;
    rest = after.rest.substr(length);
  }
  return true;
}

std::string Statement::take_entry() {
  std::string text;
  for (bool more = true; more;) {
    const size_t length = spaced_complex_length(rest, balanced_length(rest, ",;[]{}) \t\\%"), true);
    text += rest.substr(0, length);
    rest.remove_prefix(length);
    // Mathematica breaks long numbers with \ and fractions after the /, and PARI puts a space
    // before E.
    const bool broken = rest.starts_with('\n') && (text.ends_with('/') || text.ends_with("*^"));
    more = !text.empty() && (broken || rest.starts_with("\\\n") || rest.starts_with(" E"));
    if (more) skip_to(broken ? rest.find_first_not_of(" \n") : rest.front() == ' ' ? 1 : 2);
  }
  // A percent sign, which MATLAB would take for the start of a comment, unless the list goes on.
  if (!text.empty() && rest.starts_with('%') && rest.substr(1).find_first_of(",;]}") == 0) {
    text += '%';
    rest.remove_prefix(1);
  }
  return text;
}

char Statement::closer() const {
  return rest.starts_with('[')   ? ']'
         : rest.starts_with('{') ? '}'
         : rest.starts_with('(') ? ')'
                                 : '\0';
}

bool Statement::starts_row() const {
  // (1,2) is a tuple here, and (1+2j) an entry.
  const string_view enclosed = rest.substr(0, enclosed_complex_length(rest));
  if (!enclosed.empty() && enclosed.find(',') == npos) return false;
  return closer() != 0 || rest.starts_with("array(");
}

}  // namespace sunzi::detail
