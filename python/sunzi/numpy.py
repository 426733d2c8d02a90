"""numpy.matmul and numpy.linalg, correctly rounded to the type of the arrays.

That may be float32, float64, longdouble or one of their complex types.
"""

import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy
from numpy.linalg import LinAlgError

from . import _core
from ._arrays import (
    Array,
    common_type,
    each,
    exact,
    format_of,
    readable,
    real_type,
    rounded,
    signal_overflow,
    stacked,
)
from ._exact import exact_number, with_parts

__all__ = [
    "LinAlgError",
    "cholesky",
    "cond",
    "det",
    "eig",
    "eigh",
    "eigvals",
    "eigvalsh",
    "inv",
    "lstsq",
    "matmul",
    "matrix_power",
    "matrix_rank",
    "multi_dot",
    "norm",
    "pinv",
    "qr",
    "slogdet",
    "solve",
    "svd",
    "svdvals",
]


class EigResult(NamedTuple):
    eigenvalues: Array
    eigenvectors: Array


class QRResult(NamedTuple):
    Q: Array
    R: Array


class SlogdetResult(NamedTuple):
    sign: Array
    logabsdet: Array


class SVDResult(NamedTuple):
    U: Array
    S: Array
    Vh: Array


def _all_finite(*arrays: Array) -> bool:
    return all(numpy.isfinite(a).all() for a in arrays)


def _delivered(c: Array, out: Array | None) -> Array:
    if out is None:
        return c[()] if c.ndim == 0 else c
    if out.shape != c.shape:
        raise ValueError(f"the product has the shape {c.shape}, and `out` has {out.shape}")
    numpy.copyto(out, c)
    return out


def _product_type(arrays: Sequence[Array], out: Array | None) -> Any:
    """That of `out`, if it holds floats, so that there is no second rounding."""
    common_type(*arrays)
    dtype = numpy.result_type(*(a.dtype.type for a in arrays))
    fits = out is not None and out.dtype.char in ("FDG" if dtype.kind == "c" else "fdgFDG")
    return numpy.dtype(out.dtype.type) if out is not None and fits else dtype


def matmul(x1: Any, x2: Any, /, out: Array | None = None) -> Array:
    """Each entry is the exact sum, rounded once. A product of integers is NumPy's."""
    a, b = numpy.asarray(x1), numpy.asarray(x2)
    if a.dtype.kind in "biu" and b.dtype.kind in "biu":
        return numpy.matmul(a, b, out=out)
    dtype = _product_type((a, b), out)
    if a.ndim == 0 or b.ndim == 0:
        raise ValueError("matmul: an operand has no dimensions; use * for a number")
    left, right = (
        readable(a[None] if a.ndim == 1 else a),
        readable(b[:, None] if b.ndim == 1 else b),
    )
    if left.shape[-1] != right.shape[-2]:
        raise ValueError(f"matmul: the shapes {a.shape} and {b.shape} do not fit")
    if right.ndim == 2:  # the rows of the whole stack meet one matrix
        c = numpy.empty((*left.shape[:-1], right.shape[1]), dtype)
        if c.size:
            rows = c.size // c.shape[-1]
            _core.multiply_arrays(left.reshape(rows, len(right)), right, c.reshape(rows, -1))
    else:
        stack = numpy.broadcast_shapes(left.shape[:-2], right.shape[:-2])
        left, right = (numpy.broadcast_to(x, stack + x.shape[-2:]) for x in (left, right))
        c = numpy.empty((*stack, left.shape[-2], right.shape[-1]), dtype)
        for index in numpy.ndindex(stack):
            _core.multiply_arrays(left[index], right[index], c[index])
    if not _all_finite(c) and _all_finite(a, b):
        signal_overflow()
    return _delivered(
        c[..., 0 if a.ndim == 1 else slice(None), 0 if b.ndim == 1 else slice(None)], out
    )


def multi_dot(arrays: Sequence[Any], *, out: Array | None = None) -> Array:
    """The product of two arrays or more, with one rounding in all."""
    given = [numpy.asarray(a) for a in arrays]
    if len(given) < 2:
        raise ValueError("Expecting at least two arrays.")
    if all(a.dtype.kind in "biu" for a in given):
        return numpy.linalg.multi_dot(given, out=out)
    dtype = _product_type(given, out)
    if len(given) == 2:
        return matmul(given[0], given[1], out=out)
    first, *inner, last = given
    factors = [
        first[None] if first.ndim == 1 else first,
        *inner,
        last[:, None] if last.ndim == 1 else last,
    ]
    if any(a.ndim != 2 for a in factors):
        raise LinAlgError("only the first and the last array may be vectors, and none a stack")
    if _all_finite(*factors):
        target = format_of(dtype)
        (c,) = each(
            lambda *all: [_core.chain(list(all), target)],
            factors,
            [(len(factors[0]), factors[-1].shape[1], dtype)],
        )
    else:
        c = factors[0].astype(dtype)
        for factor in factors[1:]:
            c = matmul(c, factor).astype(dtype)
    return _delivered(
        c[0 if first.ndim == 1 else slice(None), 0 if last.ndim == 1 else slice(None)], out
    )


def _square_result(function: Any, a: Array, *more: Any) -> Array:
    dtype, n = common_type(a), a.shape[-1]
    return each(lambda x: function(x, format_of(dtype), *more), [a], [(n, n, dtype)])[0]


def matrix_power(a: Any, n: int) -> Array:
    """The exact power, rounded once. That of integers is NumPy's, unless n is negative."""
    a = stacked(a, square=True)
    n = operator.index(n)
    if n in (0, 1) or (n > 0 and a.dtype.kind in "biu"):
        return numpy.linalg.matrix_power(a, n)
    return _square_result(_core.power, a, exact_number(n))


def inv(a: Any) -> Array:
    """Raises LinAlgError only if the matrix is exactly singular."""
    return _square_result(_core.inv, stacked(a, square=True))


def solve(a: Any, b: Any) -> Array:
    """x with a @ x = b. Raises LinAlgError only if `a` is exactly singular."""
    a, b = stacked(a, square=True), numpy.asarray(b)
    dtype = common_type(a, b)
    sides = b[:, None] if b.ndim == 1 else b
    if sides.ndim < 2 or sides.shape[-2] != a.shape[-1]:
        raise ValueError(f"solve: the shapes {a.shape} and {b.shape} do not fit")
    (x,) = each(
        lambda p, q: _core.solve(p, q, format_of(dtype)), [a, sides], [(*sides.shape[-2:], dtype)]
    )
    return x[..., 0] if b.ndim == 1 else x


def det(a: Any) -> Array:
    """The determinant."""
    a = stacked(a, square=True)
    dtype = common_type(a)
    return each(lambda x: _core.det(x, format_of(dtype)), [a], [(1, 1, dtype)])[0][..., 0, 0][()]


def slogdet(a: Any) -> SlogdetResult:
    """The sign of the determinant, and the logarithm of its size."""
    a = stacked(a, square=True)
    dtype = common_type(a)
    (both,) = each(lambda x: _core.slogdet(x, format_of(dtype)), [a], [(1, 2, dtype)])
    sign, logarithm = both[..., 0, 0].copy(), both[..., 0, 1].real.copy()
    logarithm[sign == 0] = -numpy.inf
    return SlogdetResult(sign[()], logarithm[()])


def _mirrored(a: Array, lower: bool) -> Array:
    """The Hermitian matrices that have this triangle."""
    half = numpy.tril(a, -1) if lower else numpy.triu(a, 1)
    whole = numpy.where(half != 0, half, half.swapaxes(-1, -2).conj())
    k = numpy.arange(a.shape[-1])
    whole[..., k, k] = a[..., k, k].real
    return whole


def cholesky(a: Any, /, *, upper: bool = False) -> Array:
    """L with L @ L.conj().T = a, from the lower triangle; or its adjoint, from the upper one."""
    factor = _square_result(_core.cholesky, _mirrored(stacked(a, square=True), not upper))
    return factor.swapaxes(-1, -2).conj() + 0 if upper else factor


def qr(a: Any, mode: str = "reduced") -> Any:
    """With the signs of LAPACK. The modes are "reduced", "complete" and "r"."""
    if mode not in ("reduced", "complete", "r"):
        raise ValueError(f"the mode is 'reduced', 'complete' or 'r', and not {mode!r}")
    a = stacked(a)
    dtype, (m, n), full = common_type(a), a.shape[-2:], mode == "complete"
    k = m if full else min(m, n)
    q, r = each(
        lambda x: _core.reflected_qr(x, format_of(dtype), full), [a], [(m, k, dtype), (k, n, dtype)]
    )
    return r if mode == "r" else QRResult(q, r)


def _spectrum(a: Array, hermitian: bool, vectors: bool) -> list[Array]:
    dtype, n = common_type(a), a.shape[-1]
    wide = dtype if hermitian else numpy.result_type(dtype, numpy.complex64)

    def pairs(x: Any) -> list[Any]:
        found = (_core.eig if vectors else _core.eigvals)(x, None, format_of(dtype))
        if vectors and with_parts(found[1]).rows != n:
            raise LinAlgError("The matrix is defective, so only eigvals is defined")
        return found

    outputs = [(n, 1, real_type(dtype) if hermitian else wide), (n, n, wide)][: 1 + vectors]
    values, *others = each(pairs, [a], outputs, passes_nan=False)
    found = [values[..., 0], *others]
    if wide != dtype and not any(x.imag.any() for x in found):
        return [x.real.copy() for x in found]
    return found


def eig(a: Any) -> EigResult:
    """Ascending by real and then imaginary parts. Raises LinAlgError for a defective matrix."""
    return EigResult(*_spectrum(stacked(a, square=True), False, True))


def eigvals(a: Any) -> Array:
    """Ascending by real and then imaginary parts."""
    return _spectrum(stacked(a, square=True), False, False)[0]


def _from_triangle(a: Any, triangle: str) -> Array:
    if triangle.upper() not in ("L", "U"):
        raise ValueError("UPLO argument must be 'L' or 'U'")
    return _mirrored(stacked(a, square=True), triangle.upper() == "L")


def eigh(a: Any, UPLO: str = "L") -> EigResult:
    """Of the Hermitian matrix that has this triangle."""
    return EigResult(*_spectrum(_from_triangle(a, UPLO), True, True))


def eigvalsh(a: Any, UPLO: str = "L") -> Array:
    """The same alone."""
    return _spectrum(_from_triangle(a, UPLO), True, False)[0]


def svdvals(x: Any, /) -> Array:
    """The singular values, descending."""
    a = stacked(x)
    dtype = real_type(common_type(a))
    outputs = [(min(a.shape[-2:]), 1, dtype)]
    return each(lambda y: _core.svdvals(y, format_of(dtype)), [a], outputs, False)[0][..., 0]


def svd(
    a: Any, full_matrices: bool = True, compute_uv: bool = True, hermitian: bool = False
) -> Any:
    """U, S and Vh, with a = U @ diag(S) @ Vh."""
    a = _from_triangle(a, "L") if hermitian else stacked(a)
    if not compute_uv:
        return svdvals(a)
    dtype, (m, n), full = common_type(a), a.shape[-2:], bool(full_matrices)
    k = min(m, n)
    outputs = [(k, 1, real_type(dtype)), (m, m if full else k, dtype), (n if full else k, n, dtype)]
    s, u, vh = each(lambda x: _core.svd(x, format_of(dtype), full), [a], outputs, False)
    return SVDResult(u, s[..., 0], vh)


def _relative_values(core: Any, dtype: Any) -> Array:
    """The singular values over a power of two near the largest, so that none overflows."""
    values = _core.svdvals(core, format_of(dtype)[:1])[0]
    if values.rows == 0 or _core.equal(values, _core.Exacts.zeros(values.rows, 1)):
        return numpy.zeros(values.rows)
    (scale,) = _core.power(exact_number(2), (1,), exact_number(-_core.top(values)))
    s = rounded(_core.scale(values, scale), numpy.longdouble)[:, 0]
    for k in numpy.flatnonzero(s == 0):  # underflow must not pass for an exact zero
        if not _core.equal(values.select([int(k)], [0]), _core.Exacts.zeros(1, 1)):
            s[k] = numpy.finfo(s.dtype).smallest_subnormal
    return s


def matrix_rank(A: Any, tol: Any = None, hermitian: bool = False, *, rtol: Any = None) -> Any:
    """The number of singular values above the tolerance. With tol=0 it is the exact rank."""
    if tol is not None and rtol is not None:
        raise ValueError("`tol` and `rtol` can't be both set.")
    a = numpy.asarray(A)
    if a.ndim < 2:
        return int(a.any())
    a = _from_triangle(a, "L") if hermitian else a
    dtype = common_type(a)
    if tol is not None and not numpy.any(tol):
        ranks = each(lambda x: _core.rank(x, 0), [a], [(1, 1, float)], False)[0]
        return ranks[..., 0, 0].astype(numpy.intp)[()]
    bits = format_of(dtype)[:1]
    outputs = [(min(a.shape[-2:]), 1, numpy.longdouble)]
    s = each(lambda x: _core.svdvals(x, bits), [a], outputs, False)[0][..., 0]
    if tol is None:
        relative = max(a.shape[-2:]) * numpy.finfo(dtype).eps if rtol is None else rtol
        tol = s.max(axis=-1, initial=0) * relative
    return (s > numpy.asarray(tol)[..., None]).sum(axis=-1)[()]


def _least_squares(a: Any, b: Any, cutoff: Any, dtype: Any) -> tuple[Any, int]:
    """The solution, or for no b the pseudo-inverse, and the rank that the cutoff leaves."""
    s = _relative_values(a, dtype)
    rank = int((s > cutoff * s.max(initial=0)).sum())
    target = format_of(dtype)

    def solution(matrix: Any, format: tuple[int, ...]) -> Any:
        return (_core.pinv(matrix, format) if b is None else _core.lstsq(matrix, b, format))[0]

    if rank == numpy.count_nonzero(s):
        return solution(a, target), rank
    # On the singular vectors that are kept, whose bits cover the condition number twice.
    lost = -int(numpy.frexp(s[rank - 1])[1]) if rank else 0
    finer = (2 * (target[0] + lost) + 32,)
    vh = with_parts(_core.svd(a, finer, False)[2])
    basis = _core.simplest(_core.adjoint(vh.select(range(rank), range(vh.columns))))
    return _core.chain([basis, solution(_core.chain([a, basis], 0), finer)], target), rank


def pinv(a: Any, rcond: Any = None, hermitian: bool = False, *, rtol: Any = ...) -> Array:
    """Singular values up to `rcond` times the largest count as 0.

    That is 1e-15 by default, as in NumPy, and 1e-18 for longdouble. With 0 none is left out.
    """
    a = _from_triangle(a, "L") if hermitian else stacked(a)
    dtype, (m, n) = common_type(a), a.shape[-2:]
    if rcond is not None and rtol is not ...:
        raise ValueError("`rtol` and `rcond` can't be both set.")
    if rcond is None and rtol is ...:
        rcond = min(1e-15, numpy.finfo(dtype).resolution)
    elif rcond is None:
        rcond = max(m, n) * numpy.finfo(dtype).eps if rtol is None else rtol
    cutoffs = iter(numpy.broadcast_to(rcond, a.shape[:-2]).flat)
    return each(
        lambda x: _least_squares(x, None, next(cutoffs), dtype)[:1], [a], [(n, m, dtype)], False
    )[0]


def lstsq(a: Any, b: Any, rcond: Any = None) -> tuple[Array, Array, int, Array]:
    """x, the squared lengths of the residuals, the rank and the singular values.

    `rcond` is as in NumPy. With 0, x is that of the exact rank.
    """
    a, b = numpy.asarray(a), numpy.asarray(b)
    sides = b[:, None] if b.ndim == 1 else b
    if a.ndim != 2 or sides.ndim != 2:
        raise LinAlgError("a must have two dimensions, and b one or two")
    if len(a) != len(sides):
        raise LinAlgError("Incompatible dimensions")
    dtype, (m, n), k = common_type(a, b), a.shape, sides.shape[1]
    eps = numpy.finfo(dtype).eps
    cutoff = eps * max(m, n) if rcond is None else eps if rcond < 0 else rcond
    rank = 0

    def solution(p: Any, q: Any) -> list[Any]:
        nonlocal rank
        x, rank = _least_squares(p, q, cutoff, dtype)
        return [x, _core.svdvals(p, format_of(dtype))[0]]

    x, s = each(solution, [a, sides], [(n, k, dtype), (min(m, n), 1, real_type(dtype))], False)
    residuals = numpy.empty(k if rank == n < m else 0, real_type(dtype))
    if residuals.size:  # each is the last pivot of the Gram matrix of a and its side
        both = exact(numpy.hstack([readable(a), readable(sides)]))
        gram = with_parts(_core.chain([_core.adjoint(both), both], 0))
        for j in range(k):
            own = [*range(n), n + j]
            d = _core.ldl(_core.simplest(gram.select(own, own)), format_of(dtype))[0]
            residuals[j] = rounded(with_parts(d)[0].select([n], [n]), residuals.dtype)[0, 0]
    return x[:, 0] if b.ndim == 1 else x, residuals, rank, s[:, 0]


def _with_specials(function: Any, a: Array, special: Any) -> Array:
    """A number for each matrix: NaN if it holds one, and else `special` if it holds an infinity."""
    x = each(function, [a], [(1, 1, real_type(common_type(a)))])[0][..., 0, 0]
    x[numpy.isinf(a).any(axis=(-2, -1)) & ~numpy.isnan(a).any(axis=(-2, -1))] = special
    return x


def norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Array:
    """The 2-norms and Frobenius's are correctly rounded. The other orders are NumPy's."""
    a = numpy.asarray(x)
    dtype = common_type(a)
    axes = tuple(range(a.ndim)) if axis is None else axis if isinstance(axis, tuple) else (axis,)
    spectral = len(axes) == 2 and ord in (2, -2, "nuc")
    euclidean = ord in ((None, 2) if len(axes) == 1 else (None, "fro", "f"))
    if not (spectral or euclidean) or (len(axes) > 2 and (axis, ord) != (None, None)):
        return numpy.linalg.norm(a, ord, axis, keepdims)
    moved = numpy.moveaxis(a, axes, range(-len(axes), 0))
    stack = moved.shape[: a.ndim - len(axes)]
    if ord in (-2, "nuc"):
        s = svdvals(moved)
        found = s.min(axis=-1) if ord == -2 else matmul(s, numpy.ones(s.shape[-1], s.dtype))
    else:
        if not spectral:
            moved = moved.reshape(*stack, int(numpy.prod(moved.shape[len(stack) :])), 1)
        found = _with_specials(lambda y: _core.norm(y, format_of(dtype)), moved, numpy.inf)
    return numpy.expand_dims(found, axes) if keepdims else numpy.asarray(found)[()]


def cond(x: Any, p: Any = None) -> Array:
    """Infinite for a singular matrix. That in the 2-norm is correctly rounded."""
    a = stacked(x, square=p not in (None, 2, -2))
    if 0 in a.shape[-2:]:
        raise LinAlgError("cond is not defined on empty arrays")
    dtype = common_type(a)
    if p == -2:
        return 1 / cond(a)
    found = numpy.empty(a.shape[:-2], real_type(dtype))

    def ratio(y: Any) -> list[Any]:
        return _core.cond(y, format_of(dtype))

    for index in numpy.ndindex(found.shape):
        try:
            if p in (None, 2):
                found[index] = _with_specials(ratio, a[index], numpy.inf)
            else:
                found[index] = norm(a[index], p) * norm(inv(a[index]), p)
        except LinAlgError:
            found[index] = numpy.inf
    return found[()]
