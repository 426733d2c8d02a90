"""Linear algebra on exact input. Sunzi chooses the scaling and the working precision.

Each entry of a result, or each part of a complex one, is
the exact one rounded once to `digits` significant digits, ties to even.
With `exact=True` it is not rounded at all.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from . import _core
from ._exact import MatrixLike, NumberLike, any_matrix, checked_digits, exact_number
from ._rational_matrix import ExactMatrix, exact_product, number_of

#: A RationalMatrix, or a ComplexMatrix if an input is complex.
Result = Any


class QRResult(NamedTuple):
    Q: Result
    R: Result


class SlogdetResult(NamedTuple):
    sign: Any
    logabsdet: Any


class Inertia(NamedTuple):
    """The numbers of eigenvalues of each sign."""

    positive: int
    negative: int
    zero: int


class LDLResult(tuple[Result, Result, list[int]]):
    """(lu, d, perm), which also has the `inertia`."""

    inertia: Inertia


def _places(digits: int, exact: bool) -> int:
    """0 stands for all."""
    if not exact:
        return digits if type(digits) is int and 0 < digits <= 10_000 else checked_digits(digits)
    if digits != 30:
        raise ValueError("exact=True gives all digits; leave out `digits`")
    return 0


def results_of(
    function: Callable[..., list[Any]], a: MatrixLike, places: int, *more: Any
) -> list[Result]:
    found = function(any_matrix(a)[0], places, *more)
    return [ExactMatrix._of(core, 2, places or None) for core in found]


def _solution(
    function: Callable[..., list[Any]], a: MatrixLike, b: MatrixLike, places: int
) -> Result:
    right, shape = any_matrix(b)
    (x,) = function(any_matrix(a)[0], right, places)
    return ExactMatrix._of(x, len(shape), places or None)


def matmul(a: MatrixLike, b: MatrixLike, *more: MatrixLike, digits: int | None = None) -> Any:
    """The exact product, or with `digits` each entry of it rounded once, ties to even.

    Vectors are treated as in NumPy, so the product of two is a Rational.
    """
    places = None if digits is None else checked_digits(digits)
    return exact_product([a, b, *more], places)


def solve(a: MatrixLike, b: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """x with a @ x = b, for a vector or a matrix b. Raises SingularMatrixError."""
    return _solution(_core.solve, a, b, _places(digits, exact))


def lstsq(a: MatrixLike, b: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """The x of least norm among those that minimise the 2-norm of a @ x - b."""
    return _solution(_core.lstsq, a, b, _places(digits, exact))


def inv(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """The inverse. Raises SingularMatrixError."""
    return results_of(_core.inv, a, _places(digits, exact))[0]


def pinv(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """The pseudo-inverse, for the exact rank."""
    return results_of(_core.pinv, a, _places(digits, exact))[0]


def det(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> Any:
    """The determinant. It is 0 exactly if the matrix is singular."""
    return number_of(_core.det(any_matrix(a)[0], _places(digits, exact))[0])


def slogdet(a: MatrixLike, digits: int = 30) -> SlogdetResult:
    """The sign of the determinant and the natural logarithm of its size; (0, -inf) for 0."""
    sign, logarithm = results_of(_core.slogdet, a, checked_digits(digits))[0][0]
    return SlogdetResult(sign, logarithm.real if sign else float("-inf"))


def rank(a: MatrixLike) -> int:
    """The exact rank."""
    return int(results_of(_core.rank, a, 0)[0][0, 0])


def rref(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """The reduced row echelon form."""
    return results_of(_core.rref, a, _places(digits, exact))[0]


def nullspace(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """In columns: the x with a @ x = 0 that set one free variable to 1, and the others to 0."""
    return results_of(_core.nullspace, a, _places(digits, exact))[0]


def charpoly(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> Result:
    """The vector of the coefficients of det(x*I - a), highest first."""
    return results_of(_core.charpoly, a, _places(digits, exact))[0][:, 0]


def cholesky(a: MatrixLike, digits: int = 30) -> Result:
    """The lower triangular l with l @ l.H = a.

    Raises NotPositiveDefiniteError, or ValueError if the matrix is not symmetric or Hermitian.
    """
    return results_of(_core.cholesky, a, checked_digits(digits))[0]


def qr(a: MatrixLike, digits: int = 30) -> QRResult:
    """The thin (Q, R) with Q @ R = a, as NumPy's. R is in echelon form, with positive pivots."""
    r, q = results_of(_core.qr, a, checked_digits(digits))
    return QRResult(q, r)


def lu(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> tuple[Result, Result, Result]:
    """(p, l, u) with p @ l @ u = a, as SciPy's. Each pivot is the first of the largest entries."""
    upper, lower, p = results_of(_core.lu, a, _places(digits, exact))
    return p, lower, upper


def ldl(a: MatrixLike, digits: int = 30, *, exact: bool = False) -> LDLResult:
    """(lu, d, perm) with lu @ d @ lu.H = a, as SciPy's: the rows `perm` of lu are triangular.

    d has blocks of order 1 and 2. The result's `inertia` is exact.
    """
    d, lower, p, inertia = results_of(_core.ldl, a, _places(digits, exact))
    size = len(p)
    order = [int(i) for i in matmul(range(size), p)] if size else []
    places = sorted(range(size), key=order.__getitem__)
    result = LDLResult((lower._like(lower._core.select(places, list(range(size))), 2), d, order))
    result.inertia = Inertia(*map(int, inertia[0]))
    return result


def power(a: MatrixLike, exponent: NumberLike, digits: int = 30, *, exact: bool = False) -> Result:
    """A whole power of up to 63 bits, or the principal value of a fraction such as "1/3".

    A negative one may raise SingularMatrixError.
    """
    return results_of(_core.power, a, _places(digits, exact), exact_number(exponent))[0]


def expm(a: MatrixLike, digits: int = 30) -> Result:
    """The matrix exponential."""
    return results_of(_core.expm, a, checked_digits(digits))[0]


def fir(taps: MatrixLike, signal: MatrixLike, digits: int | None = None) -> Result:
    """y[t] = sum(taps[k] * signal[t - k]), with zeros before the signal and in its shape.

    The signal is a vector, or has one channel to a column. The taps are a vector, or have a column
    for each channel. Outputs are exact, or with `digits` rounded once.
    """
    places = None if digits is None else checked_digits(digits)
    samples, shape = any_matrix(signal)
    outputs = _core.fir(any_matrix(taps)[0], samples, places or 0)
    return ExactMatrix._of(outputs, len(shape), places)
