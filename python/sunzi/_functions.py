"""Functions of single values. An undefined result is a ValueError."""

from . import _core
from ._format import Format, format_of
from ._numbers import Fixed, Integer, Number, operand


def _fraction(x: Fixed | Integer) -> _core.Scalar:
    if not isinstance(x, Number):
        raise TypeError(f"expected a Fixed, which has a precision, and found {type(x).__name__}")
    return x._core if isinstance(x, Fixed) else x._core.to_fixed()


def _applied(name: str, x: Fixed | Integer) -> Fixed:
    result = getattr(_fraction(x), name)()
    return Fixed._of(x.format, result)


def sqrt(x: Fixed | Integer) -> Fixed:
    """The square root, correctly rounded."""
    return _applied("sqrt", x)


def exp(x: Fixed | Integer) -> Fixed:
    """The exponential, within one unit in the last place."""
    return _applied("exp", x)


def log(x: Fixed | Integer) -> Fixed:
    """The natural logarithm, within one unit in the last place."""
    return _applied("log", x)


def sin(x: Fixed | Integer) -> Fixed:
    """The sine, within one unit in the last place."""
    return _applied("sin", x)


def cos(x: Fixed | Integer) -> Fixed:
    """The cosine, within one unit in the last place."""
    return _applied("cos", x)


def atan(x: Fixed | Integer) -> Fixed:
    """The arc tangent, within one unit in the last place."""
    return _applied("atan", x)


def pi(format: Format | str) -> Fixed:
    """Pi, within one unit in the last place."""
    format = format_of(format)
    return Fixed._of(format, _core.Scalar.pi(format._core))


def isqrt(x: Integer) -> Integer:
    """The square root, rounded down."""
    if not isinstance(x, Integer):
        raise TypeError(f"expected an Integer, and found {type(x).__name__}")
    return Integer._of(x.format, x._core.isqrt())


def gcd(a: Integer | int, b: Integer | int) -> Integer:
    """The greatest common divisor. At least one operand is an Integer."""
    first, second = (a, b) if isinstance(a, Integer) else (b, a)
    if isinstance(first, Integer):
        other = operand(first.format, second)
        if other is not None and not other.fractional:
            return Integer._of(first.format, first._core.gcd(other))
    raise TypeError("gcd takes an Integer and another whole number")
