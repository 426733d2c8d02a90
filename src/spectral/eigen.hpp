// Eigenvalues and singular values, with their vectors. docs/commands.md says what makes those
// unique.
#pragma once

#include "proof/precision.hpp"

namespace sunzi::detail {

struct Eigensystem {
  Exacts values;   ///< in a column
  Exacts vectors;  ///< in columns, if they are wanted and the matrix is not defective
  bool defective = false;
};

/// Of A, or of A·x = λ·B·x. Throws SingularMatrix for such a B.
Eigensystem eig(const Exacts& a, const std::optional<Exacts>& b, bool wants_vectors, Goal& goal);

/// Throws unless A and B are Hermitian, and B positive definite.
void require_definite_pair(const Exacts& a, const std::optional<Exacts>& b);

struct SingularTriples {
  Exacts u;
  Exacts values;
  Exacts vh;
};
enum class SingularVectors { none, thin, full };
SingularTriples svd(const Exacts& a, SingularVectors wanted, Goal& goal);

/// In the 2-norm, as 1×1 matrices. `cond` throws SingularMatrix unless the rank is full.
Exacts norm(const Exacts& a, Goal& goal);
Exacts cond(const Exacts& a, Goal& goal);

}  // namespace sunzi::detail
