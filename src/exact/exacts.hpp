// A real or a complex matrix of exact numbers, so that each algorithm is written once for both.
// An entry has one part or two. A cell is a part, and the cells of a row are numbered so that those
// of an entry are neighbours.
#pragma once

#include <array>
#include <optional>

#include "exact/exact_matrix.hpp"

namespace sunzi::detail {

/// Immutable, and cheap to copy.
class Exacts {
 public:
  Exacts() : Exacts(RationalMatrix()) {}
  Exacts(RationalMatrix&& real) : parts_{std::make_shared<RationalMatrix>(std::move(real))} {}
  /// In: one shape.
  Exacts(RationalMatrix&& real, RationalMatrix&& imaginary) : Exacts(std::move(real)) {
    parts_[1] = std::make_shared<RationalMatrix>(std::move(imaginary));
  }
  /// These borrow the matrices.
  Exacts(const RationalMatrix& real) : parts_{Part(Part(), &real)} {}
  Exacts(const RationalMatrix& real, const RationalMatrix& imaginary)
      : parts_{Part(Part(), &real), Part(Part(), &imaginary)} {}

  [[nodiscard]] std::size_t rows() const { return parts_[0]->rows(); }
  [[nodiscard]] std::size_t columns() const { return parts_[0]->columns(); }
  [[nodiscard]] std::size_t parts() const { return parts_[1] ? 2 : 1; }
  [[nodiscard]] std::size_t width() const { return columns() * parts(); }
  [[nodiscard]] const RationalMatrix& part(std::size_t p) const { return *parts_[p]; }
  [[nodiscard]] const Packed& cell(std::size_t i, std::size_t c) const {
    return parts_[1] ? entry(*parts_[c % 2], i, c / 2) : entry(*parts_[0], i, c);
  }
  [[nodiscard]] bool is_zero(std::size_t i, std::size_t j) const {
    return entry(*parts_[0], i, j).zero() && (!parts_[1] || entry(*parts_[1], i, j).zero());
  }

  /// A part alone, as a real matrix.
  [[nodiscard]] Exacts only(std::size_t p) const { return Exacts(parts_[p], Part()); }
  /// From two real matrices of one shape.
  static Exacts joined(const Exacts& real, const Exacts& imaginary) {
    return Exacts(real.parts_[0], imaginary.parts_[0]);
  }
  /// Moves the part out if nothing else holds it, and copies it otherwise.
  RationalMatrix take(std::size_t p = 0);

  /// With function(p) as part p.
  template <class Function>
  static Exacts of_parts(std::size_t parts, const Function& function) {
    return parts == 1 ? Exacts(function(0U)) : Exacts(function(0U), function(1U));
  }

 private:
  using Part = std::shared_ptr<const RationalMatrix>;
  Exacts(Part real, Part imaginary) : parts_{std::move(real), std::move(imaginary)} {}

  std::array<Part, 2> parts_;
};

/// With copies of source(i, j, p), which are packed numbers.
template <class Source>
Exacts copied_parts(std::size_t rows, std::size_t columns, std::size_t parts,
                    const Source& source) {
  return Exacts::of_parts(parts, [&](std::size_t p) {
    return copied(rows, columns, [&](std::size_t i, std::size_t j) { return source(i, j, p); });
  });
}

/// Part p of an entry; 0 for the imaginary part of a real one.
inline Packed part_of(const Exacts& a, std::size_t i, std::size_t j, std::size_t p) {
  return p < a.parts() ? entry(a.part(p), i, j) : Packed{};
}

Exacts submatrix(const Exacts& a, const Indices& rows, const Indices& columns);
Exacts transposed(const Exacts& a);
Exacts conjugate(const Exacts& a);
/// The conjugate transpose.
Exacts adjoint(const Exacts& a);
/// [A B]
Exacts beside(const Exacts& a, const Exacts& b);
/// With zero imaginary parts, if it has fewer parts.
Exacts with_parts(const Exacts& a, std::size_t parts);
/// Real, if all its imaginary parts are zero.
Exacts simplest(const Exacts& a);

Exacts operator-(const Exacts& a);
/// Throws std::invalid_argument unless the shapes are the same.
Exacts operator+(const Exacts& a, const Exacts& b);
bool operator==(const Exacts& a, const Exacts& b);

/// Throws std::invalid_argument, naming the operation.
void require_square(const Exacts& a, std::string_view operation);

/// A place (i, j) with i ≥ j whose entry is not the conjugate of that at (j, i), if there is one.
std::optional<std::pair<std::size_t, std::size_t>> find_asymmetry(const Exacts& a);

/// About the most bits of an entry once its row is scaled to integers.
double integer_bits(const Exacts& a);

}  // namespace sunzi::detail
