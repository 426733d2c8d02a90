"""The commands with proven digits, on public data and against mpmath."""

import functools
import itertools
import os
import pty
import random
import re
import signal
import subprocess
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest

from support import (
    DATA,
    SUNZI,
    csv,
    identity,
    needs_data,
    parse,
    product,
    read_coordinates,
    rounded,
    run,
)

REGULAR = ["494_bus", "arc130", "bcspwr01", "lund_a", "west0067", "west0479"]


@needs_data
@pytest.mark.parametrize("name", REGULAR)
def test_solutions_and_determinants_of_real_matrices(name):
    path = DATA / "matrices" / f"{name}.mtx"
    expected = parse((DATA / "expected" / f"{name}.solve-ones.csv").read_text())
    done = run("solve", path, "-", "--digits", 50, input="1\n" * len(expected))
    assert (parse(done.stdout), done.stderr) == (rounded(expected, 50), "")
    table = (DATA / "expected" / "determinants.tsv").read_text().splitlines()
    determinant = dict(line.split() for line in table)[name]
    assert parse(run("det", path, "--digits", 50).stdout) == rounded(parse(determinant), 50)


@needs_data
def test_gent113_is_singular():
    path = DATA / "matrices" / "gent113.mtx"
    message = run("solve", path, "-", input="1\n" * 113, status=1).stderr
    assert "singular: it has rank 107" in message
    assert (run("rank", path).stdout, run("det", path).stdout) == ("107\n", "0\n")
    basis = parse(run("nullspace", path, "--exact").stdout)
    assert product(read_coordinates(path), basis) == [[0] * 6] * 113
    assert all(row in basis for row in identity(6))


@needs_data
@pytest.mark.parametrize("name", ["west0067", "ash219", "gent113"])
def test_factors_of_public_matrices(name, tmp_path):
    path = DATA / "matrices" / f"{name}.mtx"
    a = read_coordinates(path)

    def outputs(command, letters, *options):
        files = [x for c in letters for x in (f"--{c}", tmp_path / f"{c}.csv")]
        last = parse(run(command, path, *files, *options).stdout)
        return *(parse((tmp_path / f"{c}.csv").read_text()) for c in letters), last

    def is_near(x, y):
        pairs = zip(itertools.chain(*x), itertools.chain(*y), strict=True)
        return max(abs(p - q) for p, q in pairs) < 1e-25

    p, lower, upper = outputs("lu", "pl", "--exact")
    assert product(p, product(lower, upper)) == a
    q, r = outputs("qr", "q")
    assert is_near(product(q, r), a)
    assert is_near(product(list(zip(*q, strict=True)), q), identity(len(r)))
    assert is_near(product(product(a, *outputs("pinv", "")), a), a)
    theirs = flint.fmpq_mat([[flint.fmpq(x.numerator, x.denominator) for x in row] for row in a])
    assert outputs("rref", "", "--exact") == (parse(csv(theirs.rref()[0].tolist())),)
    if len(a) == len(a[0]):
        coefficients = [[Fraction(str(x))] for x in theirs.charpoly().coeffs()[::-1]]
        assert outputs("charpoly", "", "--exact") == (coefficients,)


@needs_data
def test_inertia_of_public_matrices():
    for name in ("bcspwr01", "lund_a"):
        path = DATA / "matrices" / f"{name}.mtx"
        values = np.linalg.eigvalsh(np.array(read_coordinates(path), float))
        counts = f"{sum(values > 1e-9)} positive, {sum(values < -1e-9)} negative"
        assert counts in run("ldl", path).stderr


@needs_data
@pytest.mark.parametrize("name", ["Filip", "Longley", "Norris", "Wampler1"])
def test_nist_regressions(write, name):
    text = (DATA / "nist" / f"{name}.dat").read_text()
    certified = [[Fraction(x)] for x in re.findall(r"^ +B\d+ +(\S+) +\S+\s*$", text, re.MULTILINE)]
    rows = [list(map(Fraction, line.split())) for line in text.splitlines()[60:] if line.strip()]
    a = [[1, *x] if len(x) > 1 else [x[0] ** k for k in range(len(certified))] for _, *x in rows]
    done = run("lstsq", write("a.csv", csv(a)), "-", "--digits", 15, input=csv(r[:1] for r in rows))
    assert parse(done.stdout) == certified


def random_exponent(rng, kind):
    n = rng.randint(1, 5)
    scale = [1, Fraction(1, 10**40), 300, 1][kind]
    a = [[Fraction(rng.randint(-999, 999), 997) * scale for _ in range(n)] for _ in range(n)]
    if kind == 3:  # triangular and graded
        a = [
            [x * 10 ** (30 * j - 30 * i) if j >= i else 0 for j, x in enumerate(r)]
            for i, r in enumerate(a)
        ]
    return a


@pytest.mark.parametrize("seed", range(12))
def test_expm_against_mpmath(seed):
    a = random_exponent(random.Random(seed), seed % 4)
    with mpmath.workdps(900):
        exact = mpmath.expm(mpmath.matrix([[mpmath.mpf(str(x)) for x in row] for row in a]))
        expected = parse(csv([mpmath.nstr(x, 70) for x in row] for row in exact.tolist()))
    done = run("expm", "-", "--digits", 40, input=csv(a))
    assert (parse(done.stdout), done.stderr) == (rounded(expected, 40), "")


def test_expm_resolves_what_is_known_to_be_nonzero():
    tiny = "3.56294956530937312107117441875e-43430"
    assert run("expm", "-", input="-1e5,0\n0,0\n").stdout == f"{tiny},0\n0,1\n"
    assert run("expm", "-", input="-900,1\n0,0\n").stdout.startswith("1.36447721236568276169")


def test_a_zero_is_proven_or_says_that_it_is_not():
    done = run("expm", "-", input="0,1,-1/2\n0,0,1\n0,0,0\n")
    assert (done.stdout, done.stderr) == ("1,1,0\n0,1,1\n0,0,1\n", "")
    done = run("power", "-", "1/3", input="8,12,6\n0,8,12\n0,0,8\n")
    assert done.stdout == "2,1,0\n0,2,1\n0,0,2\n"
    assert "1 of the entries printed as 0 are only proven to be below 1e-60" in done.stderr


def test_qr_with_a_dependent_column(tmp_path):
    r = run("qr", "-", "--q", tmp_path / "q.csv", "--digits", 3, input="0,0\n-1,2\n-1,2\n").stdout
    assert (r, (tmp_path / "q.csv").read_text()) == (
        "1.41,-2.83\n0,0\n",
        "0,1\n-0.707,0\n-0.707,0\n",
    )


def test_options_and_errors(write, tmp_path):
    a = write("a.csv", "4,2\n2,10\n")
    assert run("cholesky", a).stdout == "2,0\n1,3\n"
    assert run("power", a, -1, "--digits", 3).stdout == "0.278,-0.0556\n-0.0556,0.111\n"
    assert run("power", a, 0).stdout == "1,0\n0,1\n"
    report = run("expm", a, "--verbose", "-o", tmp_path / "x.mtx").stderr
    assert re.search("format: .*iterations: .*condition .*proven bound: .*1e-", report, re.DOTALL)
    assert "pivot 2 is not" in run("cholesky", "-", input="1,2\n2,4\n", status=1).stderr
    assert "not 1x2" in run("det", "-", input="1,2\n", status=1).stderr
    assert "2x2 and B is 1x2" in run("solve", a, "-", input="1,2\n", status=1).stderr
    run("power", a, "half", status=2)
    run("qr", a, "--exact", status=2)
    run("solve", a, status=2)


def test_every_path_and_thread_count_prints_the_same(write):
    rng = random.Random(1)
    a = write("a.csv", csv([[f"{rng.random():.20f}" for _ in range(40)] for _ in range(40)]))
    for command in ("inv", "det", "expm", "charpoly", "eig"):
        output = run(command, a).stdout
        assert run(command, a, "--threads", 1, env={"SUNZI_KERNEL": "portable"}).stdout == output


@pytest.mark.parametrize("name", ["inv", "qr", "eig"])
def test_progress_shows_on_a_terminal_and_an_interrupt_leaves_no_file(write, tmp_path, name):
    rng = random.Random(2)
    a = write("a.csv", csv([[rng.random() for _ in range(200)] for _ in range(200)]))
    screen, terminal = pty.openpty()
    command = [SUNZI, name, a, "--digits", "10000", "-o", tmp_path / "out.csv"]
    heeding = functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stderr=terminal, preexec_fn=heeding) as process:
        os.close(terminal)
        shown = os.read(screen, 100)
        process.send_signal(signal.SIGINT)
    os.close(screen)
    assert b"%" in shown
    assert (process.returncode, list(tmp_path.iterdir())) == (-signal.SIGINT, [a])
