#include "sunzi/text.hpp"

#include <istream>
#include <ostream>
#include <stdexcept>

#include "convert/decimal.hpp"
#include "convert/rational.hpp"
#include "sunzi/error.hpp"

namespace sunzi {
namespace {

using std::size_t;

template <class T>
std::istream& read_word(std::istream& in, T& x) {
  const Format format = x.format();
  std::string word;
  if (!(in >> word)) return in;
  try {
    x = T(format, word);
  } catch (const std::invalid_argument&) {
    in.setstate(std::ios::failbit);
  } catch (const Overflow&) {
    in.setstate(std::ios::failbit);
  }
  return in;
}

std::ostream& write_signed(std::ostream& out, const std::string& text) {
  return out << ((out.flags() & std::ios::showpos) != 0 && !text.starts_with('-') ? "+" + text
                                                                                  : text);
}

/// The fewest decimals that convert back to x = X/F.
size_t fewest_decimals(const detail::Exact& x) {
  size_t low = 0;
  size_t high = mpz_sizeinbase(x.denominator.get_mpz_t(), 10) + 1;
  while (x.has_denominator() && low < high) {
    const size_t middle = (low + high) / 2;
    const mpz_class scale = detail::power_of_ten(middle);
    if (detail::rounded_multiple({rounded_multiple(x, scale), scale, 0}, x.denominator) ==
        x.numerator) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace

std::string detail::formatted(const Fixed& x, char style, long precision) {
  const Rational value = x.to_rational();
  if (style == 'g' && precision >= 0)
    return value.to_string(static_cast<size_t>(std::max(precision, 1L)));
  std::string text;
  append_fixed(text, exact_of(value),
               precision >= 0 ? static_cast<size_t>(precision) : fewest_decimals(exact_of(value)));
  return style == 'g' ? Rational(text).to_string() : text;
}

std::ostream& operator<<(std::ostream& out, const Fixed& x) {
  const auto notation = out.flags() & std::ios::floatfield;
  const long precision = out.precision() + (notation == std::ios::scientific ? 1 : 0);
  return write_signed(out,
                      detail::formatted(x, notation == std::ios::fixed ? 'f' : 'g', precision));
}

std::ostream& operator<<(std::ostream& out, const Integer& x) {
  return write_signed(out, x.to_string());
}
std::ostream& operator<<(std::ostream& out, const Rational& x) {
  return write_signed(out, x.to_string());
}

std::istream& operator>>(std::istream& in, Fixed& x) { return read_word(in, x); }
std::istream& operator>>(std::istream& in, Integer& x) { return read_word(in, x); }

}  // namespace sunzi
