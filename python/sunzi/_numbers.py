"""Single values in residues."""

import math
import numbers
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, ClassVar, TypeVar

from . import _core, _mpmath
from ._exact import NumberLike, checked_digits, exact_number, fractions_of
from ._format import Format, format_of
from ._pickle import reduced
from ._rational import format_number

Scalar = _core.Scalar
Operation = Callable[[Scalar, Scalar], Scalar]
Kind = TypeVar("Kind", bound="Number")
ZERO = Scalar.plain(0)


def operand(format: Format, x: object) -> Scalar | None:
    """A whole number exactly, and any other rounded to the format. None for what is no number."""
    if isinstance(x, Number):
        return x._core
    if isinstance(x, str) or hasattr(x, "__len__"):
        return None
    whole = hasattr(x, "__index__")
    if isinstance(x, int) and abs(x) < 2**63:
        return Scalar.plain(int(x))
    try:
        return Scalar.of(format._core, exact_number(x), not whole)
    except TypeError:
        return None


def dividing(operation: Operation) -> Operation:
    def checked(a: Scalar, b: Scalar) -> Scalar:
        if b.compare(ZERO) == 0:
            raise ZeroDivisionError("division by zero")
        return operation(a, b)

    return checked


def _raised(base: Scalar, exponent: Scalar) -> Scalar:
    if exponent.compare(ZERO) >= 0:
        return base.pow(exponent)
    if base.compare(ZERO) == 0:
        raise ZeroDivisionError("zero has no negative power")
    return (base if base.fractional or exponent.fractional else base.to_fixed()).pow(exponent)


def _operators(operation: Operation) -> tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]:
    """The method of an operator, and its reflection."""

    def forward(self: "Number", other: object) -> Any:
        b = operand(self._format, other)
        return NotImplemented if b is None else self._like(operation(self._core, b))

    def reflected(self: "Number", other: object) -> Any:
        a = operand(self._format, other)
        return NotImplemented if a is None else self._like(operation(a, self._core))

    return forward, reflected


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def compare(self: "Number", other: object) -> Any:
        if isinstance(other, Number) and other._format == self._format:
            return holds(self._core.compare(other._core), 0)
        if isinstance(other, str) or hasattr(other, "__len__"):
            return NotImplemented
        try:
            return holds(self.to_fraction(), fractions_of(exact_number(other))[0])
        except TypeError:
            return NotImplemented
        except ValueError:  # NaN or infinity
            return holds(0, other)

    return compare


class Number:
    """What Integer and Fixed share. Values are immutable."""

    __slots__ = ("_core", "_format")
    _fractional: ClassVar[bool]
    _core: Scalar
    _format: Format

    def __init__(self, format: Format | str, value: NumberLike = 0) -> None:
        self._format = format_of(format)
        if isinstance(value, Number) and value._fractional == self._fractional:
            self._core = value._core.convert(self._format._core)
        else:
            self._core = Scalar.of(self._format._core, exact_number(value), self._fractional)

    @classmethod
    def _of(cls: type[Kind], format: Format, core: Scalar) -> Kind:
        number = object.__new__(cls)
        number._format, number._core = format, core
        return number

    def _like(self, core: Scalar) -> "Number":
        return (Fixed if core.fractional else Integer)._of(self._format, core)

    @property
    def format(self) -> Format:
        """The format that the value is held in."""
        return self._format

    @property
    def residues(self) -> tuple[int, ...]:
        """The digits, each in range(m), in the order of the moduli."""
        return tuple(self._core.residues())

    def to_fraction(self) -> Fraction:
        """The exact value."""
        return fractions_of(self._core.exact())[0]

    def to_string(self, digits: int | None = None) -> str:
        """To that many significant digits, ties to even. For None, the exact decimal or p/q."""
        return self._core.exact().texts(0 if digits is None else checked_digits(digits))[0]

    def to_mpmath(self, prec: int | None = None) -> Any:
        """An mpf with `prec` bits; by default mpmath's precision, or the format's if higher."""
        return _mpmath.mpfs_of(self._core.exact(), prec, self._format._fraction_bits + 8)[0]

    def as_integer_ratio(self) -> tuple[int, int]:
        """In lowest terms."""
        return self.to_fraction().as_integer_ratio()

    __add__, __radd__ = _operators(Scalar.add)
    __sub__, __rsub__ = _operators(Scalar.subtract)
    __mul__, __rmul__ = _operators(Scalar.multiply)
    __truediv__, __rtruediv__ = _operators(dividing(Scalar.divide))
    __floordiv__, __rfloordiv__ = _operators(dividing(Scalar.floor_quotient))
    __mod__, __rmod__ = _operators(dividing(Scalar.floor_remainder))
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __eq__ = _comparison(operator.eq)

    def __pow__(self, exponent: NumberLike, modulus: NumberLike = None) -> Any:
        power = operand(self._format, exponent)
        divisor = ZERO if modulus is None else operand(self._format, modulus)
        if power is None or divisor is None:
            return NotImplemented
        if modulus is None:
            return self._like(_raised(self._core, power))
        if self._fractional or power.fractional or divisor.fractional:
            raise TypeError("pow() with a modulus takes whole numbers")
        return self._like(self._core.powmod(power, divisor))

    def __rpow__(self, base: NumberLike) -> Any:
        if operand(self._format, base) is None:
            return NotImplemented
        whole = hasattr(base, "__index__") and not self._fractional
        return (Integer if whole else Fixed)(self._format, base) ** self

    def __divmod__(self, other: NumberLike) -> tuple[Any, Any]:
        return self // other, self % other

    def __rdivmod__(self, other: NumberLike) -> tuple[Any, Any]:
        return other // self, other % self

    def __neg__(self: Kind) -> Kind:
        return self._of(self._format, ZERO.subtract(self._core))

    def __pos__(self: Kind) -> Kind:
        return self

    def __abs__(self: Kind) -> Kind:
        return -self if self._core.compare(ZERO) < 0 else self

    def __bool__(self) -> bool:
        return self._core.compare(ZERO) != 0

    def __int__(self) -> int:
        return math.trunc(self.to_fraction())

    __trunc__ = __int__

    def __floor__(self) -> int:
        return math.floor(self.to_fraction())

    def __ceil__(self) -> int:
        return math.ceil(self.to_fraction())

    def __round__(self, places: int | None = None) -> Any:
        if places is None:
            return round(self.to_fraction())
        return type(self)(self._format, round(self.to_fraction(), places))

    def __float__(self) -> float:
        return float(self.to_fraction())

    def __hash__(self) -> int:
        return hash(self.to_fraction())

    def __str__(self) -> str:
        return self._core.shortest() if self._fractional else self.to_string()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._format.name!r}, '{self}')"

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        return (
            format_number(self.to_fraction(), spec) if self._fractional else format(int(self), spec)
        )

    def __reduce__(self) -> Any:
        kind = "Fixed" if self._fractional else "Integer"
        return reduced(kind, self._format.name, self._core.exact().parts()[0])

    def _mpmath_(self, prec: int, rounding: str) -> Any:
        return self.to_mpmath(prec)

    def _sympy_(self) -> Any:
        return sys.modules["sympy"].Rational(*self.as_integer_ratio())


class Integer(Number):
    """Integer(format, value): a whole number in residues. Out of range is an OverflowError.

    Operators are Python's: // and % round down, / gives a Fixed, and pow(x, e, m) is the modular
    power, which is not constant-time.
    """

    __module__ = "sunzi"
    __slots__ = ()
    _fractional = False

    def __index__(self) -> int:
        return int(self)


class Fixed(Number):
    """Fixed(format, value): the nearest fraction of the format. Out of range is an OverflowError.

    Each operation rounds once, ties to even. Another kind of fraction is first rounded to the
    format, except in comparisons, which are exact.
    """

    __module__ = "sunzi"
    __slots__ = ()
    _fractional = True


numbers.Number.register(Number)
