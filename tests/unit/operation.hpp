// Checks an operation on singles and on arrays against its definition on integers.
#pragma once

#include <optional>

#include "oracle.hpp"

namespace sunzi::test {

struct Pairs {
  Integers a;
  Integers b;
  void add(const mpz_class& x, const mpz_class& y) {
    a.push_back(x);
    b.push_back(y);
  }
};

Pairs all_pairs(const Model& model);
/// Fewer in wide formats.
size_t case_count(const Model& model);
Pairs random_pairs(const Model& model, Random& random);

/// Gives the integer X of the result, which may be out of range, or nothing if it is undefined.
using Definition = std::function<std::optional<mpz_class>(const mpz_class&, const mpz_class&)>;
using Operation = std::function<Residues(const Residues&, const Residues&)>;

/// Expects the defined value, Overflow or std::domain_error, from singles and from arrays.
void check_residues(const Model& model, const Pairs& pairs, const Definition& definition,
                    const Operation& on_singles, const Operation& on_arrays);

/// `operation` is generic: it takes an A and a B, or arrays of them.
template <class A, class B, class Generic>
void check_operation(const Model& model, const Pairs& pairs, const Definition& definition,
                     const Generic& operation) {
  const auto typed = [&]<class X, class Y>(const X&, const Y&) -> Operation {
    return [&](const Residues& a, const Residues& b) {
      auto result = operation(detail::wrap<X>({a}), detail::wrap<Y>({b}));
      return std::move(detail::Access::value(result).residues);
    };
  };
  check_residues(model, pairs, definition, typed(A(), B()), typed(Array<A>(), Array<B>()));
}

}  // namespace sunzi::test
