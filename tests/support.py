"""Running the command, and exact arithmetic to compare it with."""

import decimal
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("SUNZI_BUILD_DIR", ROOT / "build"))
SUNZI = BUILD / "sunzi"
DATA = Path(os.environ.get("SUNZI_DATA_DIR", ROOT.parent / "shared" / "data"))

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="no public data; set SUNZI_DATA_DIR")
sys.set_int_max_str_digits(0)
sys.path.insert(0, str(BUILD / "python"))


def attempt(*args, env=None, **options):
    """Runs the command, and checks that a failure has a message and no result."""
    options.setdefault("input", "")
    done = subprocess.run(
        [SUNZI, *map(str, args)],
        capture_output=True,
        text=True,
        env=os.environ | (env or {}),
        timeout=300,
        **options,
    )
    if done.returncode != 0:
        assert done.stdout == ""
        assert done.stderr.startswith("sunzi: "), done.stderr
    return done


def run(*args, status=0, **options):
    done = attempt(*args, **options)
    assert done.returncode == status, done.stderr
    return done


def call(*args, **options):
    """The output of any other program, which must succeed."""
    done = subprocess.run(list(map(str, args)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def parse(text):
    zero = Fraction(0)
    return [[zero if x == "0" else Fraction(x) for x in row.split(",")] for row in text.split()]


def csv(matrix):
    return "".join(",".join(map(str, row)) + "\n" for row in matrix)


def identity(n):
    return [[int(i == j) for j in range(n)] for i in range(n)]


def identity_file(n):
    """In Matrix Market, which no option for tables changes."""
    entries = "".join(f"{i} {i}\n" for i in range(1, n + 1))
    return f"%%MatrixMarket matrix coordinate pattern general\n{n} {n} {n}\n{entries}"


def product(a, b):
    sparse = [[(j, y) for j, y in enumerate(row) if y] for row in b]
    c = [[0] * len(b[0]) for _ in a]
    for out, row in zip(c, a, strict=True):
        for x, entries in zip(row, sparse, strict=True):
            for j, y in entries if x else ():
                out[j] += x * y
    return c


def rounded(matrix, digits):
    context = decimal.Context(prec=digits, rounding=decimal.ROUND_HALF_EVEN)
    return [
        [x and Fraction(context.divide(x.numerator, x.denominator)) for x in row] for row in matrix
    ]


def read_coordinates(path):
    """A well-formed general or symmetric Matrix Market coordinate file."""
    banner, *lines = path.read_text().splitlines()
    size, *entries = (line.split() for line in lines if not line.startswith("%"))
    matrix = [[0] * int(size[1]) for _ in range(int(size[0]))]
    for i, j, *value in entries:
        i, j = int(i) - 1, int(j) - 1
        matrix[i][j] = Fraction(value[0]) if value else 1
        if "symmetric" in banner:
            matrix[j][i] = matrix[i][j]
    return matrix
