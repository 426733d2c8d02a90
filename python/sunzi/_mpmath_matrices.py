"""mpmath's matrices as exact ones and back, by way of their dictionaries of nonzero entries."""

from typing import Any

import mpmath

from . import _core
from ._exact import with_parts

#: The dictionary's name, which mpmath 1.4 changed.
ENTRIES = "_data" if hasattr(mpmath.matrix(1), "_data") else "_matrix__data"


class Declined(Exception):
    """The call is left to mpmath, for this reason."""


def _numbers(ctx: Any) -> _core.MpmathNumbers:
    known: _core.MpmathNumbers | None = vars(ctx.matrix).get("_sunzi_numbers")
    if known is None:
        known = _core.MpmathNumbers(ctx.mpf, ctx.mpc, type(mpmath.libmp.MPZ(0)))
        ctx.matrix._sunzi_numbers = known
    return known


class Operand:
    """`core` is real if its values are, and `complex` tells whether an entry is an mpc."""

    __slots__ = ("columns", "complex", "core", "rows")

    def __init__(self, ctx: Any, a: Any) -> None:
        if not isinstance(a, ctx.matrix):
            raise Declined("not a matrix")
        self.rows, self.columns = a.rows, a.cols
        if self.rows <= 0 or self.columns <= 0:
            raise Declined("an empty matrix")
        core = _numbers(ctx).read(getattr(a, ENTRIES), self.rows, self.columns)
        if core is None:
            raise Declined("NaN, infinity, an interval or a vast exponent")
        self.complex = type(core) is tuple
        self.core = _core.simplest(core) if self.complex else core

    @classmethod
    def converted(cls, ctx: Any, a: Any, guard: int = 0) -> "Operand":
        """Of whatever `ctx.matrix` takes, with the guard bits that mpmath has as it converts."""
        if isinstance(a, ctx.matrix):
            return cls(ctx, a)
        with ctx.extraprec(guard):
            return cls(ctx, ctx.matrix(a))

    def square(self) -> Any:
        if self.rows != self.columns:
            raise Declined("not square")
        return self.core


def matrix_from(ctx: Any, core: Any, as_complex: bool = False) -> Any:
    if as_complex:
        core = with_parts(core)
    part = core[0] if isinstance(core, tuple) else core
    result = ctx.matrix(part.rows, part.columns)
    setattr(result, ENTRIES, _numbers(ctx).write(core))
    return result
