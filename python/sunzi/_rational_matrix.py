"""Matrices of exact numbers: what files hold, and what the proven functions give."""

import math
from typing import Any

from . import _core, _mpmath
from ._complex import ComplexRational, joined_text
from ._errors import SingularMatrixError
from ._exact import (
    MatrixLike,
    NumberLike,
    Pair,
    any_matrix,
    any_number,
    exact_matrix,
    exact_number,
    with_parts,
)
from ._pickle import reduced
from ._rational import Rational, rationals_of
from ._table import Table, product_dimensions


class ExactMatrix(Table):
    """What real and complex ones share. They mix freely."""

    __slots__ = ("_digits",)
    _digits: int | None

    @staticmethod
    def _of(core: Any, ndim: int, digits: int | None = None) -> Any:
        real = type(core) is _core.Exacts
        matrix: ExactMatrix = object.__new__(RationalMatrix if real else ComplexMatrix)
        matrix._core, matrix._ndim, matrix._digits = core if real else Pair(core), ndim, digits
        return matrix

    @property
    def digits(self) -> int | None:
        """The significant digits that the entries were rounded to; None if they were not."""
        return self._digits

    @property
    def real(self) -> "RationalMatrix":
        part: RationalMatrix = self._like(with_parts(self._core)[0], self._ndim)
        return part

    @property
    def imag(self) -> "RationalMatrix":
        part: RationalMatrix = self._like(with_parts(self._core)[1], self._ndim)
        return part

    def conj(self) -> Any:
        """The complex conjugate."""
        if isinstance(self, RationalMatrix):
            return self
        return self._like((self._core[0], (-self.imag)._core), self._ndim)

    @property
    def H(self) -> Any:
        """The conjugate transpose."""
        return self.conj().T

    def _like(self, core: Any, ndim: int) -> Any:
        return self._of(core, ndim, self._digits)

    def _exacts(self) -> Any:
        return self._core

    def _bits(self) -> int:
        return math.ceil((self._digits or 0) * math.log2(10)) + 8

    def __matmul__(self, other: MatrixLike) -> Any:
        if type(self) is RationalMatrix is type(other) and self._ndim == 2 == other._ndim:
            # The usual case, without the calls that would cost more than a small product.
            matrix = object.__new__(RationalMatrix)
            matrix._core = _core.matmul(self._core, other._core)
            matrix._ndim, matrix._digits = 2, None
            return matrix
        return exact_product([self, other], None)

    def __rmatmul__(self, other: MatrixLike) -> Any:
        return exact_product([other, self], None)

    def _combined(self, function: Any, other: MatrixLike, swapped: bool = False) -> Any:
        try:
            core, shape = any_matrix(other)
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
            factor = any_number(number)
        except TypeError:
            return NotImplemented
        return self._of(_core.scale(self._core, factor), self._ndim)

    __rmul__ = __mul__

    def __truediv__(self, number: NumberLike) -> Any:
        try:
            (inverse,) = _core.inv(any_number(number), 0)
        except TypeError:
            return NotImplemented
        except SingularMatrixError:
            raise ZeroDivisionError("division by zero") from None
        return self._of(_core.scale(self._core, inverse), self._ndim)

    def __neg__(self) -> Any:
        return self._like(_core.negate(self._core), self._ndim)

    def __pos__(self) -> Any:
        return self

    def __pow__(self, exponent: NumberLike) -> Any:
        return self._of(_core.power(self._core, 0, exact_number(exponent))[0], 2)

    def __repr__(self) -> str:
        name = "RationalMatrix" if isinstance(self, RationalMatrix) else "ComplexMatrix"
        return f"{name}({self._printed(chr(39), len(name) + 1)})"


class RationalMatrix(ExactMatrix):
    """An immutable matrix or vector of exact numbers, whose entries are Rationals.

    It takes nested lists of int, str, Fraction, Decimal, float, mpmath and gmpy2 numbers, an mpmath
    matrix or a NumPy array, all exactly: "0.1" is one tenth, and the float 0.1 is not.
    `@`, `+`, `-`, `*` and `/` by a number, and the matrix power `**` are exact.
    """

    __module__ = "sunzi"
    __slots__ = ()
    _core: _core.Exacts

    def __init__(self, entries: MatrixLike) -> None:
        self._core, shape = exact_matrix(entries)
        self._ndim, self._digits = len(shape), None

    def _entry(self, core: Any, row: int, column: int) -> Rational:
        return rationals_of(core.select([row], [column]))[0]

    def _texts(self, core: Any) -> list[str]:
        return list(core.texts(self._digits or 0))

    def __reduce__(self) -> Any:
        return reduced("RationalMatrix", self.shape, self._core.parts(), self._digits)


class ComplexMatrix(ExactMatrix):
    """The complex counterpart of RationalMatrix, whose entries are ComplexRationals.

    It also takes complex, NumPy's complex types, mpmath's and gmpy2's mpc, and text such as "1-2j".
    """

    __module__ = "sunzi"
    __slots__ = ()
    _core: Pair

    def __init__(self, entries: MatrixLike) -> None:
        core, shape = any_matrix(entries)
        self._core, self._ndim, self._digits = with_parts(core), len(shape), None

    def _entry(self, core: Any, row: int, column: int) -> ComplexRational:
        return number_of(core.select([row], [column]))  # type: ignore[no-any-return]

    def _texts(self, core: Any) -> list[str]:
        return list(map(joined_text, *(part.texts(self._digits or 0) for part in core)))

    def tolist(self) -> list[Any]:
        """The exact entries, in a list of rows or, for a vector, a flat list."""
        return self._nested(list(map(ComplexRational._of, *map(rationals_of, self._core))))

    def to_fractions(self) -> list[Any]:
        """The same as `tolist`: each entry has Fractions for its parts."""
        return self.tolist()

    def to_mpmath(self, prec: int | None = None) -> Any:
        """An mpmath matrix of mpc, rounded to `prec` bits. By default no digit is lost."""
        return _mpmath.matrix_of(self._core, prec, self._bits())

    def to_numpy(self) -> Any:
        """The nearest complex doubles. A part beyond their range is an OverflowError."""
        values = self.real.to_numpy().astype(complex)
        values.imag = self.imag.to_numpy()
        return values

    def __reduce__(self) -> Any:
        parts = (part.parts() for part in self._core)
        return reduced("ComplexMatrix", self.shape, *parts, self._digits)


def number_of(core: Any) -> Any:
    """The entry of a 1x1 matrix."""
    if isinstance(core, tuple):
        return ComplexRational._of(*(rationals_of(part)[0] for part in core))
    return rationals_of(core)[0]


def as_exact(a: MatrixLike) -> Any:
    """A RationalMatrix, or a ComplexMatrix if it needs one."""
    core, shape = any_matrix(a)
    return ExactMatrix._of(core, len(shape))


def exact_product(operands: list[MatrixLike], digits: int | None) -> Any:
    first, *inner, last = factors = [as_exact(operand) for operand in operands]
    if any(factor.ndim == 1 for factor in inner):
        raise ValueError("only the first and the last factor may be vectors")
    cores = [first._as_left_factor(), *(factor._core for factor in factors[1:])]
    result = ExactMatrix._of(_core.chain(cores, digits or 0), 2, digits)
    return result._product(result._core, product_dimensions(first.ndim, last.ndim), first.ndim == 1)
