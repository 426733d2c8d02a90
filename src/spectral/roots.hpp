// The roots of an exact polynomial, with every question about them decided.
#pragma once

#include "proof/precision.hpp"
#include "spectral/aberth.hpp"
#include "spectral/eigenvalue.hpp"

namespace sunzi::detail {

class ExactRoots {
 public:
  explicit ExactRoots(const Polynomial& p);

  /// As repeated_roots gives them.
  [[nodiscard]] const std::vector<Polynomial>& repeated() const { return repeated_; }
  [[nodiscard]] std::size_t distinct() const {
    return repeated_.empty() ? 0 : repeated_[0].degree();
  }

  /// Each once, with at least that relative precision. With `real`, all are known to be.
  std::vector<Eigenvalue> values(Printing printing, bool real, long bits = 0);

 private:
  struct Line {
    std::size_t part;
    Exact t;
    Polynomial others;  // has the roots whose mirror images are none
  };
  struct Factor {
    RootDiscs discs;
    std::size_t multiplicity;
    long bits = 0;
    std::vector<Line> lines{};

    bool is_on(std::size_t i, std::size_t part, const Exact& t);
    bool add_values(Printing printing, bool real, long wanted, std::vector<Eigenvalue>& all);
  };

  std::vector<Polynomial> repeated_;
  std::vector<Factor> factors_;
  std::size_t zeros_ = 0;
};

/// What `values` costs, roughly.
double roots_work(std::size_t degree, long bits);

/// Of the coefficients in a row or a column, highest first.
Exacts roots(const Exacts& coefficients, Goal& goal);

}  // namespace sunzi::detail
