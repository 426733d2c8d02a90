// The program text around the entries of a list: comments, an assignment, and a constructor.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sunzi::detail {

/// Such as array( or Matrix(2, 2,
struct Call {
  std::string_view name;  ///< empty if there is no parenthesis to close
  std::optional<std::pair<std::size_t, std::size_t>> shape;
  bool is_column = false;  ///< if its list is flat
};

/// Each step takes something off the start of the text, or leaves it as it is.
class Statement {
 public:
  explicit Statement(std::string_view text) : rest(text) {}

  /// Blanks and comments, and line ends too if `lines`.
  void skip(bool lines);
  bool take(char c);

  /// A = or A := or Out[1]=, with the space around it.
  bool take_assignment();
  /// Up to the list. Only constructors that keep their entries as they are count.
  Call take_constructor();
  /// Those such as dtype=int8, and the closing parenthesis. Gives false at any other.
  bool take_harmless_arguments();
  /// The text of an entry that has no quotes around it, without the breaks in it.
  std::string take_entry();

  /// The bracket that closes the one which the text starts with; 0 if it starts with none.
  [[nodiscard]] char closer() const;
  [[nodiscard]] bool starts_row() const;

  std::string_view rest;
  bool comments = false;  ///< whether any were skipped

 private:
  std::string_view take_name();
  bool take_prompt();
  void skip_to(std::size_t end) { rest.remove_prefix(std::min(end, rest.size())); }
};

}  // namespace sunzi::detail
