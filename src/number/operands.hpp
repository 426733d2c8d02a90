// Brings the operands of a public operation to residues of one format and one scale.
#pragma once

#include <functional>

#include "alu/residues.hpp"
#include "sunzi/detail/value.hpp"

namespace sunzi::detail {

/// Residues that belong to the caller, or that had to be made.
class Borrowed {
 public:
  explicit Borrowed(const Residues* existing) : existing_(existing) {}
  explicit Borrowed(Residues made) : made_(std::move(made)) {}

  const Residues& operator*() const { return existing_ != nullptr ? *existing_ : made_; }
  const Residues* operator->() const { return &**this; }

 private:
  const Residues* existing_ = nullptr;
  Residues made_;
};

inline bool both_plain(const Operand& a, const Operand& b) {
  return a.residues == nullptr && b.residues == nullptr;
}

/// The format of an operation. Throws std::invalid_argument if the operands have two formats or
/// none, or are arrays of two sizes.
const SystemPtr& common_system(const Operand& a, const Operand& b);

/// Whether x holds integers scaled by F. A plain integer never does.
inline bool scaled(const Operand& x) { return x.fractional && x.residues != nullptr; }

/// The integers of x, scaled by F if `fractional`. In: `fractional` if x is scaled.
Borrowed residues_of(const Operand& x, const SystemPtr& system, bool fractional);

/// The common format, widened if a whole operand would not fit it on the other's scale.
SystemPtr roomy_system(const Operand& a, const Operand& b);

/// Runs an operation on whole numbers that have no format, in a temporary one. Throws
/// std::invalid_argument unless the result, which is `fractional` or not, is whole too.
Value without_format(std::span<const Operand> operands, bool fractional,
                     const std::function<Value(std::span<const Operand>)>& operation);

/// Both operands in `system`, on the scale of their sum.
struct Matched {
  Matched(const Operand& first, const Operand& second, const SystemPtr& system);
  Borrowed a;
  Borrowed b;
};

/// The result of an operation on two built-in integers. Throws Overflow past 64 bits.
Value plain_value(const mpz_class& x);

}  // namespace sunzi::detail
