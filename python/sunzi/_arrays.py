"""NumPy's arrays as exact matrices and back, for each matrix of a stack."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy
from numpy.linalg import LinAlgError

from . import _core
from ._errors import NotPositiveDefiniteError, SingularMatrixError

Array = Any


def common_type(*arrays: Array) -> Any:
    """As in numpy.linalg, integers count as float64."""
    for a in arrays:
        if a.dtype.kind not in "biu" and a.dtype.char not in "fdgFDG":
            raise TypeError(f"array type {a.dtype} is unsupported in linalg")
    return numpy.result_type(*(float if a.dtype.kind in "biu" else a.dtype.type for a in arrays))


def real_type(dtype: Any) -> Any:
    return numpy.finfo(dtype).dtype


def format_of(dtype: Any) -> tuple[int, int, int]:
    info = numpy.finfo(dtype)
    return int(info.nmant) + 1, int(info.minexp - info.nmant), int(info.maxexp)


def readable(a: Array) -> Array:
    """The same values, in floats of this machine's byte order."""
    if a.dtype.kind in "biu":
        return a.astype(numpy.longdouble if a.itemsize > 4 else float)
    return a if a.dtype.isnative else a.astype(a.dtype.type)


def stacked(a: Any, square: bool = False) -> Array:
    a = numpy.asarray(a)
    if a.ndim < 2:
        raise LinAlgError(
            f"{a.ndim}-dimensional array given. Array must be at least two-dimensional"
        )
    if square and a.shape[-1] != a.shape[-2]:
        raise LinAlgError("Last 2 dimensions of the array must be square")
    return a


def exact(a: Array) -> Any:
    return _core.simplest(_core.read_array(readable(a)))


def rounded(core: Any, dtype: Any) -> Array:
    part = core[0] if isinstance(core, tuple) else core
    out = numpy.empty((part.rows, part.columns), dtype)
    _core.write_array(core, out)
    return out


def signal_overflow() -> None:
    """In the way that numpy.errstate asks for."""
    numpy.multiply(numpy.float64(1e300), numpy.float64(1e300))


def each(
    function: Callable[..., Sequence[Any]],
    inputs: Sequence[Array],
    outputs: Sequence[tuple[int, int, Any]],
    passes_nan: bool = True,
) -> list[Array]:
    """The outputs, of these sides and types, that the function gives for each stacked matrix."""
    stack = numpy.broadcast_shapes(*(a.shape[:-2] for a in inputs))
    inputs = [numpy.broadcast_to(a, stack + a.shape[-2:]) for a in inputs]
    found = [numpy.empty((*stack, rows, columns), dtype) for rows, columns, dtype in outputs]
    for index in numpy.ndindex(stack):
        if not all(numpy.isfinite(a[index]).all() for a in inputs):
            if not passes_nan:
                raise LinAlgError("Array must not contain infs or NaNs")
            for out in found:
                out[index] = complex("nan+nanj") if out.dtype.kind == "c" else numpy.nan
            continue
        try:
            results = function(*(exact(a[index]) for a in inputs))
        except SingularMatrixError:
            raise LinAlgError("Singular matrix") from None
        except NotPositiveDefiniteError:
            raise LinAlgError("Matrix is not positive definite") from None
        for core, out in zip(results, found, strict=False):
            _core.write_array(core, out[index])
    if any(numpy.isinf(out).any() for out in found):
        signal_overflow()
    return found
