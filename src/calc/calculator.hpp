// Evaluates the calculator's statements, in a given format or correctly rounded.
#pragma once

#include <functional>
#include <optional>

#include "calc/value.hpp"
#include "sunzi/number.hpp"

namespace sunzi::detail::calc {

/// The most bits that a value is computed to: 78,000 digits.
inline constexpr long most_bits = 1L << 18;

struct Settings {
  std::optional<Format> format;
  std::size_t digits = 30;
  bool integer = false;
  bool residues = false;  ///< needs a format
};

struct Answer {
  std::string text;
  std::string note{};  ///< what could not be proven, if anything
};

class Calculator {
 public:
  explicit Calculator(Settings settings) : settings_(std::move(settings)) {}

  /// The values of the statements that are not assignments. Errors are std::invalid_argument, with
  /// the place. Variables stay for the next call.
  std::vector<Answer> run(std::string_view text);

 private:
  /// The nodes' values in one format.
  template <class T>
  using Values = std::map<std::size_t, T>;

  template <class T, class Operate>
  const T& evaluate(std::size_t root, Values<T>& values, const Operate& operate);
  template <class T>
  Answer in_format(std::size_t root, const Format& format, Values<T>& values);
  class Evaluation;
  Answer to_digits(std::size_t root, bool printed);

  Settings settings_;
  Program program_;
  std::size_t current_ = 0;  // the node that an error is about
  Values<Fixed> fixed_;
  std::map<std::string, Values<Integer>> integers_;
  std::map<long, Values<Value>> by_precision_;
};

}  // namespace sunzi::detail::calc
