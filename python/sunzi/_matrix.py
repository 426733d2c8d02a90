"""Matrices that stay in residues."""

from typing import Any

from . import _core
from ._exact import MatrixLike, NumberLike, exact_matrix, within
from ._format import Format, format_of
from ._numbers import ZERO, Fixed, operand
from ._pickle import reduced
from ._table import Table, product_dimensions

LONGEST = 2**32


class Matrix(Table):
    """Matrix(format, entries): an immutable matrix or vector of Fixed values, held in residues.

    It takes what RationalMatrix does, and rounds each entry to the format. `+` and `-` are exact,
    `*` and `/` take a number, and each entry of `a @ b` is one product sum, rounded once. Any other
    kind of matrix is first rounded to the format. Out of range is an OverflowError.
    """

    __module__ = "sunzi"
    __slots__ = ("_format",)
    _core: _core.Matrix
    _format: Format

    def __init__(self, format: Format | str, entries: MatrixLike) -> None:
        self._format = format_of(format)
        if isinstance(entries, Matrix):
            self._core, self._ndim = entries._core.convert(self._format._core), entries.ndim
        else:
            values, shape = exact_matrix(entries)
            self._core, self._ndim = _core.Matrix.of(self._format._core, values), len(shape)

    @classmethod
    def _of(cls, format: Format, core: Any, ndim: int) -> "Matrix":
        matrix = object.__new__(cls)
        matrix._format, matrix._core, matrix._ndim = format, core, ndim
        return matrix

    @classmethod
    def zeros(cls, format: Format | str, rows: int, columns: int) -> "Matrix":
        """All zero."""
        format = format_of(format)
        sides = within("rows", rows, 0, LONGEST), within("columns", columns, 0, LONGEST)
        return cls._of(format, _core.Matrix.zeros(format._core, *sides), 2)

    @classmethod
    def identity(cls, format: Format | str, order: int) -> "Matrix":
        """Ones on the diagonal."""
        format = format_of(format)
        core = _core.Matrix.identity(format._core, within("order", order, 0, LONGEST))
        return cls._of(format, core, 2)

    @property
    def format(self) -> Format:
        """The format that the entries are held in."""
        return self._format

    def _like(self, core: Any, ndim: int) -> "Matrix":
        return self._of(self._format, core, ndim)

    def _entry(self, core: Any, row: int, column: int) -> Fixed:
        return Fixed._of(self._format, core.entry(row, column))

    def _exacts(self) -> Any:
        return self._core.exact()

    def _texts(self, core: Any) -> list[str]:
        return [core.entry(i, j).shortest() for i in range(core.rows) for j in range(core.columns)]

    def _bits(self) -> int:
        return self._format._fraction_bits + 8

    def _partner(self, other: MatrixLike) -> "Matrix":
        return other if isinstance(other, Matrix) else Matrix(self._format, other)

    def _same_shape(self, other: MatrixLike) -> Any:
        partner = self._partner(other)
        if partner.shape != self.shape:
            raise ValueError(f"the shapes differ: {self.shape} and {partner.shape}")
        return partner._core

    def __add__(self, other: MatrixLike) -> "Matrix":
        return self._like(self._core.add(self._same_shape(other)), self._ndim)

    __radd__ = __add__

    def __sub__(self, other: MatrixLike) -> "Matrix":
        return self._like(self._core.subtract(self._same_shape(other)), self._ndim)

    def __rsub__(self, other: MatrixLike) -> "Matrix":
        return self._partner(other) - self

    def __neg__(self) -> "Matrix":
        return self * -1

    def __pos__(self) -> "Matrix":
        return self

    def __mul__(self, factor: NumberLike) -> "Matrix":
        number = operand(self._format, factor)
        if number is None:
            raise TypeError("* takes a matrix and a number; the matrix product is @")
        return self._like(self._core.multiply(number), self._ndim)

    __rmul__ = __mul__

    def __truediv__(self, divisor: NumberLike) -> "Matrix":
        number = operand(self._format, divisor)
        if number is None:
            return NotImplemented
        if number.compare(ZERO) == 0:
            raise ZeroDivisionError("division by zero")
        return self._like(self._core.divide(number), self._ndim)

    def __matmul__(self, other: MatrixLike) -> Any:
        right = self._partner(other)
        core = self._as_left_factor().matmul(right._core)
        return self._product(core, product_dimensions(self._ndim, right._ndim), self._ndim == 1)

    def __rmatmul__(self, other: MatrixLike) -> Any:
        return self._partner(other) @ self

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix) and other._format == self._format:
            return self.shape == other.shape and self._core.equals(other._core)
        return super().__eq__(other)

    def __repr__(self) -> str:
        name = f"Matrix({self._format.name!r},\n       "
        return f"{name}{self._printed(chr(39), len('Matrix('))})"

    def __reduce__(self) -> Any:
        return reduced("Matrix", self._format.name, self.shape, self._exacts().parts())
