"""Files that other programs really write, and what those programs make of Sunzi's."""

import gzip
import random
import shutil
import subprocess
import zipfile
from datetime import datetime
from fractions import Fraction

import mpmath
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy

from support import csv, identity_file, parse, run

A = np.array([[1.5, -2.25, 0], [4, 0, 6000.5]])
EXACT = [[Fraction(x) for x in row] for row in A]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"no {program}")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(name, rows=2):
    return parse(run("matmul", "-", name, "--exact", input=identity_file(rows)).stdout)


def refusal(name):
    return run("rank", name, status=1).stderr


FRAME = pd.DataFrame(A)
NAMED = pd.DataFrame(A, index=["% up", "# of"], columns=["a b", "c", "d"])
PRINTED = {
    "numpy print": str(A),
    "numpy repr": repr(A.astype(np.float32)),
    "numpy matrix": repr(A.view(np.matrix)),
    "numpy scalars": repr([list(row) for row in A]),
    "pandas": FRAME.to_csv(),
    "pandas German": FRAME.to_csv(sep=";", decimal=","),
    "pandas labels": NAMED.to_csv(),
    "pandas twice": FRAME.set_index([[7, 7], [0, 1]]).to_csv(),
    "pandas print": str(FRAME),
    "pandas sorted": str(NAMED.set_axis([9, 4])),
    "pandas json": FRAME.to_json(orient="values"),
    "sympy": str(sympy.Matrix(EXACT)),
    "sympy pretty": sympy.pretty(sympy.Matrix(A), use_unicode=True),
    "sympy srepr": sympy.srepr(sympy.Matrix(EXACT)),
    "mpmath print": str(mpmath.matrix(A)),
    "mpmath repr": repr(mpmath.matrix(A)),
    "mpmath lists": repr(mpmath.matrix(A).tolist()),
    "fractions": repr(tuple(map(tuple, EXACT))),
}


@pytest.mark.parametrize("name", PRINTED)
def test_what_python_prints(write, name):
    assert read(write("m.txt", PRINTED[name])) == EXACT


def test_numpy_vectors_of_every_length(write):
    rng = random.Random(1)
    for length in range(2, 64, 3):
        scale = rng.choice([1, 8, 256, 1 / 1024])
        vector = np.array([rng.randint(-999, 999) / scale for _ in range(length)])
        for text in (str(vector), str(vector.astype(int))):
            assert read(write("v.txt", text), 1) == [list(map(Fraction, text[1:-1].split()))]
    assert "left out" in refusal(write("v.txt", str(np.arange(2000))))


def test_npz():
    np.savez("one.npz", A)
    assert read("one.npz") == EXACT
    np.savez_compressed("all.npz", a=A, b=A.T, c=1j * A, note="text", cube=np.ones((2, 2, 2)))
    assert read("all.npz:a") == EXACT
    assert "'a', 'b', 'c', 'note' (of" in refusal("all.npz") and "all.npz:a" in refusal("all.npz")
    assert "has no array 'x'" in refusal("all.npz:x")
    assert "more than two dimensions" in refusal("all.npz:cube")
    assert "an input" in run("inv", "all.npz:a", "-o", "all.npz", status=2).stderr
    assert run("fir", "all.npz:b", "all.npz:b").stdout.startswith("2.25,16\n")
    np.savez("noted.npz", note="text", a=A)
    assert "read 'a', and skipped 'note'" in run("rank", "noted.npz").stderr
    for kind in ("csr", "csc", "coo"):
        scipy.sparse.save_npz("s.npz", scipy.sparse.coo_array(A).asformat(kind))
        assert read("s.npz") == EXACT
    scipy.sparse.save_npz("s.npz", scipy.sparse.dia_array(A))
    assert "tocsr" in refusal("s.npz")
    np.save("plain.npy", A)
    assert "leave out :a" in refusal("plain.npy:a")


@pytest.mark.parametrize("compressed", [False, True])
def test_mat(compressed):
    whole = {kind: np.array([[1, 2, 3], [4, 5, 100]], kind) for kind in "i1 u1 i2 u4 i8 u8".split()}
    others = {"text": "x", "cell": np.array([1, "a"], object), "fields": {"a": A}, "z": 1j * A}
    variables = {"A": A, "single": A.astype("f4"), "S": scipy.sparse.csc_array(A), "truth": A > 0}
    scipy.io.savemat("m.mat", variables | whole | others, do_compression=compressed)
    for name in ("A", "single", "S"):
        assert read(f"m.mat:{name}") == EXACT
    for name in whole:
        assert read(f"m.mat:{name}") == [[1, 2, 3], [4, 5, 100]]
    assert read("m.mat:truth") == [[1, 0, 0], [1, 0, 1]]
    assert "'cell' (a cell array), 'fields' (a structure)" in refusal("m.mat")
    assert run("rank", "m.mat:z").stdout == "2\n"
    scipy.io.savemat("m.mat", {"A": np.array([[np.nan]])}, do_compression=compressed)
    assert "NaN" in refusal("m.mat")


def workbook(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)
    return name


def test_xlsx():
    for frame in (FRAME, NAMED, NAMED.set_axis(pd.date_range("2024-01-01", periods=2))):
        frame.to_excel("f.xlsx", startrow=2, startcol=3)
        assert read("f.xlsx") == EXACT
    rows = [["My title"], [], ["day", "a", "b"], [datetime(2024, 1, 2), 0.1, "1/3"]]
    assert read(workbook("w.xlsx", blank=[], data=rows), 1) == [[Fraction("0.1"), Fraction(1, 3)]]
    workbook("two.xlsx", **{"it's A": A.tolist(), "B": [[True, 2]]})
    assert "as in 'two.xlsx:it'\\''s A'" in refusal("two.xlsx")
    assert (read("two.xlsx:it's A"), read("two.xlsx:B", 1)) == (EXACT, [[1, 2]])
    for cell, cause in [
        ("=1/3", "no saved value"),
        ("#DIV/0!", "error value"),
        (None, "w.xlsx:2:3: column 2: the cell is empty"),
        (datetime(2024, 1, 2), "a date"),
        ("1,234", "either mark"),
    ]:
        assert cause in refusal(workbook("w.xlsx", data=[[1, 2, 3], [4, cell, 6]]))


def test_a_sheet_without_numbers_is_passed_over():
    assert read(workbook("notes.xlsx", notes=[["Read me"]], data=[["1/3", "2"]]), 1) == parse(
        "1/3,2"
    )


def with_sheet(name, xml):
    with zipfile.ZipFile(workbook("model.xlsx", data=[[1]])) as model:
        parts = {part: model.read(part) for part in model.namelist()}
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as copy:
        for part, content in (parts | {"xl/worksheets/sheet1.xml": xml}).items():
            copy.writestr(part, content)
    return name


def test_xlsx_numbers_are_those_that_were_typed():
    written = ["1.1000000000000001", "0.33333333333333331", "12345678901234567", "1E-3"]
    cells = "".join(f"<x:c><x:v>{number}</x:v></x:c>" for number in written)
    sheet = with_sheet("e.xlsx", f'<x:worksheet xmlns:x="u"><x:row>{cells}</x:row></x:worksheet>')
    assert read(sheet, 1) == [list(map(Fraction, ["1.1", *written[1:]]))]


def test_the_limit_on_expansion_from_both_sides(write):
    limit = 64 << 20
    for size, fits in ((limit - 100_000, True), (limit + 1, False)):
        sheet = "<w><row><c><v>7</v></c></row>" + " " * size + "</w>"
        np.savez_compressed("big.npz", np.zeros(size // 8 + 1))
        scipy.io.savemat("big.mat", {"a": np.zeros(size // 8 + 1)}, do_compression=True)
        packed = write("big.gz", gzip.compress(b"7\n#" + b" " * size, 6))
        for name in (with_sheet("big.xlsx", sheet), "big.npz", "big.mat", packed):
            done = run("matmul", name, "-", input=identity_file(3), status=1)
            assert ("cannot multiply" if fits else "expands to over") in done.stderr, name
    entities = '<!DOCTYPE w [<!ENTITY a "1">]><w><row><c><v>&a;</v></c></row></w>'
    assert "damaged" in refusal(with_sheet("entities.xlsx", entities))


def test_scipy_writes_and_reads_matrix_market(write):
    for matrix in (A, scipy.sparse.coo_array(A)):
        scipy.io.mmwrite("m.mtx", matrix)
        assert read("m.mtx") == EXACT
    thirds = write("thirds.csv", "1/3,2\n")
    assert run("matmul", "-", thirds, "-o", "r.mtx", input="1").stderr == ""
    assert scipy.io.mmread("r.mtx").tolist() == [[1 / 3, 2]]
    assert "only Sunzi" in run("matmul", "-", thirds, "--exact", "-o", "x.mtx", input="1").stderr
    assert read("x.mtx", 1) == [[Fraction(1, 3), 2]]
    with pytest.raises(ValueError):
        scipy.io.mmread("x.mtx")


def test_python_reads_the_results(write):
    a = write("a.csv", csv(EXACT))
    for kind in ("csv", "tsv", "txt", "json", "npy"):
        run("matmul", "-", a, "-o", f"r.{kind}", input=identity_file(2))
    for found in (
        np.loadtxt("r.csv", delimiter=","),
        np.loadtxt("r.txt"),
        np.load("r.npy"),
        pd.read_csv("r.tsv", sep="\t", header=None),
        pd.read_json("r.json"),
    ):
        assert np.array_equal(found, A)
    run("matmul", "-", "-", "--exact", "-o", "x.csv", input="1/3")
    with pytest.raises(ValueError):
        np.loadtxt("x.csv")
    assert sympy.Rational(pd.read_csv("x.csv", header=None)[0][0]) == sympy.Rational(1, 9)


def script(command, text):
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=200)
    assert done.returncode == 0, done.stderr
    return done.stdout


@needs("gp")
def test_pari(write):
    matrix = "[1/3, 2.5e-30; -7, 1e40]"
    for form in ("{}", "print({})", "printp({})"):
        text = script(["gp", "-q", "-f"], form.format(matrix) + "\n")
        assert read(write("m.gp", text)) == parse("1/3,2.5e-30 -7,1e40"), text
    run("matmul", "m.gp", "-", "--exact", "-o", "r.csv", input=identity_file(2))
    back = 'print(Mat([eval(Str("[", row, "]")) | row <- readstr("r.csv")]~)[1, 1])\n'
    assert script(["gp", "-q", "-f"], back) == "1/3\n"


OCTAVE = """
1;
A = [1.5 -2.25 0; 4 0 6000.5]; S = sparse(A); F = single(A); I = int16([1 2 3; 4 5 6]);
L = A > 0; SL = sparse(L); D = 2 * eye(2, 3); P = eye(3)(:, [2 3 1]); Q = eye(3)([2 3 1], :);
R = 7:-2:2; x = 5; n = uint8(9); global G; G = A; E = zeros(2, 0); T = ones(2, 2, 2);
c = {1, A; "s", {2}}; s.A = 1; s.b = {A}; f = @(t) t + x; z = 1i * A; text = "name";
save -text all.txt c s f text A S F I L SL D P Q R x n G E T z
save -v7 all7.mat c s text A S F I L SL D P Q R x n G E T z
save -v6 all6.mat c s text A S F I L SL D P Q R x n G E T z
save -text one.txt S text; save -ascii -double ascii.txt A; save -z packed.gz A; save -binary bin A
csvwrite("a.csv", A); W = reshape(1:60, 2, 30) + 0.5;
function put(name, text) file = fopen(name, "w"); fputs(file, text); fclose(file); end
put("wide.txt", evalc("W")); put("list.txt", mat2str(A));
fixed_point_format(true); K = [1500 2000.5; 3000 4000]; put("scaled.txt", evalc("K"));
printf("%d", isequal(csvread("r.csv"), load("r.txt"), dlmread("r.tsv"), A));
"""


@needs("octave-cli")
def test_octave(write):
    for kind in ("csv", "txt", "tsv"):
        run("matmul", "-", write("a.csv", csv(EXACT)), "-o", f"r.{kind}", input=identity_file(2))
    assert script(["octave-cli", "-qf", write("saves.m", OCTAVE)], "") == "1"
    expected = dict.fromkeys("ASFG", EXACT) | dict.fromkeys(["L", "SL"], [[1, 0, 0], [1, 0, 1]])
    for name, text in {
        "I": "1,2,3 4,5,6",
        "D": "2,0,0 0,2,0",
        "R": "7,5,3",
        "x": "5",
        "n": "9",
    }.items():
        expected[name] = parse(text)
    expected |= {"P": parse("0,0,1 1,0,0 0,1,0"), "Q": parse("0,1,0 0,0,1 1,0,0"), "E": []}
    for file in ("all.txt", "all7.mat", "all6.mat"):
        for name, matrix in expected.items():
            assert read(f"{file}:{name}", len(matrix) or 2) == matrix, (file, name)
        assert "two dimensions" in refusal(f"{file}:T")
        assert "no variable" in refusal(f"{file}:b")
    for file in ("one.txt", "ascii.txt", "packed.gz", "a.csv", "list.txt"):
        assert read(file) == EXACT
    assert read("wide.txt") == [[i + 2 * j + Fraction(3, 2) for j in range(30)] for i in range(2)]
    assert read("scaled.txt") == parse("1500,2000.5 3000,4000")
    assert "-v7" in refusal("bin")
