"""Exact numbers as mpmath's. mpmath is imported only when it is asked for."""

import itertools
from typing import Any

from . import _core
from ._exact import within


def mpfs_of(values: _core.Exacts, prec: int | None, least_bits: int) -> list[Any]:
    """Rounded to `prec` bits. For None, to as many as mpmath, `least_bits` and the entry have."""
    import mpmath

    bits = max(mpmath.mp.prec, least_bits) if prec is None else within("prec", prec, 1, 2**31)
    return values.mpfs(bits, prec is not None, type(mpmath.libmp.MPZ(0)), mpmath.mp.make_mpf)


def matrix_of(values: Any, prec: int | None, least_bits: int) -> Any:
    import mpmath

    sides = values.rows, values.columns
    matrix = mpmath.matrix(*sides)
    # Its dictionary of nonzero entries takes them several times as fast as the matrix does.
    target = getattr(matrix, "_matrix__data", matrix)
    places = itertools.product(*map(range, sides))
    if isinstance(values, tuple):
        parts = (mpfs_of(part, prec, least_bits) for part in values)
        for place, x, y in zip(places, *parts, strict=True):
            if x._mpf_[1] or y._mpf_[1]:
                target[place] = mpmath.mp.make_mpc((x._mpf_, y._mpf_))
        return matrix
    for place, x in zip(places, mpfs_of(values, prec, least_bits), strict=True):
        if x._mpf_[1]:
            target[place] = x
    return matrix
