"""From what users have to exact matrices."""

import itertools
import operator
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex, TypeVar

from . import _core

F = TypeVar("F", bound=Fraction)
Shape = tuple[int, ...]
#: Nested sequences or iterators, or a matrix of NumPy, SciPy, mpmath, SymPy, FLINT or Sunzi.
MatrixLike = Any
#: An int, str, float, Fraction or Decimal, or a number of mpmath, gmpy2, SymPy, NumPy or Sunzi.
NumberLike = Any


class Parts(tuple[int, int, int]):
    """numerator / denominator * 10**exponent, which a plain tuple must not be taken for."""


class Pair(tuple[_core.Exacts, ...]):
    """The parts of a complex matrix, with the methods of one part."""

    @property
    def rows(self) -> int:
        return self[0].rows

    @property
    def columns(self) -> int:
        return self[0].columns

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> "Pair":
        return Pair(part.select(rows, columns) for part in self)

    def transposed(self) -> "Pair":
        return Pair(part.transposed() for part in self)


def with_parts(core: Any) -> Pair:
    if isinstance(core, tuple):
        return Pair(core)
    return Pair((core, _core.Exacts.zeros(core.rows, core.columns)))


def within(name: str, value: SupportsIndex, least: int, most: int) -> int:
    number = operator.index(value)
    if not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}")
    return number


def checked_digits(digits: SupportsIndex) -> int:
    return within("digits", digits, 1, 10_000)


def _refuse_times(x: Any) -> None:
    """NumPy would give them as counts of some unit."""
    if getattr(getattr(x, "dtype", None), "kind", None) in ("m", "M"):
        raise TypeError(f"expected real numbers, and found {x.dtype}; convert the times to numbers")


def _simplify(x: Any) -> object:
    """Any number that the core does not know, as one that it does."""
    if isinstance(x, Parts):
        return x
    if isinstance(x, Fraction) and hasattr(x, "_parts"):
        return x._parts
    _refuse_times(x)
    if isinstance(x, Decimal):
        return str(x) if x.is_finite() else float("nan")
    if isinstance(x, str):  # one that has no UTF-8
        return ascii(x)
    if hasattr(x, "as_integer_ratio"):
        try:
            return (*x.as_integer_ratio(), 0)
        except (OverflowError, ValueError):
            return float("nan")
    if getattr(x, "shape", None) == () and type(item := x.item()) is not type(x):
        if getattr(x, "mask", False):
            raise TypeError("a masked entry has no value")
        return item if isinstance(item, int | float | str) else _simplify(item)
    if hasattr(x, "__index__") and not hasattr(x, "__len__"):
        return operator.index(x)
    if getattr(x, "is_finite", True) is not True and getattr(x, "is_Number", False):
        return float("nan")  # SymPy's nan and oo
    if hasattr(x, "numerator") and hasattr(x, "denominator"):
        return (int(x.numerator), int(x.denominator), 0)
    raise TypeError(f"expected a real number, and found {type(x).__name__}")


def exacts(rows: int, columns: int, entries: list[Any]) -> _core.Exacts:
    return _core.Exacts.of(rows, columns, entries, _simplify)


def exact_number(x: NumberLike) -> _core.Exacts:
    return exacts(1, 1, [x])


def _complex_parts(x: Any) -> tuple[Any, Any] | None:
    if isinstance(x, str):
        return _core.complex_parts(x.strip()) if x.isascii() or x.isprintable() else None
    if getattr(x, "is_number", False) and not x.is_Number:  # SymPy's 1 + 2*I
        return x.as_real_imag()  # type: ignore[no-any-return]
    if getattr(x, "shape", None) == () and x.dtype.kind == "O":
        return _complex_parts(x.item())
    kind = getattr(getattr(x, "dtype", None), "kind", None)
    named = type(x).__name__ in ("mpc", "ComplexRational")
    return (x.real, x.imag) if isinstance(x, complex) or kind == "c" or named else None


def any_exacts(rows: int, columns: int, entries: list[Any]) -> Any:
    """Real, or a Pair if an entry is complex."""
    try:
        return exacts(rows, columns, entries)
    except (TypeError, ValueError):
        found = [_complex_parts(x) for x in entries]
        if not any(found):
            raise
    split = [parts or (x, 0) for parts, x in zip(found, entries, strict=True)]
    return Pair(exacts(rows, columns, list(part)) for part in zip(*split, strict=True))


def any_number(x: NumberLike) -> Any:
    return any_exacts(1, 1, [x])


def in_lowest_terms(kind: type[F], top: int, bottom: int) -> F:
    """As kind(top, bottom), without finding again that they have no common factor."""
    x: Any = object.__new__(kind)
    x._numerator, x._denominator = top, bottom
    return x  # type: ignore[no-any-return]


def fractions_of(values: _core.Exacts) -> list[Fraction]:
    return [in_lowest_terms(Fraction, *x) for x in values.ratios(None)]


def _is_sequence(x: Any) -> bool:
    if isinstance(x, str | bytes | bytearray):
        return False
    return isinstance(x, Sequence | Iterator) or len(getattr(x, "shape", ())) > 0


def _listed(x: Any) -> list[Any]:
    _refuse_times(x)
    return x.tolist() if hasattr(x, "tolist") else list(x)


def _mpmath_entries(a: Any) -> list[Any]:
    stored = getattr(a, "_matrix__data", None)
    if stored is None:
        return [x for row in a.tolist() for x in row]
    return list(
        map(stored.get, itertools.product(range(a.rows), range(a.cols)), itertools.repeat(0))
    )


def any_matrix(a: MatrixLike, make: Callable[..., Any] = any_exacts) -> tuple[Any, Shape]:
    """The entries, and the shape as NumPy would give it. A vector is stored as a column."""
    if hasattr(a, "_exacts"):
        return a._exacts(), a.shape
    if type(a).__module__.startswith("mpmath") and hasattr(a, "cols"):
        return make(a.rows, a.cols, _mpmath_entries(a)), (a.rows, a.cols)
    if hasattr(a, "to_numpy"):  # pandas, whose default would round integers to floats
        a = a.to_numpy(dtype=object)
    if hasattr(a, "toarray"):  # SciPy's sparse matrices
        a = a.toarray()
    shape = tuple(getattr(a, "shape", ()))
    if type(a).__module__.startswith("flint") and hasattr(a, "nrows"):
        if type(a).__name__ not in ("fmpz_mat", "fmpq_mat"):
            raise TypeError(f"expected fmpz_mat or fmpq_mat, and found {type(a).__name__}")
        return make(a.nrows(), a.ncols(), a.entries()), (a.nrows(), a.ncols())
    if len(shape) > 2:
        raise ValueError(f"expected one or two dimensions, and found {len(shape)}")
    rows = _listed(a) if hasattr(a, "tolist") or isinstance(a, Iterator) else a
    if not _is_sequence(rows):
        raise TypeError(f"expected a matrix or a vector, and found {type(a).__name__}")
    if len(rows) == 0 and len(shape) == 2:
        return make(0, shape[1], []), shape
    if len(rows) == 0 or not _is_sequence(rows[0]):
        return make(len(rows), 1, list(rows)), (len(rows),)
    columns = -1
    entries: list[Any] = []
    for i, row in enumerate(rows):
        values = _listed(row) if _is_sequence(row) else None
        if i == 0 and values is not None:
            columns = len(values)
        if values is None or len(values) != columns:
            raise ValueError(f"row {i} is not a sequence of {columns} entries, as row 0 is")
        entries += values
    return make(len(rows), columns, entries), (len(rows), columns)


def exact_matrix(a: MatrixLike) -> tuple[_core.Exacts, Shape]:
    """The same for a real one."""
    core, shape = any_matrix(a, exacts)
    if isinstance(core, Pair):
        raise TypeError("expected real numbers, and found a ComplexMatrix; take its `real`")
    return core, shape
