"""Matrices of exact numbers: what files hold, and what the proven functions give."""

import math
from typing import Any

from . import _core
from ._errors import SingularMatrixError
from ._exact import MatrixLike, NumberLike, exact_matrix, exact_number
from ._pickle import reduced
from ._rational import Rational, rationals_of
from ._table import Table, product_dimensions


class RationalMatrix(Table):
    """An immutable matrix or vector of exact numbers, whose entries are Rationals.

    It takes nested lists of int, str, Fraction, Decimal, float, mpmath and gmpy2 numbers, an mpmath
    matrix or a NumPy array, all exactly: "0.1" is one tenth, and the float 0.1 is not.
    `@`, `+`, `-`, `*` and `/` by a number, and the matrix power `**` are exact.
    """

    __module__ = "sunzi"
    __slots__ = ("_digits",)
    _core: _core.Exacts
    _digits: int | None

    def __init__(self, entries: MatrixLike) -> None:
        self._core, shape = exact_matrix(entries)
        self._ndim, self._digits = len(shape), None

    @classmethod
    def _of(cls, core: Any, ndim: int, digits: int | None = None) -> "RationalMatrix":
        matrix = object.__new__(cls)
        matrix._core, matrix._ndim, matrix._digits = core, ndim, digits
        return matrix

    @property
    def digits(self) -> int | None:
        """The significant digits that the entries were rounded to; None if they were not."""
        return self._digits

    def _like(self, core: Any, ndim: int) -> "RationalMatrix":
        return self._of(core, ndim, self._digits)

    def _entry(self, core: Any, row: int, column: int) -> Rational:
        return rationals_of(core.select([row], [column]))[0]

    def _exacts(self) -> Any:
        return self._core

    def _texts(self, core: Any) -> list[str]:
        return list(core.texts(self._digits or 0))

    def _bits(self) -> int:
        return math.ceil((self._digits or 0) * math.log2(10)) + 8

    def __matmul__(self, other: MatrixLike) -> Any:
        if type(other) is RationalMatrix and self._ndim == 2 == other._ndim:
            # The usual case, without the calls that would cost more than a small product.
            matrix = object.__new__(RationalMatrix)
            matrix._core = _core.matmul(self._core, other._core)
            matrix._ndim, matrix._digits = 2, None
            return matrix
        return exact_product([self, RationalMatrix(other)], None)

    def __rmatmul__(self, other: MatrixLike) -> Any:
        return exact_product([RationalMatrix(other), self], None)

    def _combined(self, function: Any, other: MatrixLike, swapped: bool = False) -> Any:
        try:
            core, shape = exact_matrix(other)
        except TypeError:
            return NotImplemented
        if shape != self.shape:
            raise ValueError(f"the shapes {self.shape} and {shape} differ")
        operands = (core, self._core) if swapped else (self._core, core)
        return self._of(function(*operands), self._ndim)

    def __add__(self, other: MatrixLike) -> Any:
        return self._combined(_core.add, other)

    __radd__ = __add__

    def __sub__(self, other: MatrixLike) -> Any:
        return self._combined(_core.subtract, other)

    def __rsub__(self, other: MatrixLike) -> Any:
        return self._combined(_core.subtract, other, swapped=True)

    def __mul__(self, number: NumberLike) -> Any:
        try:
            factor = exact_number(number)
        except TypeError:
            return NotImplemented
        return self._of(_core.scale(self._core, factor), self._ndim)

    __rmul__ = __mul__

    def __truediv__(self, number: NumberLike) -> Any:
        try:
            (inverse,) = _core.inv(exact_number(number), 0)
        except TypeError:
            return NotImplemented
        except SingularMatrixError:
            raise ZeroDivisionError("division by zero") from None
        return self._of(_core.scale(self._core, inverse), self._ndim)

    def __neg__(self) -> Any:
        return self._like((self * -1)._core, self._ndim)

    def __pos__(self) -> Any:
        return self

    def __pow__(self, exponent: NumberLike) -> Any:
        return self._of(_core.power(self._core, 0, exact_number(exponent))[0], 2)

    def __repr__(self) -> str:
        return f"RationalMatrix({self._printed(chr(39), len('RationalMatrix('))})"

    def __reduce__(self) -> Any:
        return reduced("RationalMatrix", self.shape, self._core.parts(), self._digits)


def exact_product(factors: list[RationalMatrix], digits: int | None) -> Any:
    first, *inner, last = factors
    if any(factor.ndim == 1 for factor in inner):
        raise ValueError("only the first and the last factor may be vectors")
    cores = [first._as_left_factor(), *(factor._core for factor in factors[1:])]
    result = RationalMatrix._of(_core.chain(cores, digits or 0), 2, digits)
    return result._product(result._core, product_dimensions(first.ndim, last.ndim), first.ndim == 1)
