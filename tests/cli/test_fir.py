"""sunzi fir against fractions, with signals that are longer than one piece of the reader."""

import gzip
import io
import random
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from support import BUILD, SUNZI, csv, parse, rounded, run


def filtered(taps, signal):
    """taps[k][channel], or one column for all."""
    return [
        [
            sum(Fraction(h[c % len(h)]) * signal[t - k][c] for k, h in enumerate(taps[: t + 1]))
            for c in range(len(signal[0]))
        ]
        for t in range(len(signal))
    ]


@pytest.mark.parametrize(("taps", "columns", "samples"), [(1, 1, 1), (9, 1, 4), (33, 2, 70)])
def test_small_signals(write, taps, columns, samples):
    rng = random.Random(taps)

    def matrix(rows, width):
        return [
            [
                Fraction(rng.randint(-99, 99), rng.randint(1, 30))
                * Fraction(10) ** rng.randint(-40, 40)
                for _ in range(width)
            ]
            for _ in range(rows)
        ]

    h, x = matrix(taps, columns), matrix(samples, 2)
    files = write("h", csv(h)), write("x", csv(x))
    assert parse(run("fir", *files, "--exact").stdout) == filtered(h, x)
    assert parse(run("fir", *files, "--digits", 7).stdout) == rounded(filtered(h, x), 7)


def test_samples_too_unlike_to_share_a_unit(write):
    x = [[Fraction(t + 1) * Fraction(10) ** (-4000 if t == 150 else 0)] for t in range(300)]
    done = run("fir", write("h", "1,-2,1/3"), "-", "--exact", input=csv(x))
    assert parse(done.stdout) == filtered([[1], [-2], [Fraction(1, 3)]], x)


LONG = np.random.default_rng(1).integers(-(10**14), 10**14, (18_000, 2))
TEXT = csv(LONG.tolist())
EXPECTED = csv((2 * LONG - np.vstack([[[0, 0]] * 2, LONG[:-2]])).tolist())


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


FORMS = {
    "plain": lambda: TEXT,
    "windows": lambda: "\ufefftime;l;r\r\n"
    + "t;"
    + TEXT.replace(",", ",0;").replace("\n", "\r\nt;")[:-4],
    "old mac": lambda: TEXT.replace("\n", "\r"),
    "utf-16": lambda: TEXT.encode("utf-16"),
    "gzip": lambda: gzip.compress(TEXT[:9].encode()) + gzip.compress(TEXT[9:].encode(), 1),
    "json": lambda: str(LONG.tolist()),
    "gzip json": lambda: gzip.compress(str(LONG.tolist()).encode(), 1),
    "npy": lambda: saved(LONG),
    "gzip npy": lambda: gzip.compress(saved(LONG), 1),
    "npy by columns": lambda: saved(np.asfortranarray(LONG)),
    "long preamble": lambda: "# note 1\n" * 40_000 + "l,r\n" + TEXT,
}


@pytest.mark.parametrize("form", FORMS)
def test_long_signals(write, form):
    output = run("fir", write("h", "2,0,-1"), write("x", FORMS[form]())).stdout
    assert output.splitlines() == EXPECTED.splitlines()


def test_a_decimal_mark_that_comes_late(write):
    done = run("fir", write("h", "2"), write("x", "0;0\n" * 70_000 + "# loud\n1,5;2\n"))
    assert done.stdout.endswith("0,0\n3,4\n")
    assert "skipped 1 comment" in done.stderr


@pytest.mark.parametrize("name", ["y.npy", "y.mtx", "y.tsv"])
def test_output_files(write, tmp_path, name):
    run("fir", write("h", "2,0,-1"), write("x", TEXT), "-o", tmp_path / name)
    assert run("fir", write("one", "1"), tmp_path / name).stdout.split() == EXPECTED.split()


@pytest.mark.parametrize(
    ("signal", "message"),
    [
        (lambda: TEXT + "1,x\n", "x:18001:3: column 2"),
        (lambda: TEXT + "1\n", "the row in line 1 has 2"),
        (lambda: gzip.compress(TEXT.encode(), 1)[:-9], "damaged"),
        (lambda: saved(LONG)[:-1], "bytes of entries"),
        (lambda: saved(np.vstack([LONG, [[np.nan, 0]]])), "row 18001, column 1"),
        (lambda: "", "no numbers"),
    ],
)
def test_a_late_mistake_leaves_the_output_alone(write, signal, message):
    out = write("y.csv", "kept")
    assert message in run("fir", write("h", "1"), write("x", signal()), "-o", out, status=1).stderr
    assert out.read_text() == "kept"


def test_wrong_usage(write):
    assert "each channel" in run("fir", write("h", "1,2\n3,4"), write("x", "1\n2"), status=1).stderr
    run("fir", "-", "-", status=2)


def test_outputs_come_while_the_pipe_is_open(write):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        ["timeout", "60", SUNZI, "fir", write("h", "1,1"), "-"], **pipes
    ) as process:
        for text, expected in (("1\n" * 300, ["1\n"] + ["2\n"] * 299), ("5\n", ["6\n"])):
            process.stdin.write(text)
            process.stdin.flush()
            assert [process.stdout.readline() for _ in expected] == expected


@pytest.mark.skipif("sanitize" in BUILD.name, reason="ASan has its own use of memory")
def test_memory_is_constant(write):
    def peak(samples):
        command = ["/usr/bin/time", "-f", "%M", SUNZI, "fir", write("h", "0.5\n" * 64)]
        command += [write("x", "0.123456\n-7.5\n" * (samples // 2)), "-o", "/dev/null"]
        return int(subprocess.run(command, capture_output=True, check=True).stderr)

    assert peak(1_500_000) < 1.25 * peak(150_000)
