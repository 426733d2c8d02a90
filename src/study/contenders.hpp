// The arithmetics whose errors are compared: the library's residues, and binary fixed and floating
// point of any width on GMP's rationals. All round to nearest, ties to even.
#pragma once

#include <gmpxx.h>

#include <variant>

#include "sunzi/accumulator.hpp"

namespace sunzi::study {

/// When a product sum is rounded: after each multiply-add, or when it is read.
enum class Rounding { each, once };

struct InResidues {
  using Number = Fixed;

  class Sum {
   public:
    explicit Sum(const InResidues& how) : how_(&how), rounded_(how.format, 0), exact_(how.format) {}
    void add(const Fixed& a, const Fixed& b);
    [[nodiscard]] Fixed result() const;

   private:
    const InResidues* how_;
    Fixed rounded_;
    Accumulator<> exact_;
  };

  [[nodiscard]] Fixed stored(const mpq_class& x) const;
  static mpq_class value_of(const Fixed& x);

  Format format;
  Rounding rounding;
};

struct InBinary {
  using Number = mpq_class;
  enum class Kind { fixed, floating };

  class Sum {
   public:
    explicit Sum(const InBinary& how) : how_(&how) {}
    void add(const mpq_class& a, const mpq_class& b);
    [[nodiscard]] mpq_class result() const { return how_->stored(sum_); }

   private:
    const InBinary* how_;
    mpq_class sum_;
  };

  [[nodiscard]] mpq_class stored(const mpq_class& x) const;
  static mpq_class value_of(const mpq_class& x) { return x; }

  Kind kind;
  long bits;  ///< after the point, or of the significand; whole parts and exponents have no limit
  Rounding rounding;
};

struct Contender {
  std::string name;
  std::variant<InResidues, InBinary> arithmetic;
  bool same_storage = false;  ///< as a residue register, and not the same resolution
};

/// For a legend.
std::string description_of(const Contender& contender);

/// log₂ F, to nearest.
long resolution_bits(const Format& format);
/// p·Q
long storage_bits(const Format& format);

std::vector<Contender> contenders_for(const Format& format);

}  // namespace sunzi::study
