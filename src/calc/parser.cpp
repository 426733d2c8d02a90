#include "calc/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "convert/decimal.hpp"
#include "convert/rational.hpp"

namespace sunzi::detail::calc {
namespace {

using std::size_t;
using std::string_view;

struct Spelling {
  string_view text;
  Op op;
  size_t arguments = 2;
  bool reserved = true;  ///< If not, a variable may have the name.
};

constexpr auto functions = std::to_array<Spelling>({{"abs", Op::abs, 1},
                                                    {"sign", Op::sign, 1},
                                                    {"min", Op::min},
                                                    {"max", Op::max},
                                                    {"floor", Op::floor, 1},
                                                    {"ceil", Op::ceil, 1},
                                                    {"trunc", Op::trunc, 1},
                                                    {"round", Op::round, 1},
                                                    {"frac", Op::frac, 1},
                                                    {"floordiv", Op::floor_div},
                                                    {"mod", Op::floor_mod},
                                                    {"gcd", Op::gcd},
                                                    {"isqrt", Op::isqrt, 1},
                                                    {"powmod", Op::powmod, 3},
                                                    {"reciprocal", Op::reciprocal, 1},
                                                    {"sqrt", Op::sqrt, 1},
                                                    {"exp", Op::exp, 1},
                                                    {"log", Op::log, 1},
                                                    {"sin", Op::sin, 1},
                                                    {"cos", Op::cos, 1},
                                                    {"atan", Op::atan, 1},
                                                    {"pow", Op::power},
                                                    {"pi", Op::pi, 0},
                                                    {"e", Op::e, 0, false},
                                                    {"tan", Op::tan, 1, false},
                                                    {"asin", Op::asin, 1, false},
                                                    {"acos", Op::acos, 1, false},
                                                    {"sinh", Op::sinh, 1, false},
                                                    {"cosh", Op::cosh, 1, false},
                                                    {"tanh", Op::tanh, 1, false},
                                                    {"asinh", Op::asinh, 1, false},
                                                    {"acosh", Op::acosh, 1, false},
                                                    {"atanh", Op::atanh, 1, false}});

// Longer spellings come before their prefixes.
constexpr auto comparisons = std::to_array<Spelling>({{"<=", Op::less_equal},
                                                      {">=", Op::greater_equal},
                                                      {"==", Op::equal},
                                                      {"!=", Op::not_equal},
                                                      {"<", Op::less},
                                                      {">", Op::greater}});
constexpr auto sums =
    std::to_array<Spelling>({{"+", Op::add}, {"-", Op::subtract}, {"\u2212", Op::subtract}});
constexpr auto products =
    std::to_array<Spelling>({{"*", Op::multiply}, {"/", Op::divide}, {"%", Op::remainder}});
constexpr auto powers = std::to_array<Spelling>({{"^", Op::power}, {"**", Op::power}});

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_continuation(char c) { return (c & 0xC0) == 0x80; }

const Spelling* find_function(string_view name) {
  const auto* const found = std::ranges::find(functions, name, &Spelling::text);
  return found == functions.end() ? nullptr : found;
}

class Parser {
 public:
  Parser(Program& program, string_view text)
      : program_(program), text_(std::make_shared<const std::string>(text)), rest_(*text_) {}

  std::vector<Statement> statements() {
    std::vector<Statement> all;
    for (skip_blanks(); !rest_.empty(); skip_blanks()) {
      if (take(";") || take("\n")) continue;
      all.push_back(statement());
      if (!take(";") && !take("\n") && !rest_.empty()) expected("an operator");
    }
    return all;
  }

 private:
  void skip_blanks() {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r")));
    if (rest_.starts_with('#')) rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n')));
  }

  Place here() {
    skip_blanks();
    return {text_, text_->size() - rest_.size()};
  }

  bool take(string_view token) {
    skip_blanks();
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  std::optional<Op> take_operator(std::span<const Spelling> spellings) {
    for (const Spelling& spelling : spellings) {
      if (take(spelling.text)) return spelling.op;
    }
    return std::nullopt;
  }

  string_view take_name() {
    skip_blanks();
    if (rest_.empty() || !is_letter(rest_.front())) return {};
    const string_view name(rest_.begin(), std::ranges::find_if(rest_, [](char c) {
                             return !is_letter(c) && !is_digit(c);
                           }));
    rest_.remove_prefix(name.size());
    return name;
  }

  [[noreturn]] void expected(string_view what) {
    const Place place = here();
    if (rest_.empty() || rest_.front() == '\n')
      refuse(place, fmt::format("expected {} at the end", what));
    const string_view character(rest_.begin(),
                                std::find_if_not(rest_.begin() + 1, rest_.end(), is_continuation));
    refuse(place, fmt::format("expected {}, not {}", what, quoted(character)));
  }

  size_t add(Node node) {
    program_.nodes.push_back(std::move(node));
    return program_.nodes.size() - 1;
  }

  Statement statement() {
    const Place place = here();
    const string_view start = rest_;
    const string_view name = take_name();
    if (name.empty() || take("==") || !take("=")) {
      rest_ = start;
      return {comparison(), {}};
    }
    if (const Spelling* const function = find_function(name);
        function != nullptr && function->reserved)
      refuse(place, quoted(name) + " is built in; choose another name");
    const size_t node = comparison();
    assigned_[std::string(name)] = node;
    return {node, std::string(name)};
  }

  size_t comparison() {
    const size_t left = sum();
    const Place place = here();
    const auto op = take_operator(comparisons);
    if (!op) return left;
    const size_t right = sum();
    if (const Place second = here(); take_operator(comparisons))
      refuse(second, "comparisons do not chain; use parentheses");
    return add({*op, {left, right}, place});
  }

  size_t chain(std::span<const Spelling> spellings, size_t (Parser::*operand)()) {
    for (size_t left = (this->*operand)();;) {
      const Place place = here();
      const auto op = take_operator(spellings);
      if (!op) return left;
      left = add({*op, {left, (this->*operand)()}, place});
    }
  }

  size_t sum() { return chain(sums, &Parser::product); }
  size_t product() { return chain(products, &Parser::signed_power); }

  /// Every recursion passes through here.
  size_t signed_power() {
    const Place place = here();
    if (depth_++ > max_nesting) refuse(place, fmt::format("nested more than {} deep", max_nesting));
    const auto sign = take_operator(sums);
    const size_t first_new = program_.nodes.size();
    size_t node = sign ? signed_power() : power();
    if (sign == Op::subtract) {
      Node& operand = program_.nodes[node];
      if (node >= first_new && operand.op == Op::literal) {  // −M/2 is in range, and M/2 is not
        Exact value = exact_of(operand.literal);
        value.numerator = -value.numerator;
        operand.literal = rational_of(std::move(value));
      } else {
        node = add({Op::negate, {node}, place});
      }
    }
    --depth_;
    return node;
  }

  size_t power() {
    const size_t base = atom();
    const Place place = here();
    return take_operator(powers) ? add({Op::power, {base, signed_power()}, place}) : base;
  }

  size_t number() {
    const Place place = here();
    size_t length = 0;
    for (; length < rest_.size(); ++length) {
      const char c = rest_[length];
      const bool exponent_sign =
          (c == '+' || c == '-') && (rest_[length - 1] == 'e' || rest_[length - 1] == 'E');
      if (!is_digit(c) && !is_letter(c) && c != '.' && !exponent_sign) break;
    }
    const string_view text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    try {
      return add({Op::literal, {}, place, Rational(text)});
    } catch (const std::invalid_argument& error) {
      refuse(place, error.what());
    }
  }

  size_t call(const Spelling& function, const Place& place) {
    std::vector<size_t> arguments;
    if (!take("(")) {
      if (function.arguments > 0) expected("'('");
    } else if (!take(")")) {
      do {
        arguments.push_back(comparison());
      } while (take(","));
      if (!take(")")) expected("',' or ')'");
    }
    if (arguments.size() != function.arguments) {
      refuse(place, fmt::format("{} takes {} argument{}, not {}", function.text, function.arguments,
                                function.arguments == 1 ? "" : "s", arguments.size()));
    }
    return add({function.op, std::move(arguments), place});
  }

  size_t atom() {
    const Place place = here();
    if (!rest_.empty() && (is_digit(rest_.front()) || rest_.front() == '.')) return number();
    if (take("(")) {
      const size_t inside = comparison();
      if (!take(")")) expected("')'");
      return inside;
    }
    const string_view name = take_name();
    if (name.empty()) expected("a number, a name or '('");
    const Spelling* const function = find_function(name);
    skip_blanks();
    if (function != nullptr && rest_.starts_with('(')) return call(*function, place);
    for (const auto* variables : {&assigned_, &program_.variables}) {
      if (const auto found = variables->find(name); found != variables->end()) return found->second;
    }
    if (function != nullptr) return call(*function, place);
    refuse(place, take("(") ? fmt::format("unknown function {}; there are {}", quoted(name),
                                          function_names())
                            : fmt::format("unknown variable {}", quoted(name)));
  }

  Program& program_;
  std::shared_ptr<const std::string> text_;
  string_view rest_;
  decltype(Program::variables) assigned_;
  size_t depth_ = 0;
};

}  // namespace

void refuse(const Place& place, string_view cause) {
  constexpr size_t shown = 60;  // on either side
  const string_view text = *place.text;
  const string_view all_before = text.substr(0, place.offset);
  string_view before = all_before.substr(all_before.rfind('\n') + 1);
  const auto width = [](string_view part) {
    return part.size() - static_cast<size_t>(std::ranges::count_if(part, is_continuation));
  };
  std::string where = fmt::format("column {}", width(before) + 1);
  if (const auto line = std::ranges::count(all_before, '\n'); line > 0)
    where = fmt::format("line {}, {}", line + 1, where);

  while (before.size() > shown || (!before.empty() && is_continuation(before.front())))
    before.remove_prefix(1);
  string_view after = text.substr(place.offset);
  size_t length = std::min({after.find('\n'), after.size(), shown});
  while (length < after.size() && is_continuation(after[length])) ++length;
  std::string line = std::string(before).append(after.substr(0, length));
  std::ranges::replace_if(
      line, [](char c) { return static_cast<unsigned char>(c) < 0x20; }, ' ');
  throw std::invalid_argument(
      fmt::format("{}: {}\n  {}\n  {:{}}^", where, cause, line, "", width(before)));
}

std::vector<Statement> parse(Program& program, string_view text) {
  return Parser(program, text).statements();
}

std::string function_names() {
  std::string names;
  for (const Spelling& function : functions)
    names.append(names.empty() ? "" : ", ").append(function.text);
  return names;
}

}  // namespace sunzi::detail::calc
