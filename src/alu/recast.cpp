#include "alu/recast.hpp"

#include <algorithm>

#include "alu/extend.hpp"
#include "alu/magnitude.hpp"

namespace sunzi::detail {
namespace {

/// x modulo the new range.
Residues wrapped(const Residues& x, const SystemPtr& to) {
  const std::vector<int>& moduli = to->all()->list();
  const auto first_new = std::ranges::mismatch(moduli, base_of(x).list()).in1;
  const auto shared = static_cast<std::size_t>(first_new - moduli.begin());
  Residues result(to, x.count(), x.bound());
  std::copy_n(x.data(), shared * x.stride(), result.data());
  if (first_new != moduli.end()) {
    extend(x, Base::of({first_new, moduli.end()}), planes(result).from(shared));
  }
  return result;
}

}  // namespace

Residues recast(const Residues& x, const SystemPtr& to) {
  const Base& base = *to->all();
  if (base.holds(x.bound()) || base.range() >= base_of(x).range() || base.holds(measure(x))) {
    return wrapped(x, to);
  }
  // At the very end of the range: it fits if it survives the way back.
  Residues result = wrapped(x, to);
  if (!same_digits(base_of(x).size(), planes(x), planes(wrapped(result, x.system())))) {
    throw_overflow(*to, "the result");
  }
  return result;
}

Residues recast(Residues&& x, const SystemPtr& to) {
  return x.system() == to ? std::move(x) : recast(x, to);
}

}  // namespace sunzi::detail
