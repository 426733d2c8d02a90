"""What programs print and people type: the right matrix, or a refusal that names the cause.

The outcomes in files.jsonl are model-labelled.
"""

import json
import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from support import SUNZI, attempt, identity_file, parse, run

CASES = [json.loads(line) for line in (Path(__file__).parent / "files.jsonl").open()]
#: Every refusal says what to do.
WAY_OUT = re.compile(r"[;.] .*\b(write|give|save|mend|separate|keep|put|end|paste|name)\b")


@pytest.fixture
def read(write):
    """Multiplies the file from the left by the identity of that order."""

    def reader(text, rows, *options):
        eye = write("eye.mtx", identity_file(rows))
        return attempt("matmul", eye, write("m.txt", text), "--exact", *options)

    return reader


@pytest.mark.parametrize("number", range(len(CASES)))
def test_the_collected_cases(read, number):
    case = CASES[number]
    matrix = [[Fraction(x) for x in row] for row in case.get("matrix", [[0]])]
    done = read(case["text"], len(matrix))
    if case["outcome"] == "read" or (case["outcome"] != "refuse" and done.returncode == 0):
        assert parse(done.stdout) == matrix, done.stderr
    else:
        assert re.match(r"sunzi: \S*m\.txt:\d+:\d+: ", done.stderr), done.stdout
        assert WAY_OUT.search(done.stderr), done.stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("MatrixMarket matrix array real general\n1 2\n3\n4\n", "3,4"),
        ("% Matrix Market matrix files are not this\n1 2\n", "1,2"),
        ("item,a,b\n% up,1,2\nprice,3,4\n# of units,5,6\n", "1,2 3,4 5,6"),
        ("id,a,b\n#1,1,2\n#2,3,4\n", "1,2 3,4"),
        ("x,a,b\nTotal # of units,1,2\nprice,3,4\n", "1,2 3,4"),
        ("1,2\n#3,4\n% 5,6\n#NOTE! see below\n7,8\n", "1,2 7,8"),
        ("x,sin(x),-log10(p),e\n1,2,3,4\n", "1,2,3,4"),
        ("name,value\npi,3\ne,2\nphi,1\nNA,0\n", "3 2 1 0"),
        ("name,2024Q1,10-20\nr,1,2\n", "1,2"),
        ("1 2 // a\n3 4 ! b\n5 6 #c\n7 8 %d\n", "1,2 3,4 5,6 7,8"),
        (",2020,2021\nNorth,1,2\nSouth,3,4\n", "1,2 3,4"),
        (",0,1\n7,1,2\n9,3,4\n", "1,2 3,4"),
        ("     a b  c\nidx        \n5      1  2\n7      3  4\n", "1,2 3,4"),
        ("5    1.5\n7    2.5\nName: x, dtype: float64\n", "1.5 2.5"),
        ("| a | b |\n|---|:-:|\n| 1 | 2 |\n| 3 | 4 |\n", "1,2 3,4"),
        ("|    |   0 |   1 |\n|---:|----:|----:|\n|  0 |   1 |   2 |\n", "1,2"),
        ("a | b\n-|-\n1 | 2\n", "1,2"),
        ("+---+---+\n| 1 | 2 |\n+---+---+\n| 3 | 4 |\n+---+---+\n", "1,2 3,4"),
        ("⎡1/2  2⎤\n⎢      ⎥\n⎣ 3   4⎦\n", "0.5,2 3,4"),
        (
            "A =\n 1.0e-02 *\n Columns 1 and 2:\n 1 2\n 4 5\n Column 3:\n 3\n 6\n",
            ".01,.02,.03 .04,.05,.06",
        ),
        ("1, 2; 3, 4", "1,2 3,4"),
        ("x 10^-3\n1 2\n", ".001,.002"),
        ("x10\n1\n2\n", "1 2"),
        ("true\n0\n1\n", "0 1"),
        ('"Row 1" 5 6\n"Row 2" 7 8\n', "5,6 7,8"),
        ("   ,  a,  b\n r1,  1,  2\n r2,  3,  4\n", "1,2 3,4"),
        ("A =\n59 154 619\n7 8 9\n", "59,154,619 7,8,9"),
        ("My matrix\n9,9\n1,2\n", "9,9 1,2"),
        ("550,511,272, -3\n", "550,511,272,-3"),
        ("% 1,2,3\nr1,4,5\nr2,6,7\n", "4,5 6,7"),
        ("1 1/2; 1/2 1/3", "1,1/2 1/2,1/3"),
        ("1,2;3,4", "1.2,3.4"),
        ("1 1/2\n1/2 1/3\n", "1,1/2 1/2,1/3"),
        ("-1 1/2;2\n", "-1.5,2"),
        ("1,1e300\n0,1e-05\n", "1,1e300 0,1e-5"),
        ("1.5Q+00 2.5f0 1.5b-1 1.0-100 2×10^3 1e–2 5e-1%\n", "1.5,2.5,.15,1e-100,2000,.01,.005"),
        ("[1.0; 2.0;;]", "1 2"),
        ("Rational{Int64}[1//2 1; 2 3]", "1/2,1 2,3"),
        ("[array([1, 2]), array([3, 4], dtype=int8)]", "1,2 3,4"),
        ("Matrix(2, 3, [1, 2, 3, 4, 5, 6])", "1,2,3 4,5,6"),
        ("matrix(QQ, [[1, 2], [3, 4]])", "1,2 3,4"),
        ("(%o1) matrix([1,2])", None),
        ("[[mpq(1,3), mpfr('1.5',200), Rational(-1, 2)]]", "1/3,1.5,-0.5"),
        ("[1, 2,\n 3, 4]", "1,2,3,4"),
        ("[1 2\n 3 4]", "1,2 3,4"),
        ("A = [1, 2, ...\n 3, 4];", "1,2,3,4"),
        ("(1, 2)\n(3, 4)\n", "1,2 3,4"),
        ("(a),(b)\n1,2\n", "1,2"),
    ],
)
def test_more_of_each_kind(read, text, expected):
    done = read(text, len((expected or "").split()))
    if expected is None:
        assert "a row in some programs" in done.stderr
    else:
        assert parse(done.stdout) == parse(expected), done.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("true,false\n0,1\n", "truth value"),
        ("Row 1 5 6\nRow 2 7 8\n", "part of a label"),
        ("pi/2,2*pi\n1,2\n", "an expression"),
        ("e,pi\n1,2\n", "'e'"),
        ("Sqrt[2] 2^10\n1 2\n", "an expression"),
        ("½\n1\n2\n", "an expression"),
        ("=A1+B1\n1\n", "an expression"),
        ("{{Sqrt[2], 1}}", "an expression"),
        ("#¡VALOR!\n1\n", "error value"),
        ("1;2\n#Н/Д;4\n", "error value"),
        ("1,2\n#####,4\n", "'#####'"),
        ("1.#INF\n2\n", "not a finite"),
        ("x,nan,nan\ny,1,2\nz,3,4\n", "not a finite"),
        ("TRUE,FALSE\n1,0\n", "truth value"),
        ("USD 5\n2\n3\n", "amount of money"),
        ("item,n\nfree,1\nCHF 2.50,2\n", "'free'"),
        ("<5\n7\n", "'<5'"),
        ("[[1, 2], ..., [3, 4]]", "expected a row"),
        ("[1 2 ... 8 9]", "left out"),
        ("a,1,2\n# b,3,4\nc,5,6\n", "comment or a row"),
        ("2.5 *\n1 2\n", "a factor"),
        ("(x1000)\n1,2\n", "a factor"),
        ("Columns 1 through 2\n1 2\nColumns 5 through 6\n3 4\n", "starts with column 3"),
        ("3×2 Matrix{Int64}:\n 1 2\n 3 4\n", "declares a 3x2"),
        ("Matrix(2, 2, [[1, 2]])", "do not fill"),
        ("Matrix([[1], [2, 3]], shape = symmetric)", "has 2 entries"),
        ("Matrix([[1, 2], [0, 3]], shape = symmetric)", "may change the matrix"),
        ("diag([1, 2])", "not a number"),
        ("A = [1, 2,\n 3, 4]", "in MATLAB"),
        ("[1;; 2]", "joins columns"),
    ],
)
def test_refusals_name_the_cause(read, text, cause):
    done = read(text, 1)
    assert done.returncode == 1 and cause in done.stderr, done.stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,50E+00\n2,25E-01\n", "1.5 0.225"),
        ("-0,5\n0,25\n", "-0.5 0.25"),
        ("Wert\n1,5\n2,25\n", "1.5 2.25"),
        ("10,5%\n1,5%\n", "0.105 0.015"),
        ("1 234,5\n2 345,75\n", "1234.5 2345.75"),
        ("1.234,5\r\n2.345,75\r\n", "1234.5 2345.75"),
        ("1.230,5\n2.345,75\n", "1230.5 2345.75"),
        ("1 1/2\n3 3/4\n", "1.5 3.75"),
        ("1 1/3\r\n2 2/3\r\n", "4/3 8/3"),
        (",1,2\n10,3,4\n20,5,6\n", "3,4 5,6"),
        ("Region,2020,2021\nNorth,1,2\nSouth,3,4\n", "1,2 3,4"),
        ("V1 V2\n5 1 2\n9 3 4\n", "1,2 3,4"),
        ("| 5 | 6 |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n", "1,2 3,4"),
        ("pi\n1\n2\n", "1 2"),
    ],
)
def test_the_advice_of_a_refusal_works(read, text, expected):
    advice = re.findall(
        r"give (--header-of \S+|--delimiter ';'(?: --decimal ,)?)", read(text, 2).stderr
    )
    assert parse(read(text, 2, *shlex.split(advice[-1])).stdout) == parse(expected)


def test_a_header_for_one_input(write):
    a, b = write("it's $a.csv", "0,1\n2,3\n4,5\n"), write("b.csv", "1,0\n0,2\n")
    warning = run("matmul", a, b).stderr
    option = shlex.split(re.search("give (.*) if it is a header", warning)[1])
    assert option == ["--header-of", str(a)]
    done = run("matmul", *option, a, b)
    assert (done.stdout, done.stderr.count("\n")) == ("2,6\n4,10\n", 1)
    assert run("matmul", "-", b, "--header-of", "-", input=a.read_text()).stdout == done.stdout
    assert "(1x2)" in run("matmul", a, b, "--header", status=1).stderr
    assert "is none" in run("matmul", a, b, "--header-of", SUNZI, status=2).stderr


@pytest.mark.parametrize("text", ["0\n2.5\n", "0,1\n2,3\n", "0,1,2\n1,0,1\n", "2020,2021\n1,2\n"])
def test_a_first_row_that_may_be_a_header_gets_a_warning(read, text):
    done = read(text, 2)
    assert (done.stdout, "--header-of" in done.stderr) == (text, True)


@pytest.mark.parametrize("text", ['""\n1.5\n2\n', '1.5\n""\n2\n', '1.5\n2\n""\n', "1,2\n3,4\n,\n"])
def test_rows_of_missing_values_are_listed(read, text):
    assert "skipped 1 blank row of empty cells" in read(text, 2).stderr


@pytest.mark.parametrize(
    "form",
    [
        lambda rows: "x,a\n" + "".join(f"{'% r' if i % 7 else 'r'},{i}\n" for i in rows),
        lambda rows: "| a |\n|---|\n" + "".join(f"| {i} |\n" for i in rows),
        lambda rows: "1.0e+01 *\n" + "".join(f"{i / 10}\n" for i in rows),
        lambda rows: ",0\n" + "".join(f"{i - 1},{i}\n" for i in rows),
    ],
)
def test_long_files_stream_as_they_are_read_whole(write, form):
    rows = range(1, 50_000)
    done = run("fir", write("taps.csv", "1"), write("signal.txt", form(rows)))
    assert done.stdout == "".join(f"{i}\n" for i in rows)


@pytest.mark.parametrize(
    ("text", "warning"),
    [("a,1\nb,2\nTotal,3\n", "'Total', as part of"), ("t 0 5\nt 1 6\nt 2 7\n", "after each label")],
)
def test_labels_that_raise_a_doubt_get_a_warning(read, text, warning):
    done = read(text, 3)
    assert done.returncode == 0 and warning in done.stderr


def test_a_list_whose_lines_may_be_rows_gets_a_warning(read):
    done = read("[1, 2,\n 3, 4]", 1)
    assert done.stdout == "1,2,3,4\n" and "as one list" in done.stderr


@pytest.mark.parametrize(
    ("matrix", "name"),
    [("1.233,1 2.345,75", "r.csv"), ("1,1/3 2,2/7", "r.txt")],
)
def test_a_result_that_looks_like_one_column_opens_with_a_warning(
    read, write, tmp_path, matrix, name
):
    rows = [row.split(",") for row in matrix.split()]
    eye = write("i.mtx", identity_file(2))
    run("matmul", eye, write("a.json", json.dumps(rows)), "--exact", "-o", tmp_path / name)
    done = read((tmp_path / name).read_text(), 2)
    assert parse(done.stdout) == parse(matrix) and "as two numbers" in done.stderr
