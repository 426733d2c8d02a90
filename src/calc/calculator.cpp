#include "calc/calculator.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "alu/residues.hpp"
#include "calc/operations.hpp"
#include "format/spelling.hpp"
#include "sunzi/error.hpp"

namespace sunzi::detail::calc {
namespace {

using std::size_t;

constexpr size_t least_whole_bits = 64;

[[noreturn]] void throw_too_large() {
  throw Overflow(fmt::format("overflow: this is too large for the widest format, which has {} bits",
                             widest_integer_bits));
}

}  // namespace

template <class T, class Operate>
const T& Calculator::value_of(size_t root, Values<T>& values, const Operate& operate) {
  // Operands come before their nodes, so no recursion is needed, however long a sum is.
  std::set<size_t> missing;
  for (std::vector<size_t> pending{root}; !pending.empty();) {
    const size_t node = pending.back();
    pending.pop_back();
    if (values.contains(node) || !missing.insert(node).second) continue;
    std::ranges::copy(program_.nodes[node].operands, std::back_inserter(pending));
  }
  for (const size_t node : missing) {
    current_ = node;
    std::vector<T> operands;
    for (const size_t operand : program_.nodes[node].operands)
      operands.push_back(values.at(operand));
    values.emplace(node, operate(program_.nodes[node], operands));
  }
  current_ = root;
  return values.at(root);
}

template <class T>
Answer Calculator::in_format(size_t root, const Format& format, Values<T>& values) {
  const T& value = value_of(root, values, [&](const Node& node, std::span<const T> x) {
    return operate(node, x, format);
  });
  if (settings_.residues) return {fmt::format("{}", fmt::join(value.residues(), " "))};
  return {value.to_string(settings_.integer ? all_digits : settings_.digits)};
}

Answer Calculator::in_any_integer_format(size_t root) {
  for (size_t bits = least_whole_bits;; bits = std::min(4 * bits, widest_integer_bits)) {
    const Format format = Format::bits(bits, 0);
    try {
      return in_format(root, format, integers_[format.name()]);
    } catch (const Overflow&) {
      if (bits == widest_integer_bits) throw_too_large();
    }
  }
}

Answer Calculator::in_any_format(size_t root, bool printed) {
  const double digit_bits = static_cast<double>(settings_.digits) * std::log2(10.0);
  const size_t least_fraction =
      std::min(static_cast<size_t>(digit_bits) + 64, (widest_integer_bits - least_whole_bits) / 2);
  // Each round that fails multiplies `whole` or `wanted`, and both are limited.
  for (size_t whole = least_whole_bits, wanted = least_fraction;;) {
    const size_t most = (widest_integer_bits - whole) / 2;
    const Format format = Format::bits(whole, std::min(wanted, most));
    const bool last = wanted >= most;
    BallArithmetic arithmetic(format, last ? -2 * digit_bits : zero_bound);
    Values<Ball> unproven;  // values that may rest on an assumption are not kept
    try {
      const Ball& ball = value_of(
          root, last ? unproven : balls_[format.name()],
          [&](const Node& node, std::span<const Ball> x) { return arithmetic.operate(node, x); });
      if (!printed) return {};
      Answer answer{arithmetic.resolve(ball, settings_.digits).to_string(settings_.digits)};
      if (arithmetic.assumed() != zero_bound) {
        answer.note = fmt::format("a difference below 1e{:.0f} was taken to be zero",
                                  std::ceil((arithmetic.assumed() + 3) * std::log10(2.0)));
      }
      return answer;
    } catch (const Undecided&) {
      if (last) throw;
      wanted *= 4;
    } catch (const Overflow&) {
      const size_t widest = widest_integer_bits - 2 * least_fraction;
      if (whole >= widest) throw_too_large();
      whole = std::min(2 * whole, widest);
    }
  }
}

std::vector<Answer> Calculator::run(std::string_view text) {
  std::vector<Answer> answers;
  for (const auto& [node, variable] : parse(program_, text)) {
    Answer answer;
    try {
      current_ = node;
      if (!settings_.format) {
        answer =
            settings_.integer ? in_any_integer_format(node) : in_any_format(node, variable.empty());
      } else {
        const Format& format = *settings_.format;
        answer = settings_.integer ? in_format(node, format, integers_[format.name()])
                                   : in_format(node, format, fixed_);
      }
    } catch (const std::logic_error& error) {
      refuse(program_.nodes[current_].place, error.what());
    } catch (const std::runtime_error& error) {
      refuse(program_.nodes[current_].place, error.what());
    }
    if (variable.empty()) {
      answers.push_back(std::move(answer));
    } else {
      program_.variables[variable] = node;
    }
  }
  return answers;
}

}  // namespace sunzi::detail::calc
