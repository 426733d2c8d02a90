"""sunzi matmul: its results, its options and its errors."""

import os
import random
import resource
import subprocess
from fractions import Fraction

import pytest

from support import (
    DATA,
    ROOT,
    SUNZI,
    csv,
    needs_data,
    parse,
    product,
    read_coordinates,
    rounded,
    run,
)

SQUARE = ["494_bus", "arc130", "bcspwr01", "gent113", "lund_a", "west0067", "west0479"]


@needs_data
@pytest.mark.parametrize("name", SQUARE)
def test_real_matrices_square_exactly(name):
    path = DATA / "matrices" / f"{name}.mtx"
    a = read_coordinates(path)
    exact = product(a, a)
    assert parse(run("matmul", path, path, "--exact").stdout) == exact
    for digits in (7, 50):
        assert parse(run("matmul", path, path, "--digits", digits).stdout) == rounded(exact, digits)


def test_the_readme_shows_what_its_command_prints():
    done = run("matmul", "examples/a.mtx", "examples/b.mtx", "--digits", 50, cwd=ROOT)
    assert len(parse(done.stdout)) == 3
    assert done.stdout in (ROOT / "README.md").read_text()
    assert done.stderr == ""


def test_cancellation_loses_nothing(write):
    ones = write("ones.csv", "1\n1\n1\n")
    assert run("matmul", "-", ones, input="1e200, 1e-200, -1e200\n").stdout == "1e-200\n"


def test_digits_and_exact(write):
    a, one = write("a.csv", "1/3\n0.125\n0\n-2.5\n"), write("one.csv", "1")
    assert run("matmul", a, one).stdout.split() == ["0." + "3" * 30, "0.125", "0", "-2.5"]
    assert run("matmul", a, one, "--digits", 1).stdout.split() == ["0.3", "0.1", "0", "-2"]
    assert run("matmul", a, one, "--digits", "010").stdout.startswith("0.3333333333\n")
    assert run("matmul", a, one, "--digits", 10000).stdout.startswith("0." + "3" * 10000 + "\n")
    assert run("matmul", a, one, "--exact").stdout.split() == ["1/3", "0.125", "0", "-2.5"]


def test_a_chain_rounds_once_on_every_path_and_thread_count(write):
    rng = random.Random(1)

    def entry():
        return f"{rng.getrandbits(200) - 2**199}e{rng.randint(-150, 150)}"

    shapes = [(30, 41), (41, 35), (35, 9)]
    texts = [csv([[entry() for _ in range(c)] for _ in range(r)]) for r, c in shapes]
    files = [write(f"{i}.csv", text) for i, text in enumerate(texts)]
    a, b, c = map(parse, texts)
    output = run("matmul", *files).stdout
    assert parse(output) == rounded(product(a, product(b, c)), 30)
    assert run("matmul", *files, env={"SUNZI_KERNEL": "portable"}).stdout == output
    for threads in (1, 3):
        assert run("matmul", *files, "--threads", threads).stdout == output
    assert "portable" in run("matmul", *files, env={"SUNZI_KERNEL": "x"}, status=1).stderr


def test_entries_of_twenty_thousand_digits(write):
    rng = random.Random(2)
    a = [[rng.getrandbits(66000) - 2**65999 for _ in range(2)] for _ in range(2)]
    assert parse(run("matmul", "-", "-", "--exact", input=csv(a)).stdout) == product(a, a)


@pytest.mark.parametrize("extension", ["csv", "tsv", "txt", "mtx", "MTX"])
def test_written_files_read_back(write, tmp_path, extension):
    a = [[Fraction(1, 3), Fraction("1.234"), 0], [Fraction("-1e-300"), 10**40, 7]]
    out = tmp_path / f"out.{extension}"
    eye = write("eye.csv", "1,0\n0,1\n")
    assert run("matmul", eye, write("a.csv", csv(a)), "--exact", "-o", out).stdout == ""
    assert parse(run("matmul", eye, out, "--exact").stdout) == a


def test_empty_matrices(write, tmp_path):
    banner = "%%MatrixMarket matrix array real general\n"
    tall, wide = write("tall.mtx", banner + "2 0\n"), write("wide.mtx", banner + "0 2\n")
    assert run("matmul", tall, wide).stdout == "0,0\n0,0\n"
    run("matmul", wide, tall, "-o", tmp_path / "out.mtx")
    assert (tmp_path / "out.mtx").read_text() == banner + "0 0\n"


def test_errors_say_where_and_touch_no_output(write, tmp_path):
    a, bad = write("a.csv", "1,2,3\n4,5,6\n"), write("bad.csv", "1,2\n3,4x\n")
    kept = write("kept.csv", "precious")
    before = set(tmp_path.iterdir())
    for out in (kept, tmp_path / "new.csv"):
        assert "(2x3) by" in run("matmul", a, a, "-o", out, status=1).stderr
        assert "bad.csv:2:3: column 2: '4x'" in run("matmul", bad, a, "-o", out, status=1).stderr
        assert "none.csv: No such" in run("matmul", "none.csv", a, "-o", out, status=1).stderr
        assert "Is a directory" in run("matmul", tmp_path, a, "-o", out, status=1).stderr
    assert set(tmp_path.iterdir()) == before
    assert kept.read_text() == "precious"


@pytest.mark.parametrize(
    "options",
    [
        ["--digits", "0"],
        ["--digits", "10001"],
        ["--digits", "-1"],
        ["--digits", "5", "--exact"],
        ["--threads", "0"],
        ["--delimiter", "x"],
        ["--header", "--no-header"],
        ["-o", "out.xlsx"],
        ["--unknown"],
    ],
)
def test_wrong_usage(write, options):
    a = write("a.csv", "1")
    assert "--help" in run("matmul", a, a, *options, status=2).stderr


def test_missing_arguments_and_help(write):
    run(status=2)
    run("multiply", status=2)
    run("matmul", write("a.csv", "1"), status=2)
    assert "--digits" in run("matmul", "--help").stdout


def test_failed_writes_leave_files_intact(write, tmp_path):
    a = write("a.csv", csv([["1/7"] * 40] * 40))
    kept = write("kept.csv", "precious")
    before = set(tmp_path.iterdir())

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    assert "cannot write" in run("matmul", a, a, "-o", kept, status=1, preexec_fn=small_disk).stderr
    assert "cannot write" in run("matmul", a, a, "-o", tmp_path / "no" / "x.csv", status=1).stderr
    assert "an input" in run("matmul", a, a, "-o", a, status=2).stderr
    assert set(tmp_path.iterdir()) == before
    assert kept.read_text() == "precious"

    with open("/dev/full", "w") as full:
        done = subprocess.run([SUNZI, "matmul", a, a], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, b"No space left" in done.stderr) == (1, True)
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([SUNZI, "matmul", a, a], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_output_follows_links_and_keeps_permissions(write, tmp_path):
    a, real, link = write("a.csv", "3"), write("real.csv", "old"), tmp_path / "link.csv"
    real.chmod(0o640)
    link.symlink_to("real.csv")
    run("matmul", a, a, "-o", link)
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("9\n", 0o640)
