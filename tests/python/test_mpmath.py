"""sunzi.mpmath: mpmath's own tests, its conventions, and the rounding of its results."""

import inspect
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import mpmath
import pytest
import sunzi.mpmath
from mpmath import inverse, mp

from support import BUILD, call

#: The newer release is installed beside the tools, in a folder of its own.
NEWER = Path(sys.prefix) / "mpmath-1.4"
SUITES = [f"mpmath.tests.test_{x}" for x in ("linalg", "matrices", "eigen", "eigen_symmetric")]


def run(*arguments, newer=False, cwd=None, **variables):
    path = os.pathsep.join(map(str, [BUILD / "python", *([NEWER] if newer else [])]))
    command = [sys.executable, "-m", "sunzi.mpmath", *map(str, arguments)]
    env = os.environ | {"PYTHONPATH": path} | variables
    return subprocess.run(command, capture_output=True, text=True, env=env, cwd=cwd, timeout=600)


@pytest.fixture(autouse=True)
def usual_precision():
    with mp.workprec(100):
        yield


@pytest.mark.parametrize("newer", [False, True])
@pytest.mark.parametrize("all_sizes", [False, True])
def test_mpmaths_own_tests(newer, all_sizes, tmp_path):
    # Its tests draw unseeded matrices, and a few fail now and then on mpmath alone.
    (tmp_path / "seeded.py").write_text(
        "import random, mpmath\n"
        f"assert mpmath.__version__.startswith('{1.4 if newer else 1.3}')\n"
        "def pytest_runtest_setup():\n    random.seed(1)\n"
    )
    switches = ["--report", *(["--all-sizes"] if all_sizes else [])]
    pytest_call = ["-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "seeded", "--pyargs"]
    done = run(*switches, *pytest_call, *SUITES, newer=newer, cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(re.search(r"served (\d+) calls", done.stderr)[1]) > 400
    assert ("left: tiny" in done.stderr) != all_sizes


def random_matrix(rng, rows, columns, kind):
    def entry():
        x = mp.mpf(rng.getrandbits(120) - 2**119) / 2**119
        return x + 1j * rng.uniform(-1, 1) if kind == "complex" else x

    return mp.matrix([[entry() for _ in range(columns)] for _ in range(rows)])


def calls(kind):
    rng = random.Random(kind)
    a, tall, b = (random_matrix(rng, 5, n, kind) for n in (5, 3, 1))
    upper = a + mp.diag([mp.conj(a[k, k]) for k in range(5)])
    near_one, gram = a / 4 + mp.eye(5), a * a.H
    yield "product", lambda: a * tall
    yield "product", lambda: b.T @ a
    yield "power", lambda: a**7
    yield "power", lambda: a**-2
    for name in ("inverse", "det", "expm", "cosm", "sinm", "qr"):
        yield name, lambda name=name: getattr(mp, name)(a)
    yield "expm", lambda: mp.expm(a.tolist())
    yield "qr", lambda: mp.qr(tall, "skinny")
    yield "qr", lambda: mp.qr(tall)[1]
    yield "lu_solve", lambda: mp.lu_solve(a, list(b))
    yield "lu_solve", lambda: mp.lu_solve(A=tall, b=b)
    yield "qr_solve", lambda: mp.qr_solve(tall, b)[0]
    yield "cholesky", lambda: mp.cholesky(gram)
    if kind == "real":  # mpmath 1.3 forgets the conjugate
        yield "cholesky_solve", lambda: mp.cholesky_solve(gram, b)
    yield "sqrtm", lambda: mp.sqrtm(near_one)
    yield "logm", lambda: mp.logm(near_one)
    for r in (3, -0.5, 0.375):
        yield "powm", lambda r=r: mp.powm(near_one, r)
    yield "eigsy" if kind == "real" else "eighe", lambda: mp.eigh(upper, eigvals_only=True)
    yield f"svd_{kind[0]}", lambda: mp.svd(tall.T, compute_uv=False)


def flattened(x):
    if isinstance(x, tuple):
        return [y for part in x for y in flattened(part)]
    return [(x.rows, x.cols), *x] if isinstance(x, mp.matrix) else [x]


@pytest.mark.parametrize("kind", ["real", "complex"])
def test_results_are_mpmaths_at_more_precision_rounded_once(kind, capsys):
    for name, job in calls(kind):
        with sunzi.mpmath.accelerated(report=True, all_sizes=True):
            found = flattened(job())
        assert re.search(rf"\b1  {name} +served", capsys.readouterr().err), name
        with mp.workprec(400):
            wanted = flattened(job())
        for x, y in zip(found, wanted, strict=True):
            assert x == (y if isinstance(y, tuple) else +mp.chop(y, 1e-100)), name
            assert kind == "complex" or type(x) is type(y)


@pytest.mark.parametrize("kind", ["real", "complex"])
def test_qr_has_mpmaths_signs(kind):
    rng = random.Random(kind)
    for _ in range(30):
        a = random_matrix(rng, rng.randint(5, 6), 5, kind)
        with sunzi.mpmath.accelerated(all_sizes=True):
            found = mp.qr(a)[1]
        assert mp.mnorm(found - mp.qr(a)[1]) < 1e-20


@pytest.mark.parametrize("kind", ["real", "complex"])
def test_vectors_have_mpmaths_layout(kind):
    rng = random.Random(1)
    a, wide = random_matrix(rng, 5, 5, kind), random_matrix(rng, 3, 5, kind)
    with sunzi.mpmath.accelerated(all_sizes=True):
        values, left, right = mp.eig(a, left=True)
        assert values == mp.eig(a, right=False) == mp.eig(a, True, False)[0]
        u, s, v = mp.svd(wide, full_matrices=True)
        q, r = mp.qr(wide.T)
        x, length = mp.qr_solve(wide.T, a[:, 0])
    assert type(values) is list
    for rest in (
        a * right - right * mp.diag(values),
        left * a - mp.diag(values) * left,
        u * mp.diag(s) * v[:3, :] - wide,
        v * v.H - mp.eye(5),
        q * q.H - mp.eye(5),
        q * r - wide.T,
        mp.matrix([length - mp.qr_solve(wide.T, a[:, 0])[1]]),
    ):
        assert mp.mnorm(rest) < 100 * mp.eps


def outcome(job):
    try:
        return repr(job())
    except Exception as error:
        return repr(error)


def test_verdicts_and_what_is_left_are_mpmaths():
    ones, hilbert, b = mp.ones(5), mp.hilbert(30), [1] * 30
    jordan = mp.eye(5) + mp.matrix([[int(j == i + 1) for j in range(5)] for i in range(5)])
    graded = mp.diag([1, 1, 1, 1, mp.mpf("1e-60")])
    mixed = mp.matrix([[1j, 1, 0], [0, 2, 3], [mp.mpc(4), 0, 5]])
    jobs = [
        lambda: mp.lu_solve(hilbert, b),
        lambda: mp.cholesky(mp.eye(5) * mp.mpf("1e-40")),
        lambda: mp.cholesky(-ones),
        lambda: mp.cholesky(graded, tol=0),
        lambda: mp.cholesky(mp.eye(5) * 1j),
        lambda: mp.cholesky(ones.tolist()),
        lambda: mp.qr_solve(graded, b[:5]),
        lambda: mp.lu_solve(ones[:2, :], [1, 2]),
        lambda: mp.lu_solve(jordan, b),
        lambda: mp.qr(jordan, "raw"),
        lambda: mp.qr(ones[:2, :]),
        lambda: mp.eig(jordan),
        lambda: mp.nstr(mp.chop(mp.sqrtm(mp.diag([-1, 4, 9, 1, 1])))),
        lambda: ones * hilbert,
        lambda: ones * mp.diag([mp.nan, mp.inf, 1, 1, 1]),
        lambda: ones * mp.diag([mp.mpf(2) ** 10**12] * 5),
        lambda: (2 * mp.eye(5)) ** 10**12,
        lambda: ones**0.5,
        lambda: mixed * mp.eye(3),
        lambda: mixed * mixed,
        lambda: mp.matrix(5, 0) * mp.matrix(0, 5),
        lambda: mpmath.iv.ones(5) ** 2,
        lambda: mpmath.fp.inverse(mpmath.fp.hilbert(5)),
    ]
    for a in (ones, graded, hilbert, mp.ones(5, 6)):
        jobs += [lambda a=a: inverse(a), lambda a=a: mp.det(a), lambda a=a: a**-1]
    for k, job in enumerate(jobs):
        wanted = outcome(job)
        with sunzi.mpmath.accelerated(all_sizes=True):
            assert outcome(job) == wanted, k


def test_names_imported_before_are_served_and_restored(capsys):
    code, signature = inverse.__code__, inspect.signature(inverse)
    other = mp.clone()
    other.prec = 20
    with sunzi.mpmath.accelerated(report=True):
        with sunzi.mpmath.accelerated():
            assert inspect.signature(inverse) == signature
        inverse(mp.hilbert(6))
        third = other.inverse(3 * other.eye(6))[0, 0]
        mp.eye(1) * mp.eye(1)
    assert type(third) is other.mpf and third == other.mpf(1) / 3
    assert inverse.__code__ is code
    assert capsys.readouterr().err.split("\n") == [
        "sunzi.mpmath served 2 calls, and left 1 to mpmath",
        "        2  inverse        served",
        "        1  product        left: tiny",
        "",
    ]


PROGRAM = """
import sys, neighbour
from mpmath import *
mp.prec = 300
a = matrix([[mpf(i + 1) ** (j - 3) - pi * (i == j) for j in range(6)] for i in range(6)])
print(__name__, sys.argv[1:], [tuple(map(int, x._mpf_)) for x in a * a.T * a], hash((a * a)[0, 0]))
sys.exit(len(sys.argv) // 3 * 3)
"""


@pytest.mark.parametrize("newer", [False, True])
@pytest.mark.parametrize("variables", [{}, {"MPMATH_NOGMPY": "1"}])
def test_a_script_runs_unchanged(write, newer, variables):
    write("neighbour.py", "")
    script = write("program.py", PROGRAM)
    done = run("--report", script, "--report", "x", newer=newer, **variables)
    plain = call(sys.executable, script)
    assert (done.returncode, done.stdout) == (3, plain.replace("[]", "['--report', 'x']", 1))
    assert "3  product        served" in done.stderr


def test_wrong_usage(tmp_path):
    for arguments in ([], ["--fast", "x.py"], ["-m"], [tmp_path / "absent.py"]):
        done = run(*arguments)
        assert done.returncode == 2 and done.stderr and not done.stdout
    assert "--report" in run("--help").stdout
