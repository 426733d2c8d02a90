"""Number formats."""

import functools
import math
from typing import Any

from . import _core
from ._exact import within
from ._pickle import reduced


class Format:
    """The moduli of a number, and how many of them make up its fractional range.

    The spelling is "bits:16.256", "rez9", "natural:8/18", "powers:8/18" or "7,9,11,13,16/2".
    Wherever a Format is taken, so is its spelling.
    """

    __module__ = "sunzi"

    def __init__(self, spelling: str) -> None:
        if not isinstance(spelling, str):
            raise TypeError(
                f"expected a Format or its spelling, and found {type(spelling).__name__}"
            )
        self._core = _core.Format.parse(spelling)

    @staticmethod
    def parse(spelling: str) -> "Format":
        """The same as Format(spelling)."""
        return Format(spelling)

    @staticmethod
    def bits(whole_bits: int, fraction_bits: int) -> "Format":
        """Fast moduli for products below 2**whole_bits, to a resolution of 2**-fraction_bits."""
        whole = within("whole_bits", whole_bits, 0, 10**9)
        return Format(f"bits:{whole}.{within('fraction_bits', fraction_bits, 0, 10**9)}")

    @property
    def name(self) -> str:
        """A spelling of this format."""
        return self._core.name

    @property
    def moduli(self) -> tuple[int, ...]:
        """In order, the fractional ones first."""
        return tuple(self._core.moduli)

    @property
    def fraction_digits(self) -> int:
        """How many moduli are fractional."""
        return self._core.fraction_digits

    @functools.cached_property
    def _fraction_bits(self) -> int:
        return math.prod(self.moduli[: self.fraction_digits]).bit_length()

    def __eq__(self, other: object) -> bool:
        return self._core.equals(other._core) if isinstance(other, Format) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.moduli, self.fraction_digits))

    def __repr__(self) -> str:
        return f"Format({self.name!r})"

    def __str__(self) -> str:
        return self.name

    def __reduce__(self) -> Any:
        return reduced("Format", self.name)


def format_of(format: Format | str) -> Format:
    return format if isinstance(format, Format) else Format(format)
