"""sunzi calc and sunzi format."""

import json
import os
import pty
import random
import re
import subprocess
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest

from support import SUNZI, rounded, run

REZ9 = [121, 125, 169, 243, 256, 289, 343, 361, 457, 461, 463, 467, 479, 487, 491, 499, 503, 509]
F = 121 * 125 * 169 * 243 * 256 * 289 * 343


def calc(*args, **options):
    return run("calc", *args, **options).stdout.strip()


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1 + 2*3^2", "19"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2**-2", "0.25"),
        ("-(1/3)", "-0.333333333333333333333333333333"),
        ("-sqrt(16) - -1", "-3"),
        ("7.5 % -2", "1.5"),
        ("mod(-7, 3) + floordiv(-7, 2)", "-2"),
        ("(1 < 2) + (2 <= 1) + (0.1 + 0.2 == 0.3) + (1 != 1) + (pi > 3) + (3 >= 3)", "4"),
        ("floor(-2.5) + ceil(2.5) + round(2.5) + trunc(-2.5) + frac(-2.5)", "-0.5"),
        ("min(1, max(2, 3)) + abs(-2) + sign(-pi) + reciprocal(4)", "2.25"),
        ("gcd(12, 18) + isqrt(17) + powmod(2, 100, 1001)", "572"),
        ("x = 3; y = x^2; x = y + 1; x*y  # a comment", "90"),
        ("1; 2", "1\n2"),
        ("(1 + 1e-200) - 1", "1e-200"),
        ("1e300 * 1e300", "1e+600"),
        ("exp(-1000)", "5.07595889754945676529180947957e-435"),
        ("1e-5000 == 0; exp(-10000) > 0", "0\n1"),
        ("e; e = 2; e", "2.71828182845904523536028747135\n2"),
        ("pi % 1", "0.14159265358979323846264338328"),
    ],
)
def test_values(expression, expected):
    done = run("calc", expression)
    assert (done.stdout, done.stderr) == (expected + "\n", "")


def test_every_printed_digit_is_right():
    mpmath.mp.dps = 600
    rng = random.Random(1)

    def tree(depth):
        if depth == 0:
            text = f"{rng.randint(1, 9999)}e{rng.randint(-8, 2)}"
            return text, mpmath.mpf(text)
        (a, x), (b, y) = tree(depth - 1), tree(depth - 1)
        return rng.choice(
            [
                (f"({a} - {b})", x - y),
                (f"({a} * {b})", x * y),
                (f"({a} / {b})", x / y),
                (f"(({a} + 1e40) - 1e40)", x),
                (f"sin({a})", mpmath.sin(x)),
                (f"cos({a})", mpmath.cos(x)),
                (f"exp(atan({a}))", mpmath.exp(mpmath.atan(x))),
                (f"log(sqrt(abs({a})))", mpmath.log(abs(x)) / 2),
                (f"abs({a})^atan({b})", abs(x) ** mpmath.atan(y)),
            ]
        )

    cases = [tree(3) for _ in range(60)]
    found = calc("--digits", 40, input="\n".join(text for text, _ in cases)).split()
    for (text, value), printed in zip(cases, found, strict=True):
        assert Decimal(printed) == Decimal(mpmath.nstr(value, 40)), text


@pytest.mark.parametrize("name", "tan asin acos sinh cosh tanh asinh acosh atanh exp log".split())
def test_functions_from_tiny_to_huge(name):
    arguments = ["0.3", "0." + "9" * 70, "1e-500", "7e-30"]
    if name == "log":
        arguments += ["1." + "0" * 30 + "1"]
    if name == "acosh":
        arguments = ["1.5", "1." + "0" * 70 + "1", "1e5000"]
    elif name not in ("asin", "acos", "atanh"):
        arguments += ["12345.678", "3e12"]
    if name not in ("acosh", "log"):
        arguments += ["-" + x for x in arguments]
    found = calc("--digits", 50, input="\n".join(f"{name}({x})" for x in arguments)).split()
    with mpmath.workdps(700):
        wanted = [mpmath.nstr(getattr(mpmath, name)(mpmath.mpf(x)), 50) for x in arguments]
    assert list(map(Decimal, found)) == list(map(Decimal, wanted))


def test_ties_and_near_ties():
    found = calc("sqrt(6.25); sqrt(6.25 + 1e-900); 3.5 - exp(-3000); 8^(1/3) - 0.5", "--digits", 1)
    assert found.split() == ["2", "3", "3", "2"]


def test_a_zero_that_cannot_be_proven_says_so():
    done = run("calc", "sqrt(2)^2 - 2")
    assert done.stdout == "0\n"
    assert re.search(r"below 1e-\d{4} was taken to be zero", done.stderr)
    assert "division by zero" in run("calc", "1/(1/23*23 - 1)", status=1).stderr


def test_rez9_rounds_each_step_once():
    assert calc("1/3*3", "--format", "rez9") == "1"
    assert calc("1/3*3 == 1", "--format", "rez9") == "1"
    x, y = (round(Fraction(text) * F) for text in ("759.750940634", "-1.101709194"))
    units = round(Fraction(x * F, y))
    quotient = ("759.750940634 / -1.101709194", "--format", "rez9")
    assert Fraction(calc(*quotient)) == rounded([[Fraction(units, F)]], 30)[0][0]
    assert calc(*quotient, "--residues") == " ".join(str(units % m) for m in REZ9)


def test_integers():
    assert calc("3^2000", "--integer") == str(3**2000)
    assert calc("-7/2; -7%2; sqrt(10^40 - 1)", "--integer").split() == ["-3", "-1", "9" * 20]
    assert calc("powmod(3, 2^521 - 2, 2^521 - 1)", "--integer") == "1"
    assert calc("-36", "--integer", "--format", "8,9", "--residues") == "4 0"


@pytest.mark.parametrize(
    ("arguments", "column", "cause"),
    [
        (["1e20*1e20", "--format", "rez9"], 5, "overflow"),
        (["1/0", "--format", "rez9"], 2, "division by zero"),
        (["sqrt(-1)", "--format", "rez9"], 1, "negative"),
        (["2 + log(0)", "--format", "rez9"], 5, "not positive"),
        (["1e40", "--format", "rez9"], 1, "overflow"),
        (["(-8)^0.5"], 5, "not whole"),
        (["gcd(1.5, 2)"], 1, "whole numbers"),
        (["1.5", "--integer"], 1, "not a whole number"),
        (["pi", "--integer"], 1, "--integer"),
        (["2^(2^60)", "--integer"], 2, "too large"),
        (["-1 +* 2"], 5, "expected a number"),
        (["(1 + 2"], 7, "expected ')'"),
        (["1 2"], 3, "expected an operator"),
        (["1..2"], 1, "not a number"),
        (["y + 1"], 1, "unknown variable"),
        (["cot(1)"], 1, "unknown function"),
        (["min(1)"], 1, "takes 2 arguments"),
        (["pi = 3"], 1, "built in"),
        (["1 < 2 < 3"], 7, "do not chain"),
    ],
)
def test_errors_point_at_their_place(arguments, column, cause):
    message, _, mark = run("calc", *arguments, status=1).stderr.splitlines()
    assert f"column {column}: " in message
    assert cause in message
    assert mark == " " * (column + 1) + "^"


def test_nesting_is_limited_and_length_is_not():
    assert calc("(" * 256 + "1" + ")" * 256) == "1"
    for text in ("(" * 257 + "1" + ")" * 257, "(" * 100000, "-+" * 5000 + "1", "1^" * 5000 + "1"):
        assert "256 deep" in run("calc", text, status=1).stderr
    assert calc("1+" * 20000 + "1") == "20001"


def test_lines_of_standard_input_go_on_after_an_error():
    done = subprocess.run([SUNZI, "calc"], input=b"x = 2\nx = 1/0\nx^2\n", capture_output=True)
    assert (done.returncode, done.stdout) == (1, b"4\n")
    assert b"line 2, column 6" in done.stderr


def test_a_script_in_any_encoding_and_with_any_line_ends(write):
    text = "x = 3 # three\rx^2\r"
    assert calc(input=text) == "9"
    with write("script.txt", text.encode("utf-16")).open() as script:
        assert calc(input=None, stdin=script) == "9"


def test_the_prompt():
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"x = 1/4\noops\nx + 1\nquit\n")
    done = subprocess.run([SUNZI, "calc"], stdin=terminal, capture_output=True, timeout=60)
    os.close(keyboard)
    os.close(terminal)
    assert (done.returncode, done.stdout) == (0, b"1.25\n")
    assert done.stderr.count(b"> ") == 4


TABLE_3 = """4 6 4 14.87 13, 5 11 8 37.55 31, 6 18 13 76.63 61, 7 31 24 161.46 127,
8 54 42 334.88 251, 9 97 79 702.60 509, 10 172 142 1419.52 1021, 11 309 261 2864.48 2039,
12 564 485 5810.32 4093, 13 1028 895 11634.09 8191, 14 1900 1676 23451.13 16381"""


@pytest.mark.parametrize("row", [row.split() for row in TABLE_3.split(",")])
def test_format_gives_the_papers_table_3(row):
    lines = run("format", f"natural:{row[0]}").stdout.splitlines()
    fields = dict(line.split(None, 1) for line in lines)
    columns = ["digit_bits", "digits", "binary_digits", "range_bits", "largest_modulus"]
    assert [fields[name] for name in columns] == row


def test_format_as_json():
    facts = json.loads(run("format", "rez9", "--json").stdout)
    assert (facts["moduli"], facts["fraction_digits"], facts["digit_bits"]) == (REZ9, 7, 9)
    assert (round(facts["range_bits"], 2), round(facts["efficiency"], 1)) == (151.41, 93.5)
    assert facts["exact_denominators"] == 3 * 4 * 3 * 6 * 9 * 3 * 4 - 1
    tiny = json.loads(run("format", "4,25,7,9/2", "--json").stdout)
    limits = [tiny[name] for name in ("resolution", "largest_value", "largest_safe_product")]
    assert limits == ["0.01", "31.49", "0.3149"]
    assert json.loads(run("format", "powers:8", "--json").stdout)["digit_bits"] == 8
    assert "6 and 9" in run("format", "6,9", status=1).stderr
