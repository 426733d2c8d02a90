"""Exact results, factors, complex matrices and spectra, in NumPy's and SciPy's shapes."""

import math
import pickle
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import scipy.linalg
import sunzi
from sunzi import ComplexMatrix, ComplexRational, RationalMatrix

RNG = np.random.default_rng(1)
REAL = RNG.normal(size=(5, 5))
BOTH = pytest.mark.parametrize(
    "a", [REAL, REAL + 1j * RNG.normal(size=(5, 5))], ids=["real", "complex"]
)


def same(a, b):
    return ComplexMatrix(a) == ComplexMatrix(b)


def is_near(ours, theirs):
    return ours.shape == theirs.shape and np.allclose(ours.to_numpy(), theirs, atol=1e-11)


@BOTH
def test_exact_results_and_residuals(a):
    m, b = sunzi.matmul(a, np.eye(5)), [1, "1/3", 0, 2, 5]
    x = sunzi.solve(a, b, exact=True)
    assert same(b - m @ x, [0] * 5) and x.digits is None
    assert m**-2 @ m @ m == (3 * m - m * 2 + -m) / 7 + np.eye(5)
    assert sunzi.det(a, exact=True) * sunzi.det(sunzi.inv(a, exact=True), exact=True) == 1
    assert sunzi.charpoly(a, exact=True)[5] == -sunzi.det(a, exact=True)
    assert same(m[:2] @ sunzi.nullspace(a[:2], exact=True), np.zeros((2, 3)))
    assert same(m[:2] @ sunzi.pinv(a[:2], exact=True), np.eye(2))
    assert same(sunzi.rref(a[:2])[:, :2], np.eye(2))
    p, lower, upper = sunzi.lu(a, exact=True)
    assert p @ lower @ upper == m
    with pytest.raises(ValueError, match="leave out"):
        sunzi.inv(a, 5, exact=True)


@BOTH
def test_beside_scipy(a):
    h = a + a.conj().T
    for name in ("expm", "sqrtm", "logm", "sinm", "cosm", "svdvals"):
        assert is_near(getattr(sunzi, name)(a), getattr(scipy.linalg, name)(a)), name
    assert is_near(sunzi.power(a, "1/3"), scipy.linalg.fractional_matrix_power(a, 1 / 3))
    assert is_near(sunzi.eigvalsh(h), np.linalg.eigvalsh(h))
    mass = h + 20 * np.eye(5)
    assert is_near(sunzi.eigh(h, mass).eigenvalues, scipy.linalg.eigvalsh(h, mass))
    assert is_near(sunzi.roots(sunzi.charpoly(a)), sunzi.eigvals(a).to_numpy())
    assert np.allclose(list(map(complex, sunzi.slogdet(a))), np.linalg.slogdet(a))
    assert math.isclose(sunzi.norm(a), np.linalg.norm(a, 2))
    assert math.isclose(sunzi.cond(a), np.linalg.cond(a))
    w, v = sunzi.eig(a)
    assert is_near(a @ v, v.to_numpy() * w.to_numpy())
    u, s, vh = sunzi.svd(a[:3])
    assert is_near(u @ np.diag(s.to_numpy()) @ vh, a[:3])
    q, r = sunzi.qr(a[:, :3])
    assert is_near(q @ r, a[:, :3]) and r.shape == (3, 3)
    h[0, 0] = h[0, 1] = h[1, 0] = 0
    lu, d, perm = factors = sunzi.ldl(h, exact=True)
    assert same(lu @ d @ lu.H, h) and not np.triu(lu.to_numpy()[perm], 1).any()
    assert factors.inertia.negative == sum(np.linalg.eigvalsh(h) < 0)


def test_verdicts():
    with pytest.raises(sunzi.DefectiveMatrixError):
        sunzi.eig([[1, 1], [0, 1]])
    with pytest.raises(ValueError, match="symmetric"):
        sunzi.eigh([[1, 1], [0, 1]])
    with pytest.raises(sunzi.NotPositiveDefiniteError):
        sunzi.eigh([[1]], [[-1]])
    assert (sunzi.cond([[0]]), sunzi.slogdet([[0]])) == (math.inf, (0, -math.inf))


@pytest.mark.parametrize(
    "name",
    "inv pinv rref nullspace cholesky expm logm sqrtm sinm eigvals eigvalsh svdvals".split(),
)
def test_empty_matrices(name):
    assert len(getattr(sunzi, name)(np.zeros((0, 0)))) == 0


def test_vast_exponents_are_not_expanded():
    x = sunzi.power([[1, 1], [1, 0]], 10**8, digits=10)[0, 0]
    with mpmath.workdps(30):
        assert str(x) == mpmath.nstr(mpmath.phi ** (10**8 + 1) / mpmath.sqrt(5), 10)


def test_complex_numbers_of_every_type():
    kinds = [1.5 - 2j, np.complex64(1.5 - 2j), mpmath.mpc(1.5, -2), gmpy2.mpc(1.5, -2), "3/2-2j"]
    z = ComplexMatrix([kinds])
    assert same(z, np.full((1, 5), 1.5 - 2j, np.clongdouble))
    assert (z.real, z.imag) == (RationalMatrix([[1.5] * 5]), RationalMatrix([[-2] * 5]))
    assert z.H == z.conj().T == ComplexMatrix([[1.5 + 2j]] * 5)
    assert z.to_mpmath() == mpmath.matrix([[1.5 - 2j] * 5])
    assert ComplexMatrix(z.to_mpmath()) == z == ComplexMatrix(z.to_numpy())
    assert 1 / z[0, 0] == ComplexRational(Fraction(6, 25), Fraction(8, 25))
    assert hash(z[0, 0]) == hash(1.5 - 2j)
    assert same(sunzi.fir([1j, 1], [1, 2j]), [1j, -1])


def test_complex_pickles_and_files(tmp_path):
    z = sunzi.inv([["1/3+2j", "1e-500"], [0, 7j]], digits=12)
    for x in (z, z[0], z[0, 1]):
        back = pickle.loads(pickle.dumps(x))
        assert (back, type(back), str(back)) == (x, type(x), str(x))
    sunzi.write_matrix(tmp_path / "z.mtx", z)
    assert sunzi.read_matrix(tmp_path / "z.mtx") == z
