"""Exact complex numbers."""

import numbers
import sys
from fractions import Fraction
from typing import Any

from ._exact import NumberLike, any_number, with_parts
from ._pickle import reduced
from ._rational import Rational, rationals_of


def joined_text(real: str, imag: str) -> str:
    return f"{real}{'' if imag.startswith('-') else '+'}{imag}j"


class ComplexRational:
    """An exact complex number, such as an entry of a result. Its arithmetic is exact."""

    __module__ = "sunzi"
    __slots__ = ("_imag", "_real")
    _real: Rational
    _imag: Rational

    def __init__(self, real: NumberLike = 0, imag: NumberLike = 0) -> None:
        (a,), (b,) = map(rationals_of, with_parts(any_number(real)))
        (c,), (d,) = map(rationals_of, with_parts(any_number(imag)))
        self._real = Rational(a - d) if d else a
        self._imag = Rational(b + c) if b and c else b or c

    @classmethod
    def _of(cls, real: Rational, imag: Rational) -> "ComplexRational":
        x = object.__new__(cls)
        x._real, x._imag = real, imag
        return x

    @property
    def real(self) -> Rational:
        return self._real

    @property
    def imag(self) -> Rational:
        return self._imag

    def conjugate(self) -> "ComplexRational":
        return ComplexRational(self._real, -self._imag)

    def to_string(self, digits: int | None = None) -> str:
        """Each part to that many significant digits, ties to even; exactly for None."""
        return joined_text(self._real.to_string(digits), self._imag.to_string(digits))

    def to_mpmath(self, prec: int | None = None) -> Any:
        """An mpc, with parts as Rational.to_mpmath gives them."""
        real, imag = self._real.to_mpmath(prec), self._imag.to_mpmath(prec)
        return sys.modules["mpmath"].mp.make_mpc((real._mpf_, imag._mpf_))

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        return self.to_mpmath(prec)

    @staticmethod
    def _other(x: object) -> "ComplexRational | None":
        return ComplexRational(x) if isinstance(x, ComplexRational | numbers.Complex) else None

    def __add__(self, other: object) -> Any:
        if (y := self._other(other)) is None:
            return NotImplemented
        return ComplexRational(self._real + y._real, self._imag + y._imag)

    def __mul__(self, other: object) -> Any:
        if (y := self._other(other)) is None:
            return NotImplemented
        a, b, c, d = self._real, self._imag, y._real, y._imag
        return ComplexRational(a * c - b * d, a * d + b * c)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "ComplexRational":
        return ComplexRational(-self._real, -self._imag)

    def __pos__(self) -> "ComplexRational":
        return self

    def __sub__(self, other: object) -> Any:
        return NotImplemented if (y := self._other(other)) is None else self + -y

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Any:
        if (y := self._other(other)) is None:
            return NotImplemented
        return self * y.conjugate() * (1 / Fraction(y._real**2 + y._imag**2))

    def __rtruediv__(self, other: object) -> Any:
        return NotImplemented if (y := self._other(other)) is None else y / self

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent, int):
            return NotImplemented
        base, power = self if exponent >= 0 else 1 / self, ComplexRational(1)
        for bit in f"{abs(exponent):b}":
            power = power * power * (base if bit == "1" else 1)
        return power

    def __complex__(self) -> complex:
        return complex(self._real, self._imag)

    def __abs__(self) -> float:
        return abs(complex(self))

    def __bool__(self) -> bool:
        return bool(self._real or self._imag)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, float | complex):  # which may be NaN
            return bool(self._real == other.real and self._imag == other.imag)
        if (y := self._other(other)) is None:
            return NotImplemented
        return self._real == y._real and self._imag == y._imag

    def __hash__(self) -> int:
        """As for complex."""
        half = 2 ** (sys.hash_info.width - 1)
        both = (hash(self._real) + sys.hash_info.imag * hash(self._imag) + half) % (2 * half) - half
        return -2 if both == -1 else both

    def __str__(self) -> str:
        return joined_text(str(self._real), str(self._imag))

    def __repr__(self) -> str:
        return f"ComplexRational('{self}')"

    def __format__(self, spec: str) -> str:
        return joined_text(format(self._real, spec), format(self._imag, spec).lstrip(" +"))

    def __reduce__(self) -> Any:
        real, imag = with_parts(any_number(self))
        return reduced("ComplexRational", *real.parts(), *imag.parts())
