"""mpmath's matrix functions, with its arguments and conventions, from Sunzi's.

Where mpmath's verdict depends on its rounding errors, as it does for a matrix that is singular to
working precision, the call is declined, so that the verdict stays mpmath's.
"""

import functools
import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import _core
from ._errors import NotPositiveDefiniteError, SingularMatrixError
from ._exact import Pair, exact_number, exacts, with_parts
from ._mpmath_matrices import ENTRIES, Declined, Operand, matrix_from

#: The bits that mpmath's solvers add to the precision.
GUARD = 10
#: A matrix is served if it is this many bits from where mpmath might call it singular.
MARGIN = 6
ROUGH = (8,)
LEAST_POWER_ORDER = 2


class Verdict(Exception):
    """Carries mpmath's exception for a fault that is proven."""


def _singular() -> Verdict:
    return Verdict(ZeroDivisionError("matrix is numerically singular"))


def _transposed(core: Any) -> Any:
    return (Pair(core) if isinstance(core, tuple) else core).transposed()


@functools.lru_cache(maxsize=16)
def _probes(order: int) -> _core.Exacts:
    rng = random.Random(order)
    return exacts(order, 2, [rng.uniform(1, 2) * rng.choice((-1, 1)) for _ in range(2 * order)])


def _inverse_top(a: Any, order: int) -> int:
    """About log2 of the norm of the inverse."""
    return _core.top(_core.solve(a, _probes(order), ROUGH)[0])


def _require_regular(bits_lost: int, order: int, bits: int) -> None:
    if bits_lost + order.bit_length() + MARGIN > bits:
        raise Declined("nearly singular at this precision")


def _require_none(options: Any) -> None:
    if options:
        raise Declined("an option that Sunzi does not have")


def _side(ctx: Any, b: Any, a: Operand) -> Operand:
    side = Operand.converted(ctx, b, GUARD)
    if (side.rows, side.columns) != (a.rows, 1) or a.rows < a.columns:
        raise Declined("shapes that do not fit")
    return side


def _gram(a: Operand) -> Any:
    return _core.chain([_core.adjoint(a.core), a.core], 0)


def _demote_real_sums(a: Any, b: Any, c: Any) -> None:
    """An entry of a product is an mpf unless a term has an mpc. mpmath 1.4 has no terms with 0."""
    ctx, sums = a.ctx, getattr(c, ENTRIES)
    real = [place for place, x in sums.items() if not x._mpc_[1][1]]
    if not real:
        return
    masks = []
    for factor, side, lines in ((a, 0, a.rows), (b, 1, b.cols)):
        present, imaginary = [0 if ENTRIES == "_data" else -1] * lines, [0] * lines
        for place, x in getattr(factor, ENTRIES).items():
            bit = 1 << int(place[1 - side])
            present[place[side]] |= bit
            imaginary[place[side]] |= bit if type(x) is ctx.mpc else 0
        masks.append((present, imaginary))
    (in_row, mpc_in_row), (in_column, mpc_in_column) = masks
    for i, j in real:
        if not (mpc_in_row[i] & in_column[j] or in_row[i] & mpc_in_column[j]):
            sums[i, j] = sums[i, j].real


def product(a: Any, b: Any) -> Any:
    ctx = a.ctx
    left = Operand(ctx, a)
    right = left if b is a else Operand(ctx, b)
    if left.columns != right.rows:
        raise Declined("shapes that do not fit")
    mixed = left.complex or right.complex
    c = matrix_from(ctx, _core.chain([left.core, right.core], (ctx.prec,)), mixed)
    if mixed:
        _demote_real_sums(a, b, c)
    return c


def power(ctx: Any, A: Any, k: Any, guard: int = GUARD) -> Any:
    if not isinstance(k, int) or k == 0:
        raise Declined("an exponent that is 0, or no int")
    a = Operand(ctx, A)
    try:
        (x,) = _core.power(a.square(), (ctx.prec,), exact_number(k))
    except SingularMatrixError:
        raise _singular() from None
    if k < 0:  # mpmath inverts the power
        (inverted,) = _core.power(a.core, ROUGH, exact_number(-k))
        _require_regular(_core.top(x) + _core.top(inverted), a.rows, ctx.prec + guard)
    return matrix_from(ctx, x, a.complex)


def inverse(ctx: Any, A: Any, **options: Any) -> Any:
    _require_none(options)
    a = Operand.converted(ctx, A, GUARD)
    try:
        (x,) = _core.inv(a.square(), (ctx.prec,))
    except SingularMatrixError:
        raise _singular() from None
    _require_regular(_core.top(a.core) + _core.top(x), a.rows, ctx.prec + GUARD)
    return matrix_from(ctx, x, a.complex)


def det(ctx: Any, A: Any) -> Any:
    a = Operand.converted(ctx, A)
    try:
        _require_regular(_inverse_top(a.square(), a.rows) + _core.top(a.core), a.rows, ctx.prec)
    except SingularMatrixError:
        return 0
    return matrix_from(ctx, _core.det(a.core, (ctx.prec,))[0], a.complex)[0, 0]


def lu_solve(ctx: Any, A: Any, b: Any, **options: Any) -> Any:
    _require_none(options.keys() - {"real"})
    a = Operand.converted(ctx, A, GUARD)
    side = _side(ctx, b, a)
    if a.rows > a.columns:  # mpmath solves the normal equations, and has an absolute limit too
        gram = _gram(a)
        lost = max(_core.top(gram), 0) + _inverse_top(gram, a.columns)
    else:
        try:
            lost = _core.top(a.core) + _inverse_top(a.core, a.rows)
        except SingularMatrixError:
            raise _singular() from None
    _require_regular(lost, a.columns, ctx.prec + GUARD)
    solve = _core.lstsq if a.rows > a.columns else _core.solve
    return matrix_from(ctx, solve(a.core, side.core, (ctx.prec,))[0], a.complex or side.complex)


def qr_solve(ctx: Any, A: Any, b: Any, norm: Any = None, **options: Any) -> Any:
    _require_none(options)
    a = Operand.converted(ctx, A, GUARD)
    side = _side(ctx, b, a)
    # mpmath compares the squares of R's diagonal with its epsilon.
    squares = _inverse_top(_gram(a), a.columns)
    _require_regular(max(squares, squares // 2 + _core.top(a.core)), a.columns, ctx.prec + GUARD)
    (x,) = _core.lstsq(a.core, side.core, (ctx.prec,))
    residual = _core.subtract(_core.chain([a.core, x], 0), side.core)
    length = matrix_from(ctx, _core.norm(residual, (ctx.prec,))[0])[0, 0]
    return matrix_from(ctx, x, a.complex or side.complex), length


def _hermitian(a: Operand, lower: bool) -> Any:
    return _core.simplest(_core.hermitian(a.square(), lower))


def _factor(ctx: Any, a: Operand, target: tuple[int], bits: int) -> Any:
    """The L of the lower triangle, if no pivot comes near mpmath's epsilon at these bits."""
    diagonal = [with_parts(a.square()).select([k], [k]) for k in range(a.rows)]
    if any(_core.top(x[1]) > -bits for x in diagonal):
        raise Declined("a diagonal that is not real")
    try:
        (factor,) = _core.cholesky(_hermitian(a, True), target)
    except NotPositiveDefiniteError as error:
        if error.is_zero:
            raise Declined("nearly singular at this precision") from None
        raise Verdict(ValueError("matrix is not positive-definite")) from None
    real = with_parts(factor)[0]
    tops = [(_core.top(x), _core.top(real.select([k], [k]))) for k, x in enumerate(diagonal)]
    _require_regular(max(max(entry, 0) - 2 * root for entry, root in tops), a.rows, bits)
    return factor


def cholesky(ctx: Any, A: Any, tol: Any = None) -> Any:
    if tol is not None:
        raise Declined("a tolerance")
    a = Operand(ctx, A)
    return matrix_from(ctx, _factor(ctx, a, (ctx.prec,), ctx.prec), a.complex)


def cholesky_solve(ctx: Any, A: Any, b: Any, **options: Any) -> Any:
    _require_none(options)
    a = Operand.converted(ctx, A, GUARD)
    side = _side(ctx, b, a)
    _factor(ctx, a, ROUGH, ctx.prec + GUARD)
    (x,) = _core.solve(_hermitian(a, True), side.core, (ctx.prec,))
    return matrix_from(ctx, x, a.complex or side.complex)


def qr(ctx: Any, A: Any, mode: str = "full", edps: int = 10) -> Any:
    a = Operand(ctx, A)
    if mode in ("raw", "RAW"):
        raise Declined("the reflections themselves")
    if a.rows < a.columns or edps < 0:
        raise Declined("shapes that do not fit")
    factors = _core.reflected_qr(a.core, (ctx.prec,), mode not in ("skinny", "SKINNY"))
    return tuple(matrix_from(ctx, x, a.complex) for x in factors)


def pinv(ctx: Any, A: Any, *tolerance: Any, **options: Any) -> Any:
    if any(x is not None for x in (*tolerance, *options.values())):
        raise Declined("a tolerance")
    a = Operand.converted(ctx, A)
    (x,) = _core.pinv(a.core, (ctx.prec,))
    _require_regular(_core.top(a.core) + _core.top(x), (a.rows * a.columns) ** 2, ctx.prec)
    return matrix_from(ctx, x, a.complex)


def _entire(function: Callable[..., list[Any]], ctx: Any, A: Any) -> Any:
    a = Operand.converted(ctx, A)
    return matrix_from(ctx, function(a.square(), (ctx.prec,))[0], a.complex)


def expm(ctx: Any, A: Any, method: str = "taylor") -> Any:
    """mpmath's Padé result keeps two more bits for each row, and its own tests count on them."""
    a = ctx.matrix(A) if method == "pade" else A
    with ctx.extraprec(2 * a.rows if method == "pade" else 0):
        return _entire(_core.expm, ctx, a)


def _principal(function: Callable[..., list[Any]], ctx: Any, A: Any, *exponent: Any) -> Any:
    """mpmath turns a matrix whose iteration falters, and its branch cut then moves by up to 54°."""
    a = Operand.converted(ctx, A)
    for x in matrix_from(ctx, _core.eigvals(a.square(), None, ROUGH)[0]):
        if x.real <= 0 <= x.imag <= -1.5 * x.real:
            raise Declined("an eigenvalue on or near the branch cut")
    return matrix_from(ctx, function(a.core, (ctx.prec,), *exponent)[0], a.complex)


def sqrtm(ctx: Any, A: Any, _may_rotate: int = 2) -> Any:
    return _principal(_core.sqrtm, ctx, A)


def powm(ctx: Any, A: Any, r: Any) -> Any:
    r = ctx.convert(r)
    if ctx.isint(r) and abs(r) < 2**62:
        return power(ctx, ctx.matrix(A), int(r.real), 2 * GUARD)
    if type(r) is not ctx.mpf or not ctx.isfinite(r) or not -62 < r.exp < 0 or r.bc > 62:
        raise Declined("an exponent that is no short binary fraction")
    fraction = Fraction(int(ctx.ldexp(r, -r.exp)), 2**-r.exp)
    return _principal(_core.power, ctx, A, exact_number(fraction))


def eig(ctx: Any, A: Any, left: Any = False, right: Any = True, overwrite_a: Any = False) -> Any:
    a = Operand(ctx, A)
    if a.rows == 1:
        raise Declined("a single entry")

    def vectors_of(core: Any) -> tuple[Any, Any]:
        values, vectors = _core.eig(core, None, (ctx.prec,))
        if with_parts(vectors).rows == 0:
            raise Declined("the vectors of a defective matrix")
        return values, vectors

    found = []
    if left:
        values, vectors = vectors_of(_transposed(a.square()))
        found.append(_transposed(vectors))
    if right:
        values, vectors = vectors_of(a.square())
        found.append(vectors)
    if not found:
        values = _core.eigvals(a.square(), None, (ctx.prec,))[0]
    kind = ctx.mpc if a.complex or isinstance(values, tuple) else ctx.mpf
    listed = [kind(x) for x in matrix_from(ctx, values)]
    return (listed, *(matrix_from(ctx, x, a.complex) for x in found)) if found else listed


def _hermitian_spectrum(
    as_complex: bool, ctx: Any, A: Any, eigvals_only: Any = False, overwrite_a: Any = False
) -> Any:
    a = Operand(ctx, A)
    if a.complex and not as_complex:
        raise Declined("complex entries")
    if eigvals_only:
        return matrix_from(ctx, _core.eigvals(_hermitian(a, False), None, (ctx.prec,))[0])
    values, vectors = _core.eig(_hermitian(a, False), None, (ctx.prec,))
    return matrix_from(ctx, values), matrix_from(ctx, vectors, a.complex)


def _svd(
    as_complex: bool,
    ctx: Any,
    A: Any,
    full_matrices: Any = False,
    compute_uv: Any = True,
    overwrite_a: Any = False,
) -> Any:
    a = Operand(ctx, A)
    if a.complex and not as_complex:
        raise Declined("complex entries")
    if not compute_uv:
        return matrix_from(ctx, _core.svdvals(a.core, (ctx.prec,))[0])
    values, u, vh = _core.svd(a.core, (ctx.prec,), bool(full_matrices))
    return matrix_from(ctx, u, a.complex), matrix_from(ctx, values), matrix_from(ctx, vh, a.complex)


#: Each with the least order at which it is the faster. `eigh`, `svd` and `rank` call these.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    "lu_solve": (lu_solve, 2),
    "inverse": (inverse, 2),
    "det": (det, 2),
    "qr_solve": (qr_solve, 2),
    "cholesky": (cholesky, 12),
    "cholesky_solve": (cholesky_solve, 2),
    "qr": (qr, 3),
    "pinv": (pinv, 2),
    "expm": (expm, 1),
    "cosm": (functools.partial(_entire, _core.cosm), 1),
    "sinm": (functools.partial(_entire, _core.sinm), 1),
    "sqrtm": (sqrtm, 2),
    "logm": (functools.partial(_principal, _core.logm), 2),
    "powm": (powm, 2),
    "eig": (eig, 2),
    "eigsy": (functools.partial(_hermitian_spectrum, False), 3),
    "eighe": (functools.partial(_hermitian_spectrum, True), 3),
    "svd_r": (functools.partial(_svd, False), 2),
    "svd_c": (functools.partial(_svd, True), 2),
}
