// The calculator's language, parsed into a flat list of operations.
#pragma once

#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "sunzi/rational.hpp"

namespace sunzi::detail::calc {

enum class Op {
  literal,
  pi,
  e,
  negate,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  power,
  less,
  less_equal,
  greater,
  greater_equal,
  equal,
  not_equal,
  abs,
  sign,
  min,
  max,
  floor,
  ceil,
  trunc,
  round,
  frac,
  floor_div,
  floor_mod,
  gcd,
  isqrt,
  powmod,
  reciprocal,
  sqrt,
  exp,
  log,
  sin,
  cos,
  atan,
  tan,
  asin,
  acos,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
};

struct Place {
  std::shared_ptr<const std::string> text;
  std::size_t offset;
};

/// Throws std::invalid_argument: the cause, the line, and a mark under the place.
[[noreturn]] void refuse(const Place& place, std::string_view cause);

struct Node {
  Op op;
  std::vector<std::size_t> operands;  ///< earlier nodes
  Place place;
  Rational literal{};
};

/// Everything entered so far. A variable names a node, so that it can be computed again with more
/// digits.
struct Program {
  std::vector<Node> nodes;
  std::map<std::string, std::size_t, std::less<>> variables;
};

struct Statement {
  std::size_t node;
  std::string variable;  ///< empty unless it is an assignment
};

inline constexpr std::size_t max_nesting = 256;

/// Adds the nodes of statements that ';' or line ends separate. Assignments hold for the rest of
/// the text, and the caller enters them in the program once they have a value.
std::vector<Statement> parse(Program& program, std::string_view text);

/// The names of the functions, for help.
std::string function_names();

}  // namespace sunzi::detail::calc
