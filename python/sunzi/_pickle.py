"""The stored form of every value.

A pickle calls `sunzi._pickle.load(version, kind, *fields)`, so that name is permanent. The fields
are Python's plain types. In version 1 a number is (numerator, denominator, decimal exponent), a
matrix is a shape and a list of numbers row by row, a complex value has its real and
then its imaginary part, and a format is its name.
"""

from collections.abc import Callable
from typing import Any

VERSION = 1


def reduced(kind: str, *fields: object) -> tuple[Callable[..., Any], tuple[object, ...]]:
    return load, (VERSION, kind, *fields)


def load(version: int, kind: str, *fields: Any) -> Any:
    import sunzi

    from ._exact import Parts, exacts

    def entries(shape: tuple[int, ...], parts: list[tuple[int, int, int]]) -> Any:
        return exacts(shape[0], shape[1] if len(shape) == 2 else 1, [Parts(x) for x in parts])

    if version != VERSION:
        raise ValueError(f"this pickle has version {version}, and needs a later release of Sunzi")
    match kind, fields:
        case "Format", (name,):
            return sunzi.Format(name)
        case "Rational", (numerator, denominator):
            return sunzi.Rational(numerator, denominator)
        case "Integer" | "Fixed", (name, parts):
            return getattr(sunzi, kind)(name, Parts(parts))
        case "RationalMatrix", (shape, parts, digits):
            return sunzi.RationalMatrix._of(entries(shape, parts), len(shape), digits)
        case "ComplexRational", (real, imag):
            return sunzi.ComplexRational(Parts(real), Parts(imag))
        case "ComplexMatrix", (shape, real, imag, digits):
            both = entries(shape, real), entries(shape, imag)
            return sunzi.ComplexMatrix._of(both, len(shape), digits)
        case "Matrix", (name, shape, parts):
            return sunzi.Matrix(name, sunzi.RationalMatrix._of(entries(shape, parts), len(shape)))
        case "Program", (image,):
            return sunzi.rpu.Program.from_image(image)
    raise ValueError(f"this pickle of a {kind} is damaged")
