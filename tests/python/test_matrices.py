"""Inputs, results, the proven functions and files, from Python."""

import copy
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sunzi
from sunzi import Fixed, Format, Integer, Matrix, Rational, RationalMatrix, rpu

from support import identity, product, rounded

FORMAT = Format.bits(16, 128)
HILBERT = [[Fraction(1, i + j + 1) for j in range(4)] for i in range(4)]


def test_every_kind_of_entry_is_exact():
    with mpmath.workprec(300):
        long_mpf = mpmath.mpf(1) + mpmath.ldexp(1, -299)
    cases = [
        (-(10**5000), -(10**5000)),
        (True, 1),
        (" 7/15", Fraction(7, 15)),
        (Fraction(-1, 3), Fraction(-1, 3)),
        (Decimal("1.000000000000000000000000000000000001E-9"), Fraction(10**36 + 1, 10**45)),
        (0.1, Fraction(0.1)),
        (5e-324, Fraction(1, 2**1074)),
        (long_mpf, 1 + Fraction(1, 2**299)),
        (mpmath.mpf(-12), -12),
        (mpmath.mpf(0), 0),
        (gmpy2.mpz(2) ** 70, 2**70),
        (gmpy2.mpq(2, 7), Fraction(2, 7)),
        (gmpy2.mpfr(2**100 + 1, 200), 2**100 + 1),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.float16(0.1), Fraction(819, 8192)),
        (
            np.longdouble(1) + np.finfo(np.longdouble).eps,
            1 + Fraction(1, 2 ** np.finfo(np.longdouble).nmant),
        ),
        (np.bool_(True), 1),
        (np.array(3), 3),
        (Fixed(FORMAT, "1/3"), Fraction(1, 3)),
        (Integer(FORMAT, 5), 5),
    ]
    entries, expected = zip(*cases, strict=True)
    assert RationalMatrix([entries]).to_fractions() == [list(expected)]


@pytest.mark.parametrize("dtype", ["i1", ">i8", "f4", ">f8", "g", "U3", "O"])
def test_arrays_of_any_stride(dtype):
    base = np.arange(24).reshape(4, 6)
    for view in (lambda a: a.T, lambda a: a[::-2, 1::3], lambda a: a[:, 2], lambda a: a[:0]):
        matrix = RationalMatrix(view(base.astype(dtype)))
        assert matrix.shape == view(base).shape
        assert matrix.to_fractions() == view(base).tolist()


@pytest.mark.parametrize(
    ("error", "entries"),
    [
        *[
            (ValueError, [[1, x]])
            for x in (
                "x",
                math.nan,
                Decimal("inf"),
                mpmath.inf,
                mpmath.nan,
                gmpy2.inf(),
                np.float32("nan"),
                mpmath.mpf("1e999999999"),
            )
        ],
        (ValueError, [[1, 2], [3]]),
        (ValueError, np.zeros((1, 1, 1))),
        *[
            (TypeError, [[1, x]])
            for x in (None, 1j, mpmath.mpc(1, 1), gmpy2.mpc(1, 1), np.complex64(1), [1], b"1")
        ],
        (TypeError, np.ma.array([1, 2], mask=[0, 1])),
        (TypeError, "12"),
        (TypeError, {1: 2}),
        (TypeError, 3),
    ],
)
def test_bad_entries(error, entries):
    with pytest.raises(error):
        RationalMatrix(entries)


@pytest.mark.parametrize("make", [RationalMatrix, lambda entries: Matrix(FORMAT, entries)])
def test_shapes_follow_numpy(make):
    array = np.arange(12).reshape(3, 4)
    a = make(array)
    for key in np.s_[1, -1:, :, ::-1] + (np.s_[:, 2], np.s_[1:, ::2], np.s_[-1, :3], np.s_[:0, :]):
        assert a[key].shape == array[key].shape
        assert a[key].to_numpy().tolist() == array[key].tolist()
    assert (a[2, -1], a[1][2], len(a), [row[0] for row in a]) == (11, 6, 3, [0, 4, 8])
    for left, right in ((array, array.T), (array, array[0]), (array[:, 0], array)):
        assert make(left) @ make(right) == left @ make(right) == make(left @ right)
    assert a[0] @ a[1] == array[0] @ array[1] and a.T == make(array.T) != a
    assert np.asarray(a).tolist() == array.tolist()
    for key in (3, (0, -5), (0, 0, 0)):
        with pytest.raises(IndexError):
            a[key]
    with pytest.raises(ValueError, match="3x4 by 3x4"):
        a @ a
    assert eval(repr(a)) == a
    assert len(repr(make(np.ones((200, 200))))) < 500


def test_matrix_arithmetic_rounds_once():
    rng = random.Random(1)
    scale = math.prod(FORMAT.moduli[: FORMAT.fraction_digits])
    x, y = (
        [[Fraction(rng.randrange(-scale, scale), scale) for _ in range(5)] for _ in range(5)]
        for _ in "xy"
    )
    a, b = Matrix(FORMAT, x), Matrix(FORMAT, y)
    expected = [[Fraction(round(v * scale), scale) for v in row] for row in product(x, y)]
    assert (a @ b).to_fractions() == expected
    assert (a + b - a, -a + a, 3 * a / 3) == (b, Matrix.zeros(FORMAT, 5, 5), a)
    assert a @ Matrix.identity(FORMAT, 5) == a and (a * 0.5)[0, 0] == a[0, 0] / 2
    assert Matrix("rez9", a)[1, 1] == Fixed("rez9", a[1, 1])
    for error, action in (
        (TypeError, lambda: a * b),
        (ZeroDivisionError, lambda: a / 0),
        (ValueError, lambda: a + Matrix("rez9", a)),
        (OverflowError, lambda: (a * 2**40) @ (a * 2**40)),
    ):
        with pytest.raises(error):
            action()


def test_proven_functions():
    inverse = sunzi.inv(HILBERT).to_fractions()
    assert product(inverse, HILBERT) == identity(4)
    assert sunzi.power(HILBERT, -2).to_fractions() == product(inverse, inverse)
    assert sunzi.det(HILBERT, digits=12) == rounded([[Fraction(1, 6048000)]], 12)[0][0]
    assert sunzi.solve([[3]], [2], digits=40).to_fractions() == [Fraction("0." + "6" * 39 + "7")]
    assert sunzi.lstsq([[1], [1]], [[1], [2]]).to_fractions() == [[1.5]]
    assert sunzi.cholesky([[4, 2], [2, 10]]).to_fractions() == [[2, 0], [1, 3]]
    assert str(sunzi.expm([[1]], 20)[0, 0]) == "2.7182818284590452354"
    assert sunzi.rank([[1, 2], ["1/3", "2/3"]]) == 1
    cube = product(HILBERT, product(HILBERT, HILBERT))
    assert sunzi.matmul(HILBERT, HILBERT, HILBERT).to_fractions() == cube
    assert sunzi.matmul(HILBERT, HILBERT, HILBERT, digits=5).to_fractions() == rounded(cube, 5)
    assert sunzi.fir(["1/3", 1], [3, 6, 1]).to_fractions() == [1, 5, Fraction(19, 3)]


def test_verdicts():
    with pytest.raises(sunzi.SingularMatrixError, match="rank") as caught:
        sunzi.solve([[1, 2], [2, 4]], [1, 1])
    assert pickle.loads(pickle.dumps(caught.value)).rank == 1
    with pytest.raises(sunzi.NotPositiveDefiniteError) as failed:
        sunzi.cholesky([[1, 2], [2, 1]])
    assert failed.value.pivot == 1
    for digits in (0, -1, 10_001):
        with pytest.raises(ValueError, match="digits"):
            sunzi.inv([[1]], digits)
    with pytest.raises(OverflowError):
        RationalMatrix([10**400]).to_numpy()
    with pytest.raises(MemoryError):
        Matrix.zeros(FORMAT, 60_000, 60_000)


def test_mpmath_there_and_back():
    with mpmath.workprec(200):
        a = mpmath.hilbert(3) - mpmath.eye(3)
        square = a * a  # each entry is rounded once
    assert RationalMatrix(a).to_mpmath() == a
    assert sunzi.matmul(a, a).to_mpmath(200) == square
    tenth = sunzi.solve([[10]], [1], digits=50).to_mpmath()
    assert abs(RationalMatrix(tenth)[0, 0] - Fraction(1, 10)) < 1e-51


@pytest.mark.filterwarnings("ignore:the Matrix Market file has fractions")
def test_files(tmp_path, write):
    for name in ("h.csv", "h.mtx", "h.json"):
        sunzi.write_matrix(tmp_path / name, HILBERT)
        assert sunzi.read_matrix(str(tmp_path / name)).to_fractions() == HILBERT
    with pytest.warns(UserWarning, match="header"):
        assert sunzi.read_matrix(write("a", "x;y\n1,500;2\n"), decimal=",")[0, 0] == 1.5
    with pytest.raises(ValueError, match="b:2:3"):
        sunzi.read_matrix(write("b", "1,2\n3,?\n"))
    with pytest.raises(FileNotFoundError):
        sunzi.read_matrix(tmp_path / "none\udc80")


def test_pickles_and_copies():
    result = sunzi.solve(HILBERT, ["1e-9", 0, 0, "1/7"], 50)
    for value in (
        FORMAT,
        Integer(FORMAT, -3),
        Fixed(FORMAT, "1/23"),
        result,
        result[0],
        Matrix(FORMAT, HILBERT),
        Matrix.zeros(FORMAT, 0, 3),
    ):
        for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
            assert (twin, type(twin), repr(twin)) == (value, type(value), repr(value))


def test_stored_pickles_of_version_1():
    def stored(fields):
        return pickle.loads(b"csunzi._pickle\nload\n(I1\n" + fields + b"tR.")

    third = b"(I1\nI3\nI0\nt"
    assert stored(b"VFormat\nVrez9\n") == Format("rez9")
    assert stored(b"VRational\nI1\nI3\n") == Rational(1, 3)
    assert stored(b"VInteger\nVrez9\n(I7\nI1\nI2\nt") == 700
    assert stored(b"VFixed\nVrez9\n" + third) == Fraction(1, 3)
    assert stored(b"VRationalMatrix\n(I1\nt(" + third + b"lN") == RationalMatrix(["1/3"])
    assert stored(b"VMatrix\nVrez9\n(I1\nI1\nt(" + third + b"l") == Matrix("rez9", [["1/3"]])
    with pytest.raises(ValueError, match="later release"):
        pickle.loads(b"csunzi._pickle\nload\n(I2\nVFormat\ntR.")
    program = rpu.Program("rez9", "halt")
    assert pickle.loads(pickle.dumps(program)).image() == program.image()
