"""Linear algebra on exact input. Sunzi chooses the scaling and the working precision."""

import warnings
from typing import Any

from . import _core
from ._exact import MatrixLike, checked_digits, exact_matrix, within
from ._rational import Rational, rationals_of
from ._rational_matrix import RationalMatrix, exact_product


def _matrix(a: MatrixLike) -> _core.Exacts:
    return exact_matrix(a)[0]


def _proven(outcome: tuple[_core.Exacts, int], ndim: int, digits: int) -> RationalMatrix:
    values, unproven = outcome
    if unproven:
        warnings.warn(
            f"{unproven} entries are given as 0, and only proven to be "
            f"below 1e-{2 * digits} of the largest",
            RuntimeWarning,
            stacklevel=3,
        )
    return RationalMatrix._of(values, ndim, digits)


def matmul(a: MatrixLike, b: MatrixLike, *more: MatrixLike, digits: int | None = None) -> Any:
    """The exact product, or with `digits` each entry of it rounded once, ties to even.

    Vectors are treated as in NumPy, so the product of two is a Rational.
    """
    places = None if digits is None else checked_digits(digits)
    return exact_product([RationalMatrix(factor) for factor in (a, b, *more)], places)


def solve(a: MatrixLike, b: MatrixLike, digits: int = 30) -> RationalMatrix:
    """x with a @ x = b, for a vector or a matrix b. Raises SingularMatrixError.

    Like those of every function that takes `digits`, each entry has that many significant digits,
    and is proven to be within 0.501 of a unit in the last.
    """
    digits = checked_digits(digits)
    right, shape = exact_matrix(b)
    return _proven(_core.solve(_matrix(a), right, digits), len(shape), digits)


def lstsq(a: MatrixLike, b: MatrixLike, digits: int = 30) -> RationalMatrix:
    """The x of least norm among those that minimise the 2-norm of a @ x - b, with proven digits."""
    digits = checked_digits(digits)
    right, shape = exact_matrix(b)
    return _proven(_core.lstsq(_matrix(a), right, digits), len(shape), digits)


def inv(a: MatrixLike, digits: int = 30) -> RationalMatrix:
    """The inverse, with proven digits. Raises SingularMatrixError."""
    digits = checked_digits(digits)
    return _proven(_core.inv(_matrix(a), digits), 2, digits)


def det(a: MatrixLike, digits: int = 30) -> Rational:
    """The determinant, with proven digits. It is 0 exactly if the matrix is singular."""
    return rationals_of(_core.det(_matrix(a), checked_digits(digits))[0])[0]


def rank(a: MatrixLike) -> int:
    """The exact rank."""
    return _core.rank(_matrix(a))


def cholesky(a: MatrixLike, digits: int = 30) -> RationalMatrix:
    """The lower triangular l with l @ l.T = a, with proven digits.

    Raises NotPositiveDefiniteError, or ValueError if the matrix is not symmetric.
    """
    digits = checked_digits(digits)
    return _proven(_core.cholesky(_matrix(a), digits), 2, digits)


def power(a: MatrixLike, exponent: int, digits: int = 30) -> RationalMatrix:
    """A whole power, with proven digits. A negative one may raise SingularMatrixError."""
    digits = checked_digits(digits)
    exponent = within("exponent", exponent, 1 - 2**63, 2**63 - 1)
    return _proven(_core.power(_matrix(a), exponent, digits), 2, digits)


def expm(a: MatrixLike, digits: int = 30) -> RationalMatrix:
    """The matrix exponential, with proven digits."""
    digits = checked_digits(digits)
    return _proven(_core.expm(_matrix(a), digits), 2, digits)


def fir(taps: MatrixLike, signal: MatrixLike, digits: int | None = None) -> RationalMatrix:
    """y[t] = sum(taps[k] * signal[t - k]), with zeros before the signal and in its shape.

    The signal is a vector, or has one channel to a column. The taps are a vector, or have a column
    for each channel. Outputs are exact, or with `digits` rounded once.
    """
    places = None if digits is None else checked_digits(digits)
    samples, shape = exact_matrix(signal)
    outputs = _core.fir(_matrix(taps), samples)
    return RationalMatrix._of(outputs.rounded(places) if places else outputs, len(shape), places)
