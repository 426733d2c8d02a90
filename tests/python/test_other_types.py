"""The types of other libraries, in and out."""

import subprocess
import sys
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sunzi
import sympy

from support import BUILD

HALVES = [[Fraction(1, 2), 0], [-3, Fraction(5, 4)]]


@pytest.mark.parametrize(
    "make",
    [
        lambda: sympy.Matrix(HALVES),
        lambda: sympy.ImmutableSparseMatrix(HALVES).evalf(50),
        lambda: scipy.sparse.csr_matrix(np.array(HALVES, float)),
        lambda: scipy.sparse.coo_array(np.array(HALVES, float)),
        lambda: flint.fmpq_mat([[2, 0], [-12, 5]]) / 4,
        lambda: (iter(row) for row in HALVES),
        lambda: zip(*zip(*HALVES, strict=True), strict=True),
        lambda: [[" 0.5\n", "\t0"], ["-3\r\n", "\u00a05/4 "]],
    ],
)
def test_what_is_taken(make):
    assert sunzi.RationalMatrix(make()).to_fractions() == HALVES


def test_long_numbers_keep_every_bit():
    third = sympy.Float("0." + "3" * 90, 90)
    assert sunzi.RationalMatrix([third])[0] == Fraction(*sympy.Rational(third).as_numer_denom())
    assert sunzi.det(flint.fmpz_mat([[3**200]]), digits=200) == 3**200
    assert sunzi.RationalMatrix(flint.fmpz_mat(0, 3)).shape == (0, 3)
    assert sunzi.RationalMatrix(map(str, range(3))).to_fractions() == [0, 1, 2]


@pytest.mark.parametrize(
    "make",
    [
        lambda: np.array(["2024-01-01"], "datetime64[ns]"),
        lambda: np.array([[5]], "timedelta64[ns]"),
        lambda: [np.array([5], "timedelta64[ns]")],
        lambda: [np.datetime64(5, "ns")],
        lambda: [[np.timedelta64(5, "ns")]],
        lambda: pd.DataFrame({"t": pd.to_datetime([1, 2]), "x": [1, 2]}),
        lambda: sympy.Matrix([[sympy.sqrt(2)]]),
        lambda: [sympy.pi],
        lambda: [sympy.oo],
        lambda: flint.nmod_mat([[1]], 7),
        lambda: flint.arb_mat([[1]]),
        lambda: {1, 2},
    ],
)
def test_what_is_refused(make):
    with pytest.raises((TypeError, ValueError)):
        sunzi.RationalMatrix(make())


def test_results_keep_their_digits():
    x = sunzi.inv([[3, 1], [1, 7]], digits=60)
    third = sunzi.solve([[3]], [1], digits=60)
    assert sympy.Matrix(x) == sympy.Matrix(x.to_fractions())
    assert sympy.Matrix(third) == sympy.Matrix([sympy.Rational("0." + "3" * 60)])
    assert sympy.Matrix(sunzi.Matrix("bits:8.128", [["1/3"]]))[0] == sympy.Rational(1, 3)
    assert sympy.sympify(sunzi.Fixed("bits:8.128", "1/3")) == sympy.Rational(1, 3)
    with mpmath.workdps(70):
        assert abs(mpmath.matrix(third)[0] - mpmath.mpf("0." + "3" * 60)) < 1e-69
        assert abs(mpmath.matrix(x)[0, 1] + mpmath.mpf("0.05")) < 1e-69
    assert np.asarray(x).dtype == np.float64


def test_reprs_read_back(tmp_path):
    for value in (
        sunzi.RationalMatrix([["1/3", "-2e-40"], [0, 7]]),
        sunzi.RationalMatrix(["1/3", 2]),
        sunzi.Matrix("bits:8.128", [["0.5", 2]]),
    ):
        (tmp_path / "m.txt").write_text(repr(value))
        found = sunzi.read_matrix(tmp_path / "m.txt")
        assert (found if value.ndim == 2 else found[:, 0]) == value


def test_fractions_in_matrix_market_are_announced(tmp_path):
    with pytest.warns(UserWarning, match="only Sunzi"):
        sunzi.write_matrix(tmp_path / "m.mtx", [["1/3"]])


FORK = """
import ctypes, os, signal, sys
if sys.argv[1] == "before":
    import sunzi
nothing = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda data: None)
ctypes.CDLL("libgomp.so.1").GOMP_parallel(nothing, None, 2, 0)
if os.fork() == 0:
    signal.alarm(60)
    import sunzi
    sunzi.set_threads(2)
    a = sunzi.RationalMatrix([[0.1] * 200] * 200)
    os._exit((a @ a)[0, 0] != 200 * a[0, 0] ** 2)
sys.exit(os.wait()[1] != 0)
"""


@pytest.mark.parametrize("imported", ["before", "after"])
def test_a_fork_after_another_library_has_used_openmp(imported):
    subprocess.run([sys.executable, "-c", FORK, imported], cwd=BUILD / "python", check=True)
