"""sunzi.numpy, against exact fractions with MPFR's rounding, and against NumPy's conventions."""

import itertools
import warnings
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sunzi.numpy as snp
from sunzi import _core
from sunzi._exact import exact_matrix, fractions_of

REAL = [np.float32, np.float64, np.longdouble]
COMPLEX = [np.complex64, np.complex128, np.clongdouble]


def nearest(x, bits, least, most):
    with gmpy2.context(precision=bits, emin=least + 1, emax=most, subnormalize=True):
        return gmpy2.mpfr(gmpy2.mpq(x.numerator, x.denominator))


def fraction(x):
    return Fraction(*map(int, x.as_integer_ratio()))


def exact(a):
    return np.vectorize(fraction, otypes=[object])(a)


def assert_nearest(found, wanted):
    info = np.finfo(found.dtype)
    assert found.shape == np.shape(wanted)
    for x, y in zip(found.flat, np.asarray(wanted, object).flat, strict=True):
        y = nearest(y, info.nmant + 1, int(info.minexp - info.nmant), int(info.maxexp))
        assert np.signbit(x) == gmpy2.is_signed(y)
        assert np.isinf(x) if gmpy2.is_infinite(y) else fraction(x) == fraction(y)


def floats(rng, dtype, shape, least=0, most=0):
    if np.dtype(dtype).kind == "c":
        real = np.finfo(dtype).dtype
        return (floats(rng, real, shape, least, most) + 1j * floats(rng, real, shape)).astype(dtype)
    x = rng.normal(size=shape).astype(np.longdouble) + rng.normal(size=shape) * 2.0**-40
    return np.ldexp(x, rng.integers(least, most + 1, shape).astype(np.intc)).astype(dtype)


def rational(a):
    return flint.fmpq_mat([[flint.fmpq(*x.as_integer_ratio()) for x in row] for row in exact(a)])


def from_flint(a):
    return np.array([[Fraction(int(x.p), int(x.q)) for x in row] for row in a.tolist()], object)


def test_every_quotient_and_root_in_a_tiny_format():
    """Three bits, with subnormal numbers and overflow; and so wide that balls decide."""
    bits, least, most = target = (3, -4, 4)
    for p, q in itertools.product(range(-70, 71), (1, 2, 3, 8, 64, 2**90 + 1)):
        (x,) = _core.solve(exact_matrix([[q]])[0], exact_matrix([[p * (q // 64 + 1)]])[0], target)
        found = nearest(fractions_of(x)[0], bits, least, most)
        assert repr(found) == repr(nearest(Fraction(p * (q // 64 + 1), q), bits, least, most))
    for square in (Fraction(p, 1024) for p in range(1, 1500)):
        (x,) = _core.cholesky(exact_matrix([[square]])[0], target)
        with gmpy2.context(precision=200):
            root = fraction(gmpy2.sqrt(gmpy2.mpfr(square)))
        assert nearest(fractions_of(x)[0], *target) == nearest(root, *target)


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("dtype", REAL)
@pytest.mark.parametrize("seed", range(6))
def test_products_that_are_cut(dtype, seed):
    """Wide enough to be cut, with cancellation, ties, subnormal results and overflow."""
    rng = np.random.default_rng(seed)
    info = np.finfo(dtype)
    reach = min(info.maxexp // 2 - 4, 600)
    shift = [0, 0, (info.minexp - info.nmant // 2) // 2, info.maxexp // 2 - 1, 0, 0][seed]
    m, k, n = (48, 60, 44) if seed < 2 or dtype != np.longdouble else (20, 24, 9)
    a = floats(rng, dtype, (m, k), shift - reach, shift)
    b = floats(rng, dtype, (k, n), shift - reach // (1 + seed % 2 * 50), shift)
    if seed in (1, 4):  # the large terms cancel, or leave a tie
        a[:, :3], b[:2] = [2.0**20, 2.0**20, 2.0 ** (19 - info.nmant) if seed == 4 else 0], 2.0**20
        b[1, ::2] *= -1
        b[2] = 2.0**21
        a[::3, 3:] = 0
    if seed == 5:  # a scaling that only balancing undoes
        scales = np.ldexp(dtype(1), rng.integers(-reach, reach, k).astype(np.intc))
        a, b = floats(rng, dtype, (m, k)) * scales, floats(rng, dtype, (k, n)) / scales[:, None]
    assert_nearest(snp.matmul(a, b), from_flint(rational(a) * rational(b)))


@pytest.mark.parametrize("dtype", COMPLEX)
@pytest.mark.parametrize("reach", [0, 60])
def test_complex_products(dtype, reach):
    rng = np.random.default_rng(1)
    a, b = floats(rng, dtype, (9, 14), -reach), floats(rng, dtype, (14, 7), -reach)
    c = snp.matmul(a, b)
    p, q, r, s = (exact(x) for x in (a.real, a.imag, b.real, b.imag))
    assert c.dtype == dtype
    assert_nearest(c.real, p @ r - q @ s)
    assert_nearest(c.imag, p @ s + q @ r)


@pytest.mark.parametrize("dtype", REAL)
@pytest.mark.parametrize("reach", [0, 12])
def test_rational_functions(dtype, reach):
    rng = np.random.default_rng(2)
    a, b = floats(rng, dtype, (9, 9), -reach), floats(rng, dtype, (9, 2), -reach)
    p, q = rational(a), rational(b)
    assert_nearest(snp.solve(a, b), from_flint(p.solve(q)))
    assert_nearest(snp.inv(a), from_flint(p.inv()))
    assert_nearest(np.array([[snp.det(a)]]), from_flint(flint.fmpq_mat([[p.det()]])))
    assert_nearest(snp.matrix_power(a, 5), from_flint(p**5))
    assert_nearest(snp.matrix_power(a, -2), from_flint(p.inv() ** 2))
    assert_nearest(snp.multi_dot([a, a.T, b]), from_flint(p * p.transpose() * q))
    t = rational(a[:, :4])
    inverse = (t.transpose() * t).inv() * t.transpose()
    assert_nearest(snp.pinv(a[:, :4]), from_flint(inverse))
    x, squares, rank, _ = snp.lstsq(a[:, :4], b)
    assert_nearest(x, from_flint(inverse * q))
    assert_nearest(squares, (from_flint(t * inverse * q - q) ** 2).sum(axis=0))
    assert rank == 4


@pytest.mark.parametrize("dtype", REAL)
def test_spectra_against_arb(dtype):
    a = floats(np.random.default_rng(3), dtype, (12, 12), -6)
    s = np.tril(a) + np.tril(a, -1).T

    def middle(x):
        mantissa, exponent = x.real.mid().man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)

    flint.ctx.prec = 400
    values, vectors = flint.acb_mat(rational(s)).eig(right=True)
    order = sorted(range(12), key=lambda k: middle(values[k]))
    w, v = snp.eigh(a)
    assert_nearest(w, [middle(values[k]) for k in order])
    for j, k in enumerate(order):
        i = abs(v[:, j]).argmax()
        column = [vectors[r, k] / vectors[i, k] * int(np.sign(v[i, j])) for r in range(12)]
        length = sum(x * x for x in column).sqrt()
        large = abs(v[:, j]) > 2.0**-16
        assert_nearest(v[large, j], np.array([middle(x / length) for x in column])[large])
    squares = flint.acb_mat(rational(a) * rational(a.T)).eig()
    singular = sorted((middle(x.sqrt()) for x in squares), reverse=True)
    assert_nearest(snp.svdvals(a), singular)
    assert_nearest(
        np.array([snp.norm(a, 2), snp.cond(a)]), [singular[0], singular[0] / singular[-1]]
    )
    assert_nearest(np.array([snp.norm(a)]), [middle(sum(squares).sqrt())])
    assert_nearest(np.array([snp.slogdet(a)[1]]), [middle(abs(flint.acb(rational(a).det())).log())])


def same(found, wanted, tolerance):
    if isinstance(wanted, tuple):
        assert getattr(found, "_fields", None) == getattr(wanted, "_fields", None)
        for x, y in zip(found, wanted, strict=True):
            same(x, y, tolerance)
        return
    assert np.shape(found) == np.shape(wanted)
    assert isinstance(found, np.ndarray) == isinstance(wanted, np.ndarray)
    assert np.asarray(found).dtype.kind == "i" or found.dtype == wanted.dtype
    np.testing.assert_allclose(found, wanted, rtol=tolerance, atol=tolerance)


def cases(rng, dtype):
    def any_of(*shape):
        return rng.integers(-9, 9, shape) if dtype is int else floats(rng, dtype, shape)

    for stack in ((), (2, 1), (0,)):
        for n in (0, 1, 4):
            a = any_of(*stack, n, n) + (20 * np.eye(n)).astype(dtype)
            for name in ("inv", "det", "slogdet", "eigvalsh", "cholesky"):
                yield name, a
            yield "eigvalsh", a, "u"
            yield "solve", a, any_of(n)
            yield "solve", a, any_of(3, n, 2)[: 1 if stack == (0,) else 3]
            for k in (-1, 0, 1, 3):
                yield "matrix_power", a, k
            for p in (None, -2, 1, "fro") if n and a.size else ():
                yield "cond", a if p in (None, -2) else a.real, p  # NumPy's would be complex
        for shape in ((5, 3), (3, 5), (4, 4), (1, 1)):
            a = any_of(*stack, *shape)
            for mode in ("reduced", "r"):
                yield "qr", a, mode
            for name in ("svdvals", "pinv", "matrix_rank", "norm"):
                yield name, a
            for order in (None, 2, -2, "nuc", "fro", 1, np.inf):
                yield "norm", a, order, (-1, -2), True
            yield "norm", a, None, -2
            yield "norm", a, 3, -1
            yield "matmul", a, any_of(shape[1])
            yield "matmul", any_of(shape[0]), a
            yield "matmul", a[..., ::-1], any_of(1, shape[1], 2)
    yield "qr", np.triu(any_of(4, 4)) + 20 * np.eye(4, dtype=dtype)
    yield "matmul", any_of(3), any_of(3)
    yield "matmul", any_of(2, 0), any_of(0, 3)
    yield "matmul", any_of(2, 2).astype(np.dtype(dtype).newbyteorder()), np.ones((2, 2), np.int8)
    yield "multi_dot", [any_of(3), any_of(3, 2), any_of(2)]
    yield "lstsq", any_of(6, 3), any_of(6)
    yield "lstsq", any_of(3, 6), any_of(3, 2)
    low = any_of(6, 2) @ any_of(2, 4)
    yield "lstsq", low, any_of(6), 1e-5
    yield "pinv", low, 1e-5
    yield "pinv", any_of(4, 3), 2.0
    yield "pinv", 0 * low
    yield "matrix_rank", low
    yield "slogdet", np.zeros((2, 2), dtype)


@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_qr_has_the_signs_of_lapack(dtype):
    rng = np.random.default_rng(1)
    for _ in range(200):
        a = floats(rng, dtype, tuple(rng.integers(1, 9, 2)))
        same(snp.qr(a), np.linalg.qr(a), 1e-9)


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128, int])
def test_shapes_types_and_conventions_are_numpys(dtype):
    tolerance = 1e-4 if dtype in (np.float32, np.complex64) else 1e-11
    for name, *arguments in cases(np.random.default_rng(4), dtype):
        print(name, [np.shape(x) if isinstance(x, np.ndarray) else x for x in arguments])
        same(getattr(snp, name)(*arguments), getattr(np.linalg, name)(*arguments), tolerance)


@pytest.mark.parametrize("dtype", REAL + COMPLEX)
@pytest.mark.parametrize("shape", [(5, 3), (3, 5), (4, 4), (2, 0)])
def test_factors_multiply_back(dtype, shape):
    a = floats(np.random.default_rng(5), dtype, (2, *shape))
    k, tolerance = min(shape), 30 * np.finfo(dtype).eps

    def close(x, y):
        assert x.dtype == y.dtype and x.shape == y.shape and (abs(x - y) <= tolerance).all()

    def unitary(q):
        close(q @ q.conj().mT, np.broadcast_to(np.eye(q.shape[-1], dtype=dtype), q.shape))

    u, s, vh = snp.svd(a)
    q, r = snp.qr(a, "complete")
    for factor in (u, vh, q):
        unitary(factor)
    close(u[..., :k] * s[:, None] @ vh[:, :k], a)
    close(q @ r, a)
    square = a[:, :k, :k]
    w, v = snp.eig(square)
    close(square @ v, v * w[:, None])
    gram = square @ square.conj().mT + np.eye(k, dtype=dtype)
    upper = snp.cholesky(np.triu(gram), upper=True)
    close(upper.conj().mT @ upper / 8, gram / 8)


def test_faults_are_numpys():
    singular = [[1.0, 2.0], [2.0, 4.0]]
    for name, *arguments in [
        ("inv", singular),
        ("solve", singular, [1, 2]),
        ("matrix_power", singular, -3),
        ("cholesky", singular),
        ("inv", np.ones((2, 3))),
        ("det", [1.0]),
        ("eig", [[np.nan]]),
        ("svd", [[np.nan]]),
        ("lstsq", singular, [1.0]),
    ]:
        for module in (np.linalg, snp):
            with pytest.raises(np.linalg.LinAlgError):
                getattr(module, name)(*arguments)
    with pytest.raises(snp.LinAlgError, match="defective"):
        snp.eig([[1.0, 1.0], [0.0, 1.0]])
    for bad in (np.ones((2, 2), np.float16), [["1"]], [[Fraction(1)]]):
        with pytest.raises(TypeError, match="unsupported"):
            snp.inv(bad)
    with pytest.raises(ValueError, match="do not fit"):
        snp.matmul(singular, [1.0])
    assert snp.cond(singular) == np.inf
    assert snp.matrix_rank([[1, 0], [0, 1e-300]], tol=0) == 2


def test_nan_infinity_overflow_and_underflow():
    a = np.array([[np.inf, 1], [1, 2], [np.nan, 0]])
    b = np.array([[1.0, 0, -1], [2, 3, -np.inf]])
    with np.errstate(invalid="ignore"):
        np.testing.assert_array_equal(snp.matmul(a, b), (a[:, :, None] * b).sum(axis=1))
    inverses = snp.inv([a[:2], np.eye(2)])
    assert np.isnan(inverses[0]).all() and (inverses[1] == np.eye(2)).all()
    assert snp.norm(a[0]) == np.inf and np.isnan(snp.norm(a))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert snp.matmul([1e300, 1e300, 1.0], [1e300, -1e300, 3.0]) == 3
        assert snp.norm([3 * 2.0**1000, 4 * 2.0**1000]) == 5 * 2.0**1000
        assert repr(float(snp.det(np.diag([-1e-200, 1e-200])))) == "-0.0"
        assert snp.det(np.diag([2.0**-1000, 2.0**-74])) == 5e-324
    with pytest.warns(RuntimeWarning, match="overflow"):
        assert snp.det(np.diag([-1e200, 1e200])) == -np.inf
    with np.errstate(over="raise"), pytest.raises(FloatingPointError):
        snp.matmul([1e200], [1e200])


def test_out_takes_the_only_rounding():
    a = np.array([[1, 2.0**-24, 2.0**-80]])
    out = np.empty((1, 1), np.float32)
    assert snp.matmul(a, np.ones((3, 1)), out=out) is out
    assert out[0, 0] == 1 + 2.0**-23
    assert snp.det([[2**62 + 1, 2**62], [1, 1]]) == 1


def test_the_cutoff_sees_singular_values_whose_ratio_underflows():
    large = np.ldexp(np.longdouble(1), np.finfo(np.longdouble).maxexp - 100)
    a, b = np.diag([large, 1 / large, 0]), np.ones(3)
    assert np.array_equal(snp.pinv(a), np.diag([1 / large, 0, 0]))
    for rcond, second, rank in ((None, 0, 1), (0, large, 2)):
        x, _, found, _ = snp.lstsq(a, b, rcond)
        assert (list(x), found) == ([1 / large, second, 0], rank)
