#include "exact/exacts.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

namespace sunzi::detail {

using std::size_t;

RationalMatrix Exacts::take(size_t p) {
  if (parts_[p].use_count() != 1) return *parts_[p];
  return std::move(*std::const_pointer_cast<RationalMatrix>(parts_[p]));
}

Exacts submatrix(const Exacts& a, const Indices& rows, const Indices& columns) {
  return Exacts::of_parts(a.parts(), [&](size_t p) { return submatrix(a.part(p), rows, columns); });
}

Exacts transposed(const Exacts& a) {
  return Exacts::of_parts(a.parts(), [&](size_t p) { return transposed(a.part(p)); });
}

Exacts conjugate(const Exacts& a) {
  return a.parts() == 1 ? a : Exacts::joined(a.only(0), -a.only(1));
}

Exacts adjoint(const Exacts& a) { return conjugate(transposed(a)); }

Exacts beside(const Exacts& a, const Exacts& b) {
  return copied_parts(a.rows(), a.columns() + b.columns(), std::max(a.parts(), b.parts()),
                      [&](size_t i, size_t j, size_t p) {
                        return j < a.columns() ? part_of(a, i, j, p)
                                               : part_of(b, i, j - a.columns(), p);
                      });
}

Exacts with_parts(const Exacts& a, size_t parts) {
  return a.parts() >= parts ? a : Exacts::joined(a, RationalMatrix(a.rows(), a.columns()));
}

Exacts simplest(const Exacts& a) {
  return a.parts() == 2 && std::ranges::all_of(entries_of(a.part(1)), &Packed::zero) ? a.only(0)
                                                                                     : a;
}

Exacts operator-(const Exacts& a) {
  return Exacts::of_parts(a.parts(), [&](size_t p) {
    return packed_in_threads(a.rows(), a.columns(), tuning::header_work,
                             [&](size_t e, Packer& packer) {
                               const Packed& x = entries_of(a.part(p))[e];
                               return packer.negated(x.form() == general_form ? x : packer.copy(x));
                             });
  });
}

Exacts operator+(const Exacts& a, const Exacts& b) {
  if (a.rows() != b.rows() || a.columns() != b.columns()) {
    throw std::invalid_argument(fmt::format("cannot add a {}x{} and a {}x{} matrix", a.rows(),
                                            a.columns(), b.rows(), b.columns()));
  }
  return Exacts::of_parts(std::max(a.parts(), b.parts()), [&](size_t p) {
    return packed_in_threads(a.rows(), a.columns(), tuning::gmp_entry_work,
                             [&](size_t e, Packer& packer) {
                               const size_t i = e / a.columns();
                               const size_t j = e % a.columns();
                               return packer.sum(part_of(a, i, j, p), part_of(b, i, j, p));
                             });
  });
}

bool operator==(const Exacts& a, const Exacts& b) {
  const size_t parts = std::max(a.parts(), b.parts());
  return a.part(0) == b.part(0) &&
         (parts == 1 || with_parts(a, 2).part(1) == with_parts(b, 2).part(1));
}

void require_square(const Exacts& a, std::string_view operation) {
  if (a.rows() != a.columns()) {
    throw std::invalid_argument(
        fmt::format("{} needs a square matrix, not {}x{}", operation, a.rows(), a.columns()));
  }
}

std::optional<std::pair<size_t, size_t>> find_asymmetry(const Exacts& a) {
  Store scratch;
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t j = 0; j <= i; ++j) {
      if (part_of(a, i, j, 0) != part_of(a, j, i, 0) ||
          part_of(a, i, j, 1) != scratch.packer.negated(part_of(a, j, i, 1)))
        return std::pair(i, j);
    }
  }
  return std::nullopt;
}

double integer_bits(const Exacts& a) {
  double most = 0;
  for (size_t i = 0; i < a.rows(); ++i) {
    double top = -HUGE_VAL;
    double tens = HUGE_VAL;
    double twos = HUGE_VAL;
    double denominators = 0;
    const mpz_class* last = nullptr;
    for (size_t c = 0; c < a.width(); ++c) {
      const Packed& x = a.cell(i, c);
      if (x.zero()) continue;
      const bool general = x.form() == general_form;
      const auto exponent = static_cast<double>(general ? x.general->exponent : x.exponent);
      tens = std::min(tens, general || x.form() == decimal_form ? exponent : 0);
      twos = std::min(twos, x.form() == binary_form ? exponent : 0);
      top = std::max(
          top, general ? bits_of(x)
                       : (exponent + static_cast<double>(x.places())) * place_bits(x.radix()));
      if (!general || (last != nullptr && *last == x.general->denominator)) continue;
      last = &x.general->denominator;
      denominators += static_cast<double>(bit_length(*last));
    }
    most = std::max(most, top - tens * place_bits(Radix::ten) - twos + denominators);
  }
  return most;
}

}  // namespace sunzi::detail
