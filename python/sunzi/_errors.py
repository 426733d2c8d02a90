"""The exact verdicts. Every other error is one of Python's own."""

from typing import Any


class SingularMatrixError(ValueError):
    """The matrix is exactly singular, with this `rank`."""

    __module__ = "sunzi"

    def __init__(self, message: str, rank: int) -> None:
        super().__init__(message, rank)
        self.rank = rank

    def __str__(self) -> str:
        return str(self.args[0])


class NotPositiveDefiniteError(ValueError):
    """`pivot` is the index, from 0, of the first pivot that is not positive.

    `is_zero` tells whether it is zero, and not negative.
    """

    __module__ = "sunzi"

    def __init__(self, message: str, pivot: int, is_zero: bool = False) -> None:
        super().__init__(message, pivot, is_zero)
        self.pivot = pivot
        self.is_zero = is_zero

    def __str__(self) -> str:
        return str(self.args[0])


class DefectiveMatrixError(ValueError):
    """The eigenvectors do not span the space. The matrix has these `eigenvalues`."""

    __module__ = "sunzi"

    def __init__(self, message: str, eigenvalues: Any) -> None:
        super().__init__(message, eigenvalues)
        self.eigenvalues = eigenvalues

    def __str__(self) -> str:
        return str(self.args[0])
