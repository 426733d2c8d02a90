// Matrices of each type of the C interface, read and written by MPFR and the compiler alone.
#pragma once

#include <gmpxx.h>
#include <mpfr.h>
#include <sunzi.h>

#include <cfloat>
#include <cstring>
#include <vector>

namespace sunzi::test {

#ifdef __SIZEOF_FLOAT128__
using Quad = __float128;
#else
using Quad = long double;
#endif

struct CType {
  int code;
  std::size_t bytes;
  long bits;
  long least = -100'000'000;  // the exponent of the smallest number
  long most = 100'000'000;
};

inline const std::vector<CType> c_types{{SUNZI_FLOAT, 4, 24, -149, 128},
                                        {SUNZI_DOUBLE, 8, 53, -1074, 1024},
                                        {SUNZI_LONG_DOUBLE, sizeof(long double), LDBL_MANT_DIG,
                                         LDBL_MIN_EXP - LDBL_MANT_DIG, LDBL_MAX_EXP},
                                        {SUNZI_BINARY128, 16, 113, -16494, 16384},
                                        {SUNZI_DOUBLE_DOUBLE, 16, 106, -1074, 1024},
                                        {SUNZI_QUAD_DOUBLE, 32, 212, -1074, 1024},
                                        {SUNZI_MPFR, sizeof(mpfr_t), 3},
                                        {SUNZI_MPFR, sizeof(mpfr_t), 128},
                                        {SUNZI_MPFR, sizeof(mpfr_t), 255},
                                        {SUNZI_MPF, sizeof(mpf_t), 128},
                                        {SUNZI_MPZ, sizeof(mpz_t), 40'000}};

class Big {
 public:
  explicit Big(long bits = 41'000) { mpfr_init2(&x_, bits); }
  Big(const Big& other) : Big(mpfr_get_prec(&other.x_)) { mpfr_set(&x_, &other.x_, MPFR_RNDN); }
  Big& operator=(const Big&) = delete;
  ~Big() { mpfr_clear(&x_); }

  operator mpfr_ptr() { return &x_; }
  mpfr_ptr operator->() { return &x_; }
  [[nodiscard]] mpq_class exact() const {
    mpq_class q;
    mpfr_get_q(q.get_mpq_t(), &x_);
    return q;
  }
  /// With the sign of a zero.
  [[nodiscard]] std::string text() const {
    char* written = nullptr;
    mpfr_asprintf(&written, "%Ra", &x_);
    const std::string all = written;
    mpfr_free_str(written);
    const bool ordinary = mpfr_regular_p(&x_) != 0;
    return ordinary ? exact().get_str(16) : all;
  }

 private:
  __mpfr_struct x_{};
};

inline Big nearest_in(const CType& type, const mpq_class& value) {
  Big x(type.bits);
  int side = mpfr_set_q(x, value.get_mpq_t(), MPFR_RNDN);
  if (type.code == SUNZI_MPZ) {
    mpfr_rint(x, x, MPFR_RNDN);
    mpfr_add_d(x, x, 0.0, MPFR_RNDN);
    if (mpfr_zero_p(x)) mpfr_set_zero(x, 1);
    return x;
  }
  const mpfr_exp_t least = mpfr_get_emin();
  const mpfr_exp_t most = mpfr_get_emax();
  mpfr_set_emin(type.least + 1);
  mpfr_set_emax(type.most);
  side = mpfr_check_range(x, side, MPFR_RNDN);
  mpfr_subnormalize(x, side, MPFR_RNDN);
  mpfr_set_emin(least);
  mpfr_set_emax(most);
  return x;
}

/// With a gap after each line, which nothing may touch.
class CMatrix {
 public:
  CMatrix(const CType& kind, std::size_t part_count, std::size_t rows, std::size_t columns,
          bool by_columns = false)
      : type(kind),
        parts(part_count),
        memory_((rows + 1) * (columns + 1) * parts * type.bytes / 16 + 1) {
    const auto line = static_cast<std::ptrdiff_t>((by_columns ? rows : columns) + 1);
    view = {memory_.data(),
            type.code + (parts == 2 ? SUNZI_COMPLEX : 0),
            rows,
            columns,
            by_columns ? 1 : line,
            by_columns ? line : 1};
    for (std::size_t e = 0; e < cells(); ++e) {
      if (type.code == SUNZI_MPFR) mpfr_init2(at<__mpfr_struct>(e), type.bits);
      if (type.code == SUNZI_MPF)
        mpf_init2(at<__mpf_struct>(e), static_cast<mp_bitcnt_t>(type.bits));
      if (type.code == SUNZI_MPZ) mpz_init(at<__mpz_struct>(e));
      set(e, 0);
    }
  }
  CMatrix(const CMatrix&) = delete;
  CMatrix& operator=(const CMatrix&) = delete;
  ~CMatrix() {
    for (std::size_t e = 0; e < cells(); ++e) {
      if (type.code == SUNZI_MPFR) mpfr_clear(at<__mpfr_struct>(e));
      if (type.code == SUNZI_MPF) mpf_clear(at<__mpf_struct>(e));
      if (type.code == SUNZI_MPZ) mpz_clear(at<__mpz_struct>(e));
    }
  }

  operator const sunzi_matrix*() const { return &view; }
  /// Parts are numbered row by row.
  [[nodiscard]] std::size_t cells() const { return view.rows * view.columns * parts; }
  template <class T>
  [[nodiscard]] T* at(std::size_t e) const {
    const std::size_t entry =
        e / parts / view.columns * static_cast<std::size_t>(view.row_stride) +
        e / parts % view.columns * static_cast<std::size_t>(view.column_stride);
    return reinterpret_cast<T*>(static_cast<char*>(view.data) +
                                (entry * parts + e % parts) * type.bytes);
  }

  /// To the nearest value. In: that is finite.
  void set(std::size_t e, const mpq_class& value) const {
    Big x = nearest_in(type, value);
    const auto take = [&](auto part) {
      Big taken(128);
      mpfr_set_ld(taken, part, MPFR_RNDN);
      mpfr_sub(x, x, taken, MPFR_RNDN);
      return part;
    };
    if (type.code == SUNZI_FLOAT) *at<float>(e) = mpfr_get_flt(x, MPFR_RNDN);
    if (type.code == SUNZI_LONG_DOUBLE) *at<long double>(e) = mpfr_get_ld(x, MPFR_RNDN);
    if (type.code == SUNZI_MPFR) mpfr_set(at<__mpfr_struct>(e), x, MPFR_RNDN);
    if (type.code == SUNZI_MPF) mpfr_get_f(at<__mpf_struct>(e), x, MPFR_RNDN);
    if (type.code == SUNZI_MPZ) mpfr_get_z(at<__mpz_struct>(e), x, MPFR_RNDN);
    for (std::size_t k = 0; k < doubles(); ++k) at<double>(e)[k] = take(mpfr_get_d(x, MPFR_RNDN));
    if (type.code != SUNZI_BINARY128) return;
    const long double scale = abs(value) < 1 ? 0x1p200L : 0x1p-200L;
    mpfr_mul_d(x, x, static_cast<double>(scale), MPFR_RNDN);
    const Quad high = take(mpfr_get_ld(x, MPFR_RNDN));
    *at<Quad>(e) = (high + mpfr_get_ld(x, MPFR_RNDN)) / scale;
  }

  [[nodiscard]] Big get(std::size_t e) const {
    Big x(type.code == SUNZI_MPZ ? type.bits : 2300);
    mpfr_set_zero(x, -1);
    const auto add = [&](long double part) {
      Big more(128);
      mpfr_set_ld(more, part, MPFR_RNDN);
      mpfr_add(x, x, more, MPFR_RNDN);
    };
    if (type.code == SUNZI_FLOAT) add(*at<float>(e));
    if (type.code == SUNZI_LONG_DOUBLE) add(*at<long double>(e));
    if (type.code == SUNZI_MPFR) mpfr_set(x, at<__mpfr_struct>(e), MPFR_RNDN);
    if (type.code == SUNZI_MPF) mpfr_set_f(x, at<__mpf_struct>(e), MPFR_RNDN);
    if (type.code == SUNZI_MPZ) mpfr_set_z(x, at<__mpz_struct>(e), MPFR_RNDN);
    for (std::size_t k = 0; k < doubles(); ++k) {
      if (k == 0 || at<double>(e)[k] != 0) add(at<double>(e)[k]);
    }
    if (type.code != SUNZI_BINARY128) return x;
    const Quad value = *at<Quad>(e);
    const long double scale = value < 1 && value > -1 ? 0x1p200L : 0x1p-200L;
    const auto high = static_cast<long double>(value * scale);
    add(high);
    if (high == high && value * scale != high)
      add(static_cast<long double>(value * scale - high));  // NOLINT(misc-redundant-expression)
    mpfr_div_d(x, x, static_cast<double>(scale), MPFR_RNDN);
    return x;
  }

  [[nodiscard]] std::size_t doubles() const {
    const bool sum = type.code == SUNZI_DOUBLE_DOUBLE || type.code == SUNZI_QUAD_DOUBLE;
    return sum || type.code == SUNZI_DOUBLE ? type.bytes / 8 : 0;
  }

  CType type;
  std::size_t parts;
  sunzi_matrix view{};

 private:
  std::vector<long double> memory_;
};

}  // namespace sunzi::test
