"""sunzi rpu matmul, against exact fractions."""

import math
import random
import re
from fractions import Fraction

import pytest

from support import csv, parse, run

REZ9 = math.prod([121, 125, 169, 243, 256, 289, 343])
FORMATS = {"rez9": REZ9, "27,25,7,11,13,16/2": 675, "16,27,49,11,13/1": 16, "natural:5": 1}


def multiply(write, a, b, *options, **expected):
    files = write("a.csv", csv(a)), write("b.csv", csv(b))
    return run("rpu", "matmul", *files, *options, **expected)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("shape", "options"),
    [((1, 1, 1), []), ((3, 5, 7), []), ((2, 4, 19), ["--terms", 4, "--lanes", 3])],
)
def test_each_entry_is_rounded_once(write, format, shape, options):
    rng, scale, (m, k, n) = random.Random(format), FORMATS[format], shape
    a, b = (
        [[Fraction(rng.randint(-80, 80), rng.choice((64, 70))) for _ in range(q)] for _ in range(p)]
        for p, q in ((m, k), (k, n))
    )
    done = multiply(write, a, b, "--format", format, "--digits", 60, *options)
    for i, row in enumerate(parse(done.stdout)):
        for j, x in enumerate(row):
            total = sum(round(a[i][t] * scale) * round(b[t][j] * scale) for t in range(k))
            assert abs(x * scale - round(Fraction(total, scale))) < 1e-30
    assert (i + 1, j + 1) == (m, n)
    clocks, jobs, share = re.search(r"(\d+) clocks in (\d) .*n ([\d.]+)%", done.stderr).groups()
    assert int(jobs) == (2 if options else 1)
    assert abs(float(share) - 100 * m * k * n / int(clocks) / (3 if options else 4)) < 0.06


def test_sizes_that_are_not_given_grow(write):
    done = multiply(write, [["1e25"] + [1] * 599], [["1e-15"]] + [[1]] * 599)
    small = Fraction(round(Fraction(REZ9, 10**15)), REZ9)
    assert abs(parse(done.stdout)[0][0] - 10**25 * small - 599) < 1e-15
    assert "160-bit operands" in done.stderr


def test_limits_from_both_sides(write):
    whole = ["--format", "7,9,16"]  # from -504 to 503
    assert multiply(write, [[-24]], [[21]], *whole).stdout == "-504\n"
    assert multiply(write, [[503, 503, 1]], [[503], [-503], [503]], *whole).stdout == "503\n"
    wide = ["--format", "bits:80.0", "--operand-bits", 32]
    assert multiply(write, [[-(2**31)]], [[2**31 - 1]], *wide).stdout == f"{2**31 - 2**62}\n"
    assert multiply(write, [[1] * 32768], [[0]] * 32768, *whole).stdout == "0\n"
    assert multiply(write, [[2]] * 65536, [[3]], *whole, "--lanes", 1).stdout == "6\n" * 65536
    assert multiply(write, [["1e-999999"]], [[3]]).stdout == "0\n"
    for a, b, options, message in [
        ([[1], [24]], [[1, 21]], whole, "flagged 1 of the entries, the first at row 2, column 2"),
        ([[504]], [[0]], whole, "row 1, column 1: overflow"),
        ([[1]], [["1e999999"]], [], "b.csv, row 1, column 1: overflow"),
        ([[2**31]], [[1]], wide, "33 bits in this format, and the engine takes 32"),
        ([[1] * 5], [[1]] * 5, ["--terms", 4], "5 terms, and the engine takes 4"),
        ([[1] * 32769], [[0]] * 32769, whole, "the engine takes 32768"),
        ([[1, 2]], [[1, 2]], [], "cannot multiply"),
        ([["1+2j"]], [[1]], [], "complex"),
    ]:
        assert message in multiply(write, a, b, *options, status=1).stderr
    multiply(write, [[1]], [[1]], "--lanes", 0, status=2)


def test_the_widest_format_and_the_widest_operands(write, tmp_path):
    widest = ["--format", "natural:14"]
    assert "16384-bit operands" in multiply(write, [["1e4931"]], [[-3]], *widest).stderr
    done = multiply(write, [["1e4932"]], [[-3]], *widest, status=1)
    assert "16385 bits in this format, and the engine takes 16384" in done.stderr
    run("rpu", "verilog", *widest, "--terms", 32768, "-o", tmp_path)
