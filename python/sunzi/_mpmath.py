"""Exact numbers as mpmath's. mpmath is imported only when it is asked for."""

from typing import Any

from . import _core
from ._exact import within


def mpfs_of(values: _core.Exacts, prec: int | None, least_bits: int) -> list[Any]:
    """Rounded to `prec` bits. For None, to as many as mpmath, `least_bits` and the entry have."""
    import mpmath

    bits = max(mpmath.mp.prec, least_bits) if prec is None else within("prec", prec, 1, 2**31)
    make, integer = mpmath.mp.make_mpf, mpmath.libmp.MPZ
    return [
        make((sign, integer(mantissa), twos, length))
        for sign, mantissa, twos, length in values.binaries(bits, prec is not None)
    ]


def matrix_of(values: _core.Exacts, prec: int | None, least_bits: int) -> Any:
    import mpmath

    matrix = mpmath.matrix(values.rows, values.columns)
    # Its dictionary of nonzero entries takes them several times as fast as the matrix does.
    target = getattr(matrix, "_matrix__data", matrix)
    columns = values.columns
    for e, x in enumerate(mpfs_of(values, prec, least_bits)):
        if x._mpf_[1]:
            target[divmod(e, columns)] = x
    return matrix
