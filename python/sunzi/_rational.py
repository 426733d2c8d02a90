"""A Fraction that prints as a decimal."""

import decimal
import re
import sys
from fractions import Fraction
from typing import Any

from . import _core, _mpmath
from ._exact import checked_digits, exact_number, fractions_of
from ._pickle import reduced


class Rational(Fraction):
    """An exact number, such as an entry of a result.

    It is a Fraction in every way, except that it prints as a decimal if it has one.
    """

    __module__ = "sunzi"
    __slots__ = ()

    def to_string(self, digits: int | None = None) -> str:
        """To that many significant digits, ties to even; exactly for None."""
        return exact_number(self).texts(0 if digits is None else checked_digits(digits))[0]

    def to_mpmath(self, prec: int | None = None) -> Any:
        """An mpf with `prec` bits; by default mpmath's precision, or more if the value has more."""
        return _mpmath.mpfs_of(exact_number(self), prec, 0)[0]

    def __str__(self) -> str:
        text = self.to_string()
        # With as many digits as it has, a very large number gets an exponent.
        digits = len(text.strip("-0")) if "." not in text and "/" not in text else 0
        return self.to_string(digits) if 0 < digits <= min(len(text) - 30, 10_000) else text

    def __repr__(self) -> str:
        return f"Rational('{self}')"

    def __format__(self, spec: str) -> str:
        return format_number(self, spec) if spec else str(self)

    def __reduce__(self) -> Any:
        return reduced("Rational", self.numerator, self.denominator)

    def __mpq__(self) -> Any:
        """gmpy2 knows Fraction by its name, and asks any other type."""
        return sys.modules["gmpy2"].mpq(self.numerator, self.denominator)

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        return self.to_mpmath(prec)


def rationals_of(values: _core.Exacts) -> list[Rational]:
    return [Rational(x) for x in fractions_of(values)]


def format_number(x: Fraction, spec: str) -> str:
    """As Decimal formats, with one rounding."""
    match = re.search(r"\.(\d+)[a-zA-Z%]?$", spec)
    top, bottom = x.as_integer_ratio()
    # Enough digits for any precision that is asked, and then a 1 if something is left.
    places = (int(match[1]) if match else 30) + bottom.bit_length() + 4
    digits, rest = divmod(abs(top) * 10**places, bottom)
    exact = decimal.Context(
        decimal.MAX_PREC, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX
    )
    with decimal.localcontext(exact):
        value = decimal.Decimal(10 * digits + (rest > 0)).scaleb(-places - 1).normalize()
        if rest and not match:
            value = decimal.Context(prec=30).plus(value)
        if value.adjusted() >= 0 and value == value.to_integral():
            value = value.quantize(1)
        return format(-value if top < 0 else value, spec)
