"""What both kinds of matrix share: shape, indexing, printing and conversion."""

import abc
import operator
import sys
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from . import _core, _mpmath
from ._exact import Shape, fractions_of
from ._rational import rationals_of

Self = TypeVar("Self", bound="Table")
#: A longer side prints only this many entries at each end.
EDGE = 3
LONGEST_SIDE = 12


def _chosen(key: Any, length: int) -> Sequence[int]:
    if isinstance(key, slice):
        return range(length)[key]
    index = operator.index(key)
    if not -length <= index < length:
        raise IndexError(f"index {index} is outside a side of {length}")
    return [index % length]


def _shown(length: int) -> list[int]:
    if length <= LONGEST_SIDE:
        return list(range(length))
    return [*range(EDGE), *range(length - EDGE, length)]


def _with_gap(items: list[str], length: int) -> list[str]:
    return items if len(items) == length else [*items[:EDGE], "...", *items[EDGE:]]


def product_dimensions(left: int, right: int) -> int:
    """As in NumPy, each vector takes one dimension from a product."""
    return left + right - 2


class Table(abc.ABC):
    """An immutable matrix, or a vector, which is stored as a column."""

    __slots__ = ("_core", "_ndim")
    # NumPy then leaves `array @ matrix` to the matrix, and does not round it to floats.
    __array_ufunc__ = None
    _core: Any
    _ndim: int

    @abc.abstractmethod
    def _like(self: Self, core: Any, ndim: int) -> Self: ...

    @abc.abstractmethod
    def _entry(self, core: Any, row: int, column: int) -> Any: ...

    @abc.abstractmethod
    def _exacts(self) -> _core.Exacts: ...

    @abc.abstractmethod
    def _texts(self, core: Any) -> list[str]: ...

    @abc.abstractmethod
    def _bits(self) -> int:
        """The precision that shows all that is known of an entry."""

    @property
    def shape(self) -> Shape:
        """(rows, columns), or (length,) for a vector."""
        return (self._core.rows, self._core.columns)[: self._ndim]

    @property
    def ndim(self) -> int:
        """2, or 1 for a vector."""
        return self._ndim

    @property
    def T(self: Self) -> Self:
        """The transpose; a vector is its own."""
        return self._like(self._core.transposed(), 2) if self._ndim == 2 else self

    def to_fractions(self) -> list[Any]:
        """The exact entries as Fractions, in a list of rows or, for a vector, a flat list."""
        return self._nested(fractions_of(self._exacts()))

    def tolist(self) -> list[Any]:
        """The same with Rationals, which mpmath and gmpy2 take."""
        return self._nested(rationals_of(self._exacts()))

    def to_mpmath(self, prec: int | None = None) -> Any:
        """An mpmath matrix, rounded to `prec` bits.

        By default no digit is lost: the precision is mpmath's, or the entries' own if higher.
        """
        return _mpmath.matrix_of(self._exacts(), prec, self._bits())

    def to_numpy(self) -> Any:
        """The nearest doubles. An entry beyond their range is an OverflowError."""
        import numpy

        return numpy.frombuffer(self._exacts().doubles(), numpy.float64).reshape(self.shape).copy()

    def _nested(self, entries: list[Any]) -> list[Any]:
        if self._ndim == 1:
            return entries
        rows, columns = self.shape
        return [entries[i * columns : (i + 1) * columns] for i in range(rows)]

    def _product(self, core: Any, ndim: int, left_is_vector: bool) -> Any:
        if ndim == 0:
            return self._entry(core, 0, 0)
        return self._like(core.transposed() if left_is_vector else core, ndim)

    def _as_left_factor(self) -> Any:
        return self._core if self._ndim == 2 else self._core.transposed()

    def _printed(self, quote: str, indent: int) -> str:
        rows, columns = _shown(self._core.rows), _shown(self._core.columns)
        texts = [quote + text + quote for text in self._texts(self._core.select(rows, columns))]
        if self._ndim == 1:
            line = ", ".join(_with_gap(texts, self._core.rows))
            return (
                f"[{line if len(line) < 80 else line.replace(' ', chr(10) + ' ' * (indent + 1))}]"
            )
        count = len(columns)
        widths = [max(map(len, texts[j::count]), default=0) for j in range(count)]
        lines = []
        for i in range(len(rows)):
            cells = [texts[i * count + j].rjust(widths[j]) for j in range(count)]
            lines.append(f"[{', '.join(_with_gap(cells, self._core.columns))}]")
        return "[" + (",\n" + " " * (indent + 1)).join(_with_gap(lines, self._core.rows)) + "]"

    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        if not 1 <= len(keys) <= self._ndim:
            raise IndexError(f"{len(keys)} indices were given for the shape {self.shape}")
        row_key, column_key = (*keys, slice(None) if self._ndim == 2 else 0)[:2]
        rows, columns = _chosen(row_key, self._core.rows), _chosen(column_key, self._core.columns)
        ndim = isinstance(row_key, slice) + isinstance(column_key, slice)
        if ndim == 0:
            return self._entry(self._core, rows[0], columns[0])
        part = self._core.select(list(rows), list(columns))
        return self._like(part if isinstance(row_key, slice) else part.transposed(), ndim)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[i] for i in range(len(self)))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        if copy is False:
            raise ValueError("the entries are not doubles, so an array of them is a copy")
        # SymPy asks for an array as NumPy does, and would keep the doubles.
        for_sympy = sys._getframe(1).f_globals.get("__name__", "").startswith("sympy.")
        if for_sympy if dtype is None else numpy.dtype(dtype) == object:
            return numpy.array(self.to_fractions(), object).reshape(self.shape)
        return numpy.asarray(self.to_numpy(), dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return self.shape == other.shape and _core.equal(self._exacts(), other._exacts())

    def __str__(self) -> str:
        return self._printed("", 0)
