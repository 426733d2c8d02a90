"""High-precision linear algebra in a residue number system, with every digit right.

>>> import sunzi
>>> print(sunzi.solve([[2, 1], [1, 3]], ["0.1", "1/3"], digits=10))
[-0.006666666667, 0.1133333333]
"""

from . import _core, rpu
from ._complex import ComplexRational
from ._errors import DefectiveMatrixError, NotPositiveDefiniteError, SingularMatrixError
from ._files import read_matrix, write_matrix
from ._format import Format
from ._functions import atan, cos, exp, gcd, isqrt, log, pi, sin, sqrt
from ._linalg import (
    charpoly,
    cholesky,
    det,
    expm,
    fir,
    inv,
    ldl,
    lstsq,
    lu,
    matmul,
    nullspace,
    pinv,
    power,
    qr,
    rank,
    rref,
    slogdet,
    solve,
)
from ._matrix import Matrix
from ._numbers import Fixed, Integer
from ._rational import Rational
from ._rational_matrix import ComplexMatrix, RationalMatrix
from ._settings import set_memory_limit, set_threads
from ._spectra import (
    cond,
    cosm,
    eig,
    eigh,
    eigvals,
    eigvalsh,
    logm,
    norm,
    roots,
    sinm,
    sqrtm,
    svd,
    svdvals,
)

__version__ = _core.version
__all__ = [
    "ComplexMatrix",
    "ComplexRational",
    "cond",
    "cosm",
    "eig",
    "eigh",
    "eigvals",
    "eigvalsh",
    "logm",
    "norm",
    "roots",
    "sinm",
    "sqrtm",
    "svd",
    "svdvals",
    "DefectiveMatrixError",
    "Fixed",
    "Format",
    "Integer",
    "Matrix",
    "NotPositiveDefiniteError",
    "Rational",
    "RationalMatrix",
    "SingularMatrixError",
    "atan",
    "charpoly",
    "ldl",
    "lu",
    "nullspace",
    "pinv",
    "qr",
    "rref",
    "slogdet",
    "cholesky",
    "cos",
    "det",
    "exp",
    "expm",
    "fir",
    "gcd",
    "inv",
    "isqrt",
    "log",
    "lstsq",
    "matmul",
    "pi",
    "power",
    "rank",
    "read_matrix",
    "rpu",
    "set_memory_limit",
    "set_threads",
    "sin",
    "solve",
    "sqrt",
    "write_matrix",
]
