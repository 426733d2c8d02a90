"""Nested lists, NumPy, gzip and the public Matrix Market forms; limits and memory."""

import gzip
import io
import json
import random
import resource
import subprocess
import tarfile
import zipfile
from fractions import Fraction

import numpy as np
import pytest

from support import BUILD, DATA, SUNZI, csv, identity_file, needs_data, parse, product, run

PLAIN = "1.5,-2\n0.000015,4\n"
FORMS = DATA / "mtx-forms"
sanitized = pytest.mark.skipif("sanitize" in BUILD.name, reason="ASan has its own use of memory")


@pytest.fixture
def read(write):
    """The matrix that a file holds, through a product with an identity."""

    def reader(content, rows=2):
        return run("matmul", "-", write("m", content), "--exact", input=identity_file(rows)).stdout

    return reader


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "[[1.5, -2], [1.5e-5, 4]]",
        json.dumps([["3/2", "-2"], ["0.000015", 4]], indent=2),
        "[[ 1.5e+00 -2.0e+00]\n [ 1.5e-05  4.0e+00]]\n",
        "{{1.5, -2}, {1.5`30.*^-5, 4}}",
        "(* saved *)\nm = {{1.\\\n5`, -2``20},\n {15*^-6, 4}};",
        "[3/2, -2; 1.5000 E-5, 4]",
        "[3/2 -2]\n\n[1.5 E-5 4]\n",
        "A = [1.5 ...\n -2 % first\n  1.5D-5 +4;\n];",
        "0x1.8p0,-0X2\n1.5e-5,0x.4p+4\n",
        gzip.compress(PLAIN.encode()),
        gzip.compress(PLAIN[:7].encode()) + gzip.compress(PLAIN[7:].encode()),
    ],
)
def test_the_same_matrix(read, content):
    assert parse(read(content)) == parse(PLAIN)


def test_vectors(read):
    for column in ("{1, 2}", "[1; 2]", "[1, 2]~", "[[1], [2]]", npy(np.array([1, 2]))):
        assert read(column) == "1\n2\n"
    for row in ("[1, 2]", "[\n  1,\n  2\n]"):
        assert read(row, 1) == "1,2\n"


@pytest.mark.parametrize("kind", "? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 g".split())
def test_npy_types_and_orders(read, kind):
    dtype = np.dtype(kind)
    if dtype.kind == "f":
        info = np.finfo(dtype)
        array = np.array([[info.max, -info.smallest_subnormal, 0], [1, 2, 7]], dtype)
        array[1] /= -3
        expected = [[Fraction(*x.as_integer_ratio()) for x in row] for row in array]
    else:
        low, high = (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
        expected = [[low, high, 0], [1, 1, high]]
        array = np.array(expected, dtype)
    for order, layout in ("<C", ">F"):
        assert parse(read(npy(array.astype(dtype.newbyteorder(order), layout)))) == expected


def test_npy_and_json_output(write, tmp_path):
    a, one = write("a.csv", "1/3,2\n1e-400,-7\n"), write("eye.csv", "1,0\n0,1\n")
    assert "doubles" in run("matmul", a, one, "-o", tmp_path / "x.npy").stderr
    assert np.load(tmp_path / "x.npy").tolist() == [[1 / 3, 2], [0, -7]]
    back = run("matmul", tmp_path / "x.npy", one, "--exact").stdout
    assert parse(back) == [[Fraction(1 / 3), 2], [0, -7]]
    run("matmul", a, one, "--digits", 50, "-o", tmp_path / "x.json")
    rows = json.loads((tmp_path / "x.json").read_text())
    assert rows == [["0." + "3" * 50, "2"], ["1e-400", "-7"]]
    assert run("matmul", tmp_path / "x.json", one, "--exact").stdout == csv(rows)
    big = run("matmul", "-", "-", "-o", tmp_path / "y.npy", input="1e200", status=1)
    assert "too large" in big.stderr and not (tmp_path / "y.npy").exists()


def archive(kind):
    file = io.BytesIO()
    if kind == "tar":
        with tarfile.open(fileobj=file, mode="w:gz") as tar:
            tar.addfile(tarfile.TarInfo("a.mtx"))
    else:
        with zipfile.ZipFile(file, "w") as package:
            package.writestr(kind, "x")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[[1, 2], [3]]", ":1:13: this row has 1 entries"),
        ("[[1, null]]", ":1:6: 'null' is not a finite"),
        ("[[1, NaN]]", "not a finite"),
        ("[[1,, 2]]", ":1:5: expected a number"),
        ("[[1, 2]", "the file ends"),
        ("[[1]] [[2]]", "text follows"),
        ("[1 - 2]", "'-' is not a number"),
        ("{{1 2}}", "a comma"),
        ('{"a": [[1]]}', "JSON object"),
        ("0x1p99999", "exponent beyond"),
        ("1" * 10_000_001, "longer than"),
        (npy(np.array([[1.0, np.nan]])), "row 1, column 2"),
        (npy(np.array(["1"])), "type '<U1'"),
        (npy(np.zeros((1, 1, 1))), "two dimensions"),
        (npy(np.zeros((2, 2)))[:-1], "bytes of entries"),
        (gzip.compress(PLAIN.encode())[:-3], "damaged"),
        (archive("xl/workbook.xml"), "damaged"),
        (archive("a.npy"), "no array"),
        (archive("a.csv"), "unpack it"),
        (archive("tar"), "tar archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Excel"),
        ("Title  KEY\n 3 1 1 1 0\nRUA  1 1 1 0\n(16I5) (16I5) (5E16.8)\n 1 2\n", "Harwell-Boeing"),
    ],
)
def test_refusals(write, content, message):
    assert message in run("rank", write("m.csv", content), status=1).stderr


def entries_of(path):
    """A Matrix Market file, read as simply as the format allows."""
    lines = [line.split() for line in path.read_text().lower().splitlines() if line.strip()]
    _, shape, layout, _, symmetry = lines[0]
    size, *body = (line for line in lines if not line[0].startswith("%"))
    rows, columns = int(size[0]), 1 if shape == "vector" else int(size[1])
    if layout == "array":
        skip = {"general": -rows, "skew-symmetric": 1}.get(symmetry, 0)
        places = [(i + 1, j + 1) for j in range(columns) for i in range(max(0, j + skip), rows)]
        body = [[*place, *value] for place, value in zip(places, body, strict=True)]
    elif shape == "vector":
        body = [[i, 1, *value] for i, *value in body]
    matrix = [[0] * columns for _ in range(rows)]
    for i, j, *value in body:
        i, j, x = int(i) - 1, int(j) - 1, Fraction(value[0]) if value else 1
        matrix[i][j] += x
        if symmetry != "general" and i != j:
            matrix[j][i] += -x if symmetry == "skew-symmetric" else x
    return matrix


@needs_data
def test_every_public_matrix_market_form(read):
    twins = 0
    for path in sorted(FORMS.rglob("*.mtx")):
        if "complex" in path.read_text().lstrip().splitlines()[0].lower():
            continue  # test_complex.py has these
        expected = entries_of(path)
        found = read(path.read_bytes(), len(expected))
        assert parse(found) == expected, path
        twin = path.with_stem(path.stem + "_general")
        if twin.exists():
            assert read(twin.read_bytes(), len(expected)) == found, path
            twins += 1
    assert twins >= 5


def bomb():
    return gzip.compress(b"0 " * 5_000_000) * 400


@sanitized
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: "1e999999999", "exponent beyond"),
        (
            lambda: "%%MatrixMarket matrix coordinate real general\n900000000 1 1\n1 1 1\n",
            "14.4 GB",
        ),
        (lambda: "%%MatrixMarket matrix array real general\n900000000 1\n1\n", "declares"),
        (lambda: "[" * 200_000, "nested too deep"),
        (bomb, "expands to over"),
        (lambda: gzip.compress(b"0\n" * 33_000_000, 1), "of memory"),
    ],
)
def test_hostile_sizes_are_refused_under_a_cap(write, content, message):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    assert message in run("rank", write("m", content()), status=1, preexec_fn=cap).stderr


@sanitized
def test_large_sparse_and_wide_files_under_a_cap(write):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2_048_000_000, 2_048_000_000))

    sparse = write("m", "%%MatrixMarket matrix coordinate real general\n5000 5000 1\n1 1 1\n")
    error = run("det", sparse, status=1, preexec_fn=cap).stderr
    assert "needs about" in error and "the limit is 2.05 GB" in error
    row = write("row.csv", "1," * 20_000_000 + "1")
    assert "not 1x20000001" in run("det", row, status=1, preexec_fn=cap).stderr
    assert "the limit is 200 MB" in run("det", row, "--memory", "200M", status=1).stderr


@sanitized
def test_a_product_that_does_not_fit_is_computed_in_blocks(write, tmp_path):
    # Too many wide entries to be set apart make every residue wide, while the matrices stay small.
    rng = random.Random(1)
    a = [[rng.randint(-9, 9) if k % 12 else 3**1500 + k for k in range(1500)] for _ in range(40)]
    b = [list(column) for column in zip(*a, strict=True)]
    files = write("a.csv", csv(a)), write("b.csv", csv(b))
    out = tmp_path / "c.csv"

    def peak(*options):
        command = ["/usr/bin/time", "-f", "%M", SUNZI, "matmul", *files, "--exact", "-o", out]
        done = subprocess.run([*command, *options], capture_output=True, text=True, check=True)
        return int(done.stderr) * 1024, out.read_text()

    (whole, expected), (blocked, found) = peak(), peak("--memory", "50M")
    assert parse(found) == parse(expected) == product(a, b)
    assert blocked < 50e6 < whole
    assert "needs about" in run("matmul", *files, "--memory", "8M", status=1).stderr
    run("matmul", *files, "--memory", "lots", status=2)
