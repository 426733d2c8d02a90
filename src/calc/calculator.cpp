#include "calc/calculator.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "calc/operations.hpp"
#include "proof/precision.hpp"

namespace sunzi::detail::calc {

using std::size_t;

template <class T, class Operate>
const T& Calculator::evaluate(size_t root, Values<T>& values, const Operate& operate) {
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
  const T& value = evaluate(root, values, [&](const Node& node, std::span<const T> x) {
    return operate(node, x, format);
  });
  if (settings_.residues) return {fmt::format("{}", fmt::join(value.residues(), " "))};
  return {value.to_string(settings_.integer ? all_digits : settings_.digits)};
}

/// One statement, for the precision loop.
class Calculator::Evaluation : public Problem {
 public:
  Evaluation(Calculator& owner, size_t root, bool printed)
      : Problem(1, 1, 1),
        owner_(owner),
        root_(root),
        printed_(printed),
        near_(digit_bits(2 * owner.settings_.digits) + 8) {
    fair_work = HUGE_VAL;
  }

  [[nodiscard]] double work(Precision precision) const override {
    return precision.entrywise ? static_cast<double>(precision.bits) : HUGE_VAL;
  }

  std::optional<Balls> enclose(Precision precision) override {
    // A difference is given up on only far below the smallest value that went into it.
    const long bits = std::min(precision.bits, most_bits);
    const bool last =
        bits >= std::min(std::max(near_, 12'000L) + 4 * std::min(farthest_, most_bits), most_bits);
    Arithmetic arithmetic(bits, last ? Bound::power(-near_) : Bound());
    Values<Value> unproven;  // values that may rest on an assumption are not kept
    try {
      const Value& value = owner_.evaluate(root_, last ? unproven : owner_.by_precision_[bits],
                                           [&](const Node& node, std::span<const Value> x) {
                                             Value y = arithmetic.operate(node, x);
                                             const Bound size = arithmetic.real(y).ball().least();
                                             if (!size.zero())
                                               farthest_ =
                                                   std::max(farthest_, std::abs(size.top()));
                                             return y;
                                           });
      if (!printed_ || arithmetic.sign(value) == 0) {
        result_ = RationalMatrix(1, 1);
      } else if (const Exacts* const exact = std::get_if<Exacts>(&value)) {
        result_ = *exact;
      } else if (!last || !take_tie(std::get<Real>(value).ball())) {
        if (bits == most_bits) throw Imprecise();
        return std::get<Real>(value).matrix;
      }
      if (!arithmetic.assumed().zero()) {
        note = fmt::format("a difference below 1e{:.0f} was taken to be zero",
                           std::ceil(arithmetic.assumed().bits() * std::log10(2.0)));
      }
    } catch (const Imprecise&) {
      if (bits == most_bits) {
        throw std::length_error(fmt::format(
            "this needs more than {} bits of working precision; rewrite it so that less cancels",
            most_bits));
      }
    }
    return std::nullopt;
  }

  void settle(detail::Answer& answer, double /*work*/) override {
    if (result_) answer.set_all(*result_);
  }

  std::string note;

 private:
  /// Rounds the ball if that is decided, or if it is as near to a tie as is fair.
  bool take_tie(const Ball& x) {
    const size_t digits = owner_.settings_.digits;
    Store scratch;
    std::optional<Packed> rounded = rounded_ball(x, digits, scratch.packer);
    if (!rounded && accuracy(x) < near_) return false;
    if (!rounded) {
      rounded = rounded_ball(x, digits, scratch.packer, true);
      note = fmt::format(
          "the value was rounded as a tie, and is only proven to be within 1e{:.0f} of one, "
          "relatively",
          std::ceil(static_cast<double>(1 - accuracy(x)) * std::log10(2.0)));
    }
    result_ = copied(1, 1, [&](size_t, size_t) { return *rounded; });
    return true;
  }

  Calculator& owner_;
  size_t root_;
  bool printed_;
  long near_;
  long farthest_ = 0;  // of the values from 1, in bits
  std::optional<Exacts> result_;
};

Answer Calculator::to_digits(size_t root, bool printed) {
  Evaluation evaluation(*this, root, printed);
  Goal goal{settings_.digits};
  const Exacts value = prove(evaluation, goal);
  return {value.part(0)(0, 0).to_string(settings_.digits), evaluation.note};
}

std::vector<Answer> Calculator::run(std::string_view text) {
  std::vector<Answer> answers;
  for (const auto& [node, variable] : parse(program_, text)) {
    Answer answer;
    try {
      current_ = node;
      if (!settings_.format) {
        const auto whole = [&, root = node](const Format& format) {
          return in_format(root, format, integers_[format.name()]);
        };
        answer =
            settings_.integer ? in_any_integer_format(whole) : to_digits(node, variable.empty());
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
