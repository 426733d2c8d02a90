"""A Fraction that prints as a decimal."""

import decimal
import operator
import re
import sys
from fractions import Fraction
from typing import Any

from . import _core, _mpmath
from ._exact import Parts, checked_digits, exact_number, in_lowest_terms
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


class _Vast(Rational):
    """One with a huge or tiny power of ten, which is written out only if arithmetic needs it."""

    __slots__ = ("_parts",)
    _parts: Parts

    @staticmethod
    def of(*parts: int) -> Rational:
        x = object.__new__(_Vast)
        x._parts = Parts(parts)
        return x

    def __new__(cls, *arguments: Any) -> Any:
        return Rational(*arguments)

    def __getattr__(self, name: str) -> int:
        if name not in ("_numerator", "_denominator"):
            raise AttributeError(f"'Rational' object has no attribute {name!r}")
        ((self._numerator, self._denominator),) = exact_number(self).ratios(None)
        return int(getattr(self, name))

    def _order(self, other: object, test: Any) -> Any:
        if not isinstance(other, int | float | Fraction):
            return NotImplemented
        if isinstance(other, float) and other - other != 0:
            return test(0.0, other)
        return test(exact_number(self).compare(exact_number(other)), 0)

    def __eq__(self, other: object) -> Any:
        return self._order(other, operator.eq)

    def __lt__(self, other: object) -> Any:
        return self._order(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._order(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._order(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._order(other, operator.ge)

    def __hash__(self) -> int:  # type: ignore[override]
        top, bottom, tens = self._parts
        return hash(Fraction(top * pow(10, tens, sys.hash_info.modulus), bottom))

    def __bool__(self) -> bool:
        return True

    def __neg__(self) -> Rational:
        return _Vast.of(-self._parts[0], *self._parts[1:])

    def __abs__(self) -> Rational:
        return -self if self._parts[0] < 0 else self

    def __float__(self) -> float:
        return float(memoryview(exact_number(self).doubles()).cast("d")[0])

    def __str__(self) -> str:
        top, bottom, _ = self._parts
        return self.to_string() if bottom != 1 else exact_number(self).texts(top.bit_length())[0]

    def __format__(self, spec: str) -> str:
        if self._parts[1] != 1 or not spec:
            return super().__format__(spec)
        with decimal.localcontext(_exact_context()):
            return format(decimal.Decimal(str(self)), spec)

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: Any) -> Any:
        return self

    def __reduce__(self) -> Any:
        from ._rational_matrix import RationalMatrix

        return operator.getitem, (RationalMatrix([self]), 0)


def rationals_of(values: _core.Exacts) -> list[Rational]:
    return [
        in_lowest_terms(Rational, *x) if type(x) is tuple else x for x in values.ratios(_Vast.of)
    ]


def _exact_context() -> decimal.Context:
    return decimal.Context(
        decimal.MAX_PREC, decimal.ROUND_HALF_EVEN, decimal.MIN_EMIN, decimal.MAX_EMAX
    )


def format_number(x: Fraction, spec: str) -> str:
    """As Decimal formats, with one rounding."""
    match = re.search(r"\.(\d+)[a-zA-Z%]?$", spec)
    top, bottom = x.as_integer_ratio()
    # Enough digits for any precision that is asked, and then a 1 if something is left.
    places = (int(match[1]) if match else 30) + bottom.bit_length() + 4
    digits, rest = divmod(abs(top) * 10**places, bottom)
    with decimal.localcontext(_exact_context()):
        value = decimal.Decimal(10 * digits + (rest > 0)).scaleb(-places - 1).normalize()
        if rest and not match:
            value = decimal.Context(prec=30).plus(value)
        if value.adjusted() >= 0 and value == value.to_integral():
            value = value.quantize(1)
        return format(-value if top < 0 else value, spec)
