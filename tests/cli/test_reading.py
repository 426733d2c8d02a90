"""Matrix files as people save them: the right value, or a message that says why not."""

from fractions import Fraction

import pytest

from support import csv, identity, identity_file, parse, run

PLAIN = "1.5,-2,3\n4,0.25,1234567.5\n"
MARKET = "%%MatrixMarket matrix "


@pytest.fixture
def read(write):
    """Multiplies the file from the left by the identity of that order."""

    def reader(content, rows, *options, status=0):
        eye = write("eye.mtx", identity_file(rows))
        return run("matmul", eye, write("m.csv", content), "--exact", *options, status=status)

    return reader


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.encode("utf-32"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\r\r\n"),
        PLAIN.strip(),
        PLAIN + "\n \n",
        *(PLAIN.replace(",", mark) for mark in (";", "\t", " ", "   ", ", ", ",\t", " | ")),
        "  1.5  -2\t3\n\t4 0.25   1234567.5 \n",
        '"1.5","-2","3"\n"4","0.25","1,234,567.5"\n',
        '"1,5",-2,3\n4,"0,25","1234567,5"\n',
        "1,5;-2;3\n4;0,25;1.234.567,5\n",
        "1,5;-2;3\n4;0,25;1 234 567,5\n",
        "1,5\t-2\t3\n4\t0,25\t1\u00a0234\u00a0567,5\n",
        "1,5 -2 3\n4 0,25 1234567,5\n",
        "1.5;-2;3\n4;0.25;1'234'567.5\n",
        "sep=;\n1.5;-2;3\n4;0.25;1234567.5\n",
        "+1.5,\u22122,3.\n0.4D+01,.25,2469135/2\n",
    ],
)
def test_the_same_table(read, content):
    done = read(content, 2)
    assert (done.stdout, done.stderr) == (PLAIN, "")


@pytest.mark.parametrize(
    ("content", "skipped"),
    [
        ("# made by hand\n% twice\n" + PLAIN, "2 comments"),
        (PLAIN.replace("\n", " # a note\n", 1), "1 comment"),
        (PLAIN.replace("\n", "\n\n", 1), "1 blank row"),
        (PLAIN.replace("\n", ",\n"), "empty last column"),
        ("a,b,c\n" + PLAIN, "header in line 1"),
        ("x1,x2,x3\n" + PLAIN, "header in line 1"),
        ("Größe,µ,é\n".encode("cp1252") + PLAIN.encode(), "header in line 1"),
        ('Results, 2024\n\n"a, b","c ""d""",e\n' + PLAIN, "title in line 1, the header in line 3"),
        ("My matrix\n" + PLAIN.replace(",", " "), "line 1"),
        ("r1,1.5,-2,3\nr2,4,0.25,1234567.5\n", "labels"),
        ("day,a,b,c\n2024-01-01,1.5,-2,3\n2024-01-02,4,0.25,1234567.5\n", "labels"),
        (",a,b,c\n0,1.5,-2,3\n1,4,0.25,1234567.5\n", "labels"),
        ('"V1" "V2" "V3"\n"1" 1.5 -2 3\n"2" 4 0.25 1234567.5\n', "labels"),
    ],
)
def test_what_is_skipped_is_reported(read, content, skipped):
    done = read(content, 2)
    assert done.stdout == PLAIN
    assert skipped in done.stderr
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("0,1,2\n" + PLAIN, ["--header"], PLAIN),
        (",0,1,2\n0,1.5,-2,3\n1,4,0.25,1234567.5\n", ["--header"], PLAIN),
        ("0,1,2\n3,4,5.5\n", ["--no-header"], "0,1,2\n3,4,5.5\n"),
        ("1.234;2\n3;4\n", ["--decimal", "."], "1.234,2\n3,4\n"),
        ("1.234;2\n3;4\n", ["--decimal", ","], "1234,2\n3,4\n"),
        ("1,05\n2,5\n", ["--decimal", ","], "1.05\n2.5\n"),
        ("1,05\n2,5\n", ["--delimiter", ","], "1,5\n2,5\n"),
        ("1 234\t5\n6 789\t1\n", ["--delimiter", "tab"], "1234,5\n6789,1\n"),
        ("1\t\t2\n3\t4\n", ["--delimiter", "space"], "1,2\n3,4\n"),
        ("Col 1,Col 2\nRow 1,5\nRow 2,6\n", [], "5\n6\n"),
        ("007,012\n001,020\n", [], "7,12\n1,20\n"),
        ("value\n1\n2\n", [], "1\n2\n"),
    ],
)
def test_options_settle_what_is_ambiguous(read, content, options, expected):
    assert read(content, 2, *options).stdout == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no numbers"),
        ("a,b\n", ":1:1: column 1: 'a' is not a number"),
        ("1,2x\n3,4\n", ":1:3: column 2: '2x'"),
        ("1,x\n3,4\n", ":1:3: column 2"),
        ("1O,2\n3,4\n", ":1:1: column 1"),
        ("l.5\n2\n3\n", ":1:1:"),
        ("O5\n2\n3\n", ":1:1:"),
        ("1,2\nx,4\n5,6\n", ":2:1:"),
        ("x,2\n3,4\n", ":1:1:"),
        ("x,1,2\n", ":1:1:"),
        ("nan,nan\n1,2\n", "'nan' is not a finite"),
        ("1,2\n#N/A,4\n", ":2:1:"),
        ("1,2\n3,-inf\n", ":2:3:"),
        ("1,,2\n3,4,5\n", ":1:3: column 2: the cell is empty"),
        ("a,b,c\n1,2,\n3,4,\n", "the header has 3 cells"),
        ("1,2\n3\n", ":2:2: this row has 1 cells"),
        ("1,2\n3,4,5\n", ":2:5: this row has 3 cells"),
        ("1,2\n3,4\ntotal\n", ":3:1:"),
        ("1/0\n", "denominator 0"),
        ("1e999999999\n", "exponent beyond"),
        ("1.234;2\n3;4\n", "--decimal"),
        ("1,234\t2\n3\t4\n", "--decimal"),
        ("1,5;2\n3.5;4\n", ":2:1:"),
        ("1,05\n2,5\n", "--delimiter"),
        ("100,000\n250,500\n", "--delimiter"),
        ("1,2;\n3,4;\n", "--delimiter"),
        ("1 234\t5\n6 789\t1\n", "--delimiter"),
        (",5,1\n7,1,2\n", "--header-of"),
        ("a b\n0 1.5 2\n1 2.5 3\n", "--header"),
        ("1,2\n3,\x1b[2J\n", "\\x1b"),
        (b"1,2\n3,\0\1\2", "not a text file"),
        (MARKET + "coordinate complex general\n1 1 1\n1 1 1\n", "m.csv:3"),
        (MARKET + "array real upper\n1 1\n1\n", ":1:34: the banner has 'upper'"),
        (MARKET + "array real general\n", "size"),
        (MARKET + "array real general\n2 2\n1\n2\n3\n", "ends after 3 of the 4"),
        (MARKET + "array real general\n1 1\n1\n2\n", ":4:1: more entries"),
        (MARKET + "array real general\n2 2\n1 2\n3 4\n", ":3:3:"),
        (MARKET + "array integer general\n1 1\n1.5\n", "not whole"),
        (MARKET + "array real symmetric\n2 3\n", "square"),
        (MARKET + "array real general\n-1 2\n", ":2:1:"),
        (MARKET + "coordinate real general\n2 2 1\n3 1 1\n", "not from 1 to 2"),
        (MARKET + "coordinate real general\n2 2 1\n1 0 1\n", ":3:3:"),
        (MARKET + "coordinate real general\n2 2 1\n1 1\n", "no value"),
        (MARKET + "coordinate real general\n2 2 1\n1 1 x\n", ":3:5:"),
        (MARKET + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "one triangle"),
        (MARKET + "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "diagonal"),
        (MARKET + "coordinate real general\n900000000 900000000 0\n", "GB of memory"),
    ],
)
def test_refusals(read, content, message):
    error = read(content, 2, status=1).stderr
    assert "m.csv" in error
    assert message in error


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("array real general\n2 2\n1\n2\n3\n4\n", [[1, 3], [2, 4]]),
        ("array integer symmetric\n2 2\n1\n2\n3\n", [[1, 2], [2, 3]]),
        ("array real skew-symmetric\n3 3\n1\n2\n3\n", [[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
        ("array\u00a0real\u00a0general\n1 1\n7\n", [[7]]),
        ("coordinate pattern general\n2 2 2\n1 1\n2 2\n", identity(2)),
        ("coordinate pattern symmetric\n2 2 1\n2 1\n", [[0, 1], [1, 0]]),
        ("coordinate real hermitian\n2 2 2\n1 2 5\n2 2 7\n", [[0, 5], [5, 7]]),
        ("coordinate integer skew-symmetric\n2 2 1\n2 1 5\n", [[0, -5], [5, 0]]),
        ("COORDINATE Real General\n%\n\n 1 1 2\n\n1 1 0.5\n1 1 1/3\n", [[Fraction(5, 6)]]),
    ],
)
def test_matrix_market(read, content, expected):
    assert parse(read(MARKET + content, len(expected)).stdout) == parse(csv(expected))
