// Every proven function of matrices, declared once. The command, its help and the Python module are
// made from this table.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

struct Request {
  std::vector<Exacts> inputs;
  Goal goal;
  Exact exponent{};
  /// For each output. One that is not wanted may be left empty.
  std::array<bool, 3> wanted{true, true, true};
  /// Whether `svd` gives square U and Vᴴ.
  bool full = false;
  /// For standard error.
  std::string remark{};
  /// Why the outputs after the first do not exist, if they do not.
  std::string verdict{};
};

struct Function {
  struct Argument {
    std::string_view name;
    std::string_view help;
    bool optional = false;
  };
  enum class Results { rounded, rational, whole };

  std::string_view name;
  std::string_view group;  ///< in the help; empty if it is no command
  std::string_view summary;
  Results results;  ///< Rational ones may be asked for exactly, and whole ones always are.
  std::vector<Argument> inputs;
  std::vector<Exacts> (*run)(Request&);
  /// The outputs after the first, by the option that names their file.
  std::vector<Argument> more_outputs{};
  std::string_view exponent{};  ///< its help, if it takes one
  std::string_view plotted{};   ///< what its first output holds, if that can be drawn
};

std::span<const Function> catalogue();
/// In: a name in the table.
const Function& function_named(std::string_view name);

/// In lowest terms. Throws std::invalid_argument unless both have at most 63 bits.
mpq_class checked_exponent(const Exact& x);

/// What the user must be told about the result; empty if nothing.
std::vector<std::string> caveats(const Goal& goal);

}  // namespace sunzi::detail
