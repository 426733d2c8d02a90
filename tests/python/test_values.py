"""Format, Integer, Fixed and Rational against Python's own numbers."""

import math
import operator
import random
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sunzi
from sunzi import Fixed, Format, Integer, Rational

WIDE = Format.bits(200, 128)
BINARY = [
    operator.add,
    operator.sub,
    operator.mul,
    operator.truediv,
    operator.floordiv,
    operator.mod,
]


def nearest(format, x):
    scale = math.prod(format.moduli[: format.fraction_digits])
    return Fraction(round(x * scale), scale)


def test_formats():
    assert Format("bits:200.128") == Format.parse(WIDE.name) == eval(repr(WIDE)) == WIDE
    assert len({Format("7,9/1"), Format("7,9/1"), Format("7,9")}) == 2
    assert Format("7,9,11/2").moduli == (7, 9, 11)
    assert Integer("7,9,11", -1).residues == (6, 8, 10)
    with pytest.raises(ValueError, match="6 and 9"):
        Format("6,9")


@pytest.mark.parametrize("operation", BINARY)
def test_operators_on_every_mix(operation):
    rng = random.Random(1)

    def values():
        n = rng.choice([-1, 1]) * (rng.getrandbits(rng.choice([4, 70])) + 1)
        x = Fixed(WIDE, Fraction(n, 10**9 + 7))
        return [(Integer(WIDE, n), n), (x, x.to_fraction()), (n, n)]

    for _ in range(8):
        for a, exact_a in values():
            for b, exact_b in values()[: 2 if isinstance(a, int) else 3]:
                result = operation(a, b)
                assert result.to_fraction() == nearest(WIDE, operation(Fraction(exact_a), exact_b))
                whole = isinstance(operation(exact_a, exact_b), int)
                assert type(result) is (Integer if whole else Fixed)
                assert (a < b, a >= b, a == b) == (
                    exact_a < exact_b,
                    exact_a >= exact_b,
                    exact_a == exact_b,
                )


def test_what_python_expects_of_a_number():
    x = Fixed(WIDE, "-2.5")
    assert (int(x), math.floor(x), math.ceil(x), round(x), float(x)) == (-2, -3, -2, -2, -2.5)
    assert (abs(x), -x, +x, x * 0.5, Fraction(1, 2) + x, x**-1, round(x / 4, 2)) == (
        2.5,
        2.5,
        -2.5,
        -1.25,
        -2,
        Fraction(-2, 5),
        Decimal("-0.62"),
    )
    assert hash(x) == hash(-2.5) and hash(Integer(WIDE, 7)) == hash(7)
    assert x < 10**999 and x < math.inf and x != math.nan and x != "-2.5" and not Fixed(WIDE)
    assert x == Fixed("rez9", x) and divmod(x, 2) == (-2, 1.5)
    assert "abc"[Integer(WIDE, 1)] == "b" and 2 ** Integer(WIDE, 100) == 2**100
    assert Integer(WIDE, 2) ** -2 == 0.25 and np.float32(2) * x == -5
    assert pow(Integer(WIDE, 3), 2**100, 2**89 - 1) == pow(3, 2**100, 2**89 - 1)
    assert sunzi.gcd(12, Integer(WIDE, 18)) == 6 and sunzi.isqrt(Integer(WIDE, 99)) == 9
    root = sunzi.sqrt(Fixed(WIDE, 2))
    assert eval(repr(root)) == root
    assert (str(x), f"{root:.5f}", f"{x:>6}", f"{Integer(WIDE, 255):#x}") == (
        "-2.5",
        "1.41421",
        "  -2.5",
        "0xff",
    )


@pytest.mark.parametrize("name", ["sqrt", "exp", "log", "sin", "cos", "atan"])
def test_functions(name):
    with mpmath.workprec(300):
        ours = getattr(sunzi, name)(Fixed(WIDE, "0.7")).to_mpmath()
        assert abs(ours - getattr(mpmath, name)(mpmath.mpf("0.7"))) < 2**-128
        assert abs(sunzi.pi(WIDE).to_mpmath() - mpmath.pi) < 2**-128


@pytest.mark.parametrize(
    ("error", "action"),
    [
        (ZeroDivisionError, lambda: Fixed(WIDE, 1) / 0),
        (ZeroDivisionError, lambda: 1 % Integer(WIDE, 0)),
        (ZeroDivisionError, lambda: Integer(WIDE, 0) ** -1),
        (OverflowError, lambda: Integer("7,9", 32)),
        (OverflowError, lambda: Integer("7,9", 31) + 1),
        (ValueError, lambda: Integer(WIDE, "1.5")),
        (ValueError, lambda: Fixed(WIDE, 1) + Fixed("rez9", 1)),
        (ValueError, lambda: sunzi.sqrt(Fixed(WIDE, -1))),
        (ValueError, lambda: Fixed(WIDE, "\udc80")),
        (TypeError, lambda: Fixed(WIDE, 1) + "1"),
        (TypeError, lambda: Fixed(WIDE, 1j)),
        (TypeError, lambda: Fixed(WIDE, (1, 2, 0))),
        (TypeError, lambda: Fixed(1, 2)),
        (TypeError, lambda: sunzi.sqrt(2)),
        (TypeError, lambda: pow(Fixed(WIDE, 2), 2, 3)),
    ],
)
def test_errors(error, action):
    with pytest.raises(error):
        action()


def test_rationals_print_as_decimals():
    assert [str(Rational(x)) for x in ("0.125", "-2/3", "1e40", "1200")] == [
        "0.125",
        "-2/3",
        "1e+40",
        "1200",
    ]
    assert eval(repr(Rational(2, 3))) == Fraction(2, 3)
    assert f"{Rational(1, 8):.2f} {Rational(1000001, 8000000):.2f}" == "0.12 0.13"
    assert f"{Rational(-2, 3):.3e} {Rational(1200):,}" == "-6.667e-1 1,200"


def test_rounding_to_mpmath_is_mpfrs():
    rng = random.Random(2)
    for _ in range(2000):
        x = Fraction(rng.randint(-999, 999), rng.choice([1, 3, 16, 1000]))
        bits = rng.randint(2, 12)
        expected = gmpy2.mpfr(gmpy2.mpq(x), bits)
        assert sunzi.RationalMatrix([Rational(x).to_mpmath(bits)])[0] == expected
