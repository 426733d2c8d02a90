// What the iterative functions share.
#pragma once

#include <functional>
#include <span>

#include "alu/arithmetic.hpp"
#include "alu/flags.hpp"
#include "alu/magnitude.hpp"
#include "alu/recast.hpp"
#include "convert/integers.hpp"
#include "format/working.hpp"

namespace sunzi::detail {

inline const mpz_class& scale_of(const SystemPtr& system) { return system->fraction()->range(); }

/// Gives seed(e), rounded to an integer, in entry e.
Residues from_estimates(const SystemPtr& system, std::size_t count,
                        const std::function<Estimate(std::size_t)>& seed);

/// The steps that take a relative error of 2^−have to 2^−want, if each squares it.
int doublings(double have, double want);

using BlockFunction = std::function<Residues(std::span<const Residues> operands)>;

/// Runs the function on blocks of the operands, in threads, with singles broadcast to the block.
/// Its results are in `system`.
Residues map_blocks(const SystemPtr& system, std::initializer_list<const Residues*> operands,
                    const BlockFunction& function);

}  // namespace sunzi::detail
