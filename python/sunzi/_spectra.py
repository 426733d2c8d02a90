"""Eigenvalues, singular values, roots and functions of matrices, under NumPy's and SciPy's names.

Values are correctly rounded, part by part, and are real if all are proven to be. Vectors have
length 1, and `digits` decimals after the point, within 0.501 of a unit.
"""

import math
from typing import Any, NamedTuple

from . import _core
from ._errors import DefectiveMatrixError, SingularMatrixError
from ._exact import MatrixLike, any_matrix, checked_digits
from ._linalg import Result, results_of
from ._rational_matrix import ExactMatrix


class EigResult(NamedTuple):
    eigenvalues: Result
    eigenvectors: Result


class SVDResult(NamedTuple):
    U: Result
    S: Result
    Vh: Result


def _pairs(function: Any, a: MatrixLike, b: MatrixLike | None, digits: int) -> EigResult:
    digits = checked_digits(digits)
    values, vectors = function(any_matrix(a)[0], None if b is None else any_matrix(b)[0], digits)
    return EigResult(ExactMatrix._of(values, 1, digits), ExactMatrix._of(vectors, 2, digits))


def eig(a: MatrixLike, b: MatrixLike | None = None, digits: int = 30) -> EigResult:
    """The w and the columns v with a @ v = w * (b @ v). Raises DefectiveMatrixError.

    The values are sorted by real part, and then by imaginary part.
    """
    values, vectors = pairs = _pairs(_core.eig, a, b, digits)
    if len(vectors) != len(values):
        raise DefectiveMatrixError("the matrix is defective: its eigenvectors are no basis", values)
    return pairs


def eigvals(a: MatrixLike, b: MatrixLike | None = None, digits: int = 30) -> Result:
    """The values of `eig`, for a defective matrix too."""
    return _pairs(_core.eigvals, a, b, digits).eigenvalues


def eigh(a: MatrixLike, b: MatrixLike | None = None, digits: int = 30) -> EigResult:
    """As `eig`, but a ValueError unless both are Hermitian and b is positive definite."""
    return _pairs(_core.eigh, a, b, digits)


def eigvalsh(a: MatrixLike, b: MatrixLike | None = None, digits: int = 30) -> Result:
    """The values of `eigh`."""
    return _pairs(_core.eigvalsh, a, b, digits).eigenvalues


def svd(a: MatrixLike, digits: int = 30) -> SVDResult:
    """The thin (U, S, Vh), as NumPy's with full_matrices=False."""
    s, u, vh = results_of(_core.svd, a, checked_digits(digits))
    return SVDResult(u, s[:, 0], vh)


def svdvals(a: MatrixLike, digits: int = 30) -> Result:
    """The singular values, largest first."""
    return results_of(_core.svdvals, a, checked_digits(digits))[0][:, 0]


def norm(a: MatrixLike, digits: int = 30) -> Any:
    """The 2-norm: the largest singular value, or the length of a vector."""
    return results_of(_core.norm, a, checked_digits(digits))[0][0, 0]


def cond(a: MatrixLike, digits: int = 30) -> Any:
    """The condition number in the 2-norm; inf unless the rank is full."""
    try:
        return results_of(_core.cond, a, checked_digits(digits))[0][0, 0]
    except SingularMatrixError:
        return math.inf


def roots(coefficients: MatrixLike, digits: int = 30) -> Result:
    """The roots of the polynomial, each as often as it counts. The highest coefficient is first."""
    return results_of(_core.roots, coefficients, checked_digits(digits))[0][:, 0]


def sqrtm(a: MatrixLike, digits: int = 30) -> Result:
    """The principal square root; a ValueError if there is none."""
    return results_of(_core.sqrtm, a, checked_digits(digits))[0]


def logm(a: MatrixLike, digits: int = 30) -> Result:
    """The principal logarithm; a ValueError for a singular matrix."""
    return results_of(_core.logm, a, checked_digits(digits))[0]


def sinm(a: MatrixLike, digits: int = 30) -> Result:
    """The matrix sine."""
    return results_of(_core.sinm, a, checked_digits(digits))[0]


def cosm(a: MatrixLike, digits: int = 30) -> Result:
    """The matrix cosine."""
    return results_of(_core.cosm, a, checked_digits(digits))[0]
