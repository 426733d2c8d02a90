"""Complex input in each notation and kind of file, and what other programs make of the output."""

import random
import shutil
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from gmpy2 import mpq
from hostile import KINDS, Families, fraction, parts_of, text

import exact
from support import DATA, call, identity_file, needs_data, run

Z = np.array([[1 + 2j, -0.5j], [3, -2.25 - 1024j]])
TEXT = "1+2j,0-0.5j\n3+0j,-2.25-1024j\n"


def echo(name, *options, rows=2):
    return run("matmul", "-", name, "--exact", *options, input=identity_file(rows)).stdout


def matrix_in(output):
    cells = [line.split(",") for line in output.split()]
    return [[exact.Gaussian(*map(fraction, parts_of(x))) for x in row] for row in cells]


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        "1+2i;-0.5i\n3;-2.25-1024i\n",
        "(1+2j) (-0-0.5j)\n(3+0j) (-2.25-1.024e3j)\n",
        "[[1 + 2*I, -I/2], [3, -9/4 - 1024*I]]",
        "{{1 + 2 I, -0.5 I}, {3, -2.25 - 1024 I}}",
        "   1.0 + 2.0i   0 - 0.5i\n   3.0 + 0i  -2.25 - 1024.0i\n",
        "[1 + 2im -0.0 - 0.5im; 3 + 0im -2.25 - 1024im]",
        "(1,2) (0,-0.5)\n(3,0) (-2.25,-1024)\n",
        "i,j\n1+2j,-1/2j\n3,-9/4-1024j\n",
        repr(Z),
        str(Z),
    ],
)
def test_notations(write, content):
    assert echo(write("z", content)) == TEXT


@pytest.mark.parametrize("cell", ["1+2", "1+2jj", "1j+2j", "nan+1j", "1+infj", "1+2k"])
def test_what_is_no_complex_number(write, cell):
    assert "z:2:" in run("rank", write("z", f"1j,2\n{cell},3\n"), status=1).stderr


def test_files_of_numpy_and_scipy(tmp_path):
    for k, kind in enumerate(["c8", ">c16", np.clongdouble]):
        np.save(tmp_path / f"{k}.npy", Z.astype(kind, order="CF"[k % 2]))
    scipy.io.savemat(tmp_path / "dense.mat", {"z": Z})
    scipy.io.savemat(tmp_path / "sparse.mat", {"z": scipy.sparse.csc_array(Z)})
    scipy.sparse.save_npz(tmp_path / "sparse.npz", scipy.sparse.csr_array(Z))
    scipy.io.mmwrite(tmp_path / "dense.mtx", Z)
    scipy.io.mmwrite(tmp_path / "sparse.mtx", scipy.sparse.coo_array(Z))
    np.savetxt(tmp_path / "table.txt", Z)
    for path in tmp_path.iterdir():
        assert echo(path) == TEXT, path


def test_output_is_read_back(write, tmp_path):
    for kind in ("csv", "mtx", "npy", "json", "tsv"):
        echo(write("z", TEXT), "-o", tmp_path / f"r.{kind}")
        assert echo(tmp_path / f"r.{kind}") == TEXT
    assert (np.loadtxt(tmp_path / "r.csv", complex, delimiter=",") == Z).all()
    assert (np.load(tmp_path / "r.npy") == Z).all()
    assert (scipy.io.mmread(tmp_path / "r.mtx") == Z).all()
    assert mpmath.matrix([line.split(",") for line in TEXT.split()]) == mpmath.matrix(Z.tolist())
    echo(write("z", "1/3+2/7j\n"), "-o", tmp_path / "f.mtx", rows=1)
    assert "sunzi-complex-fractions-1" in (tmp_path / "f.mtx").read_text()
    assert echo(tmp_path / "f.mtx", rows=1) == "1/3+2/7j\n"


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="no Octave")
def test_octave(write, tmp_path):
    echo(write("z", TEXT), "-o", tmp_path / "r.csv")
    program = "z = csvread('r.csv'); s = sparse(z); save -text a.txt z s; save -v7 a.mat z s; z"
    write("shown.txt", call("octave-cli", "-qf", "--eval", program, cwd=tmp_path))
    for name in ("a.txt:z", "a.txt:s", "a.mat:z", "a.mat:s", "shown.txt"):
        assert echo(tmp_path / name) == TEXT, name


@needs_data
def test_public_matrix_market_forms():
    twins = 0
    for path in sorted((DATA / "mtx-forms").rglob("*.mtx")):
        banner, *lines = path.read_text().strip().lower().splitlines()
        if "complex" not in banner:
            continue
        rows = int(next(line for line in lines if line[:1] not in "%").split()[0])
        found = echo(path, rows=rows)
        if "vector" not in banner:
            theirs = scipy.sparse.coo_array(scipy.io.mmread(path)).toarray()
            assert (np.loadtxt(found.split(), complex, delimiter=",", ndmin=2) == theirs).all()
        for twin in path.parent.glob(f"{path.stem}_general.mtx"):
            assert matrix_in(echo(twin, rows=rows)) == matrix_in(found)
            twins += 1
    assert twins >= 2


@needs_data
@pytest.mark.parametrize("name", ["young1c", "w156"])
def test_public_systems(name):
    path = DATA / "matrices" / f"{name}.mtx"
    a = scipy.io.mmread(path).toarray()
    x = run("solve", path, "-", "--digits", 40, input="1\n" * len(a)).stdout
    theirs = np.linalg.solve(a, np.ones(len(a)))
    assert np.allclose(np.loadtxt(x.split(), complex), theirs, atol=1e-6 * abs(theirs).max())
    sides = matrix_in(run("matmul", path, "-", "--exact", input=x).stdout)
    assert max(exact.square(y - 1) for (y,) in sides) < 1e-50


@needs_data
def test_gd99_cc_is_singular():
    path = DATA / "matrices" / "GD99_cc.mtx"
    rank = np.linalg.matrix_rank(scipy.io.mmread(path).toarray())
    assert f"it has rank {rank} " in run("inv", path, status=1).stderr


@pytest.mark.parametrize("kind", KINDS)
def test_products_and_filters(write, kind):
    rng = random.Random(kind)
    for fields in [(True, True), (True, False), (False, True)]:
        digits, sides = rng.choice([1, 5, 40]), [rng.randint(1, 9) for _ in range(3)]
        a, b = (
            getattr(Families(rng, digits, 300, fields[k]), kind)(*sides[k : k + 2]) for k in (0, 1)
        )
        files = [write("a", text(a)), write("b", text(b)), "--delimiter", ",", "--no-header"]
        c = exact.product(a, b)
        assert matrix_in(run("matmul", *files, "--exact").stdout) == c
        found = matrix_in(run("matmul", *files, "--digits", digits).stdout)
        assert [[(x.real, x.imag) for x in row] for row in found] == [
            [tuple(mpq(Fraction(y)) for y in exact.rounded_parts(x, digits)) for x in row]
            for row in c
        ]
        write("a", text(a[:1]))
        lags = [[a[0][t - k] if k <= t else 0 for k in range(len(b))] for t in range(len(b))]
        assert matrix_in(run("fir", *files, "--exact").stdout) == exact.product(lags, b)
