"""sunzi mandelbrot against MPFR, through gmpy2."""

import random

import gmpy2
import pytest
from PIL import Image

from support import parse, run


def escape_count(x, y, limit):
    with gmpy2.context(precision=1000):
        z = c = gmpy2.mpc(gmpy2.mpfr(x), gmpy2.mpfr(y))
        for n in range(1, limit + 1):
            if gmpy2.norm(z) > 4:
                return n
            z = z * z + c
    return 0


@pytest.mark.parametrize(
    ("center", "width", "columns", "rows", "least_kinds"),
    [
        ("0,1", "1e-40", 40, 30, 12),
        ("-0.7,0", "3.4", 33, 24, 12),
        ("0,0", "5", 5, 5, 3),  # pixels on the circle, and -2, which stays on it
        ("-2,0", "3e-60", 3, 1, 2),  # too near the circle for the estimate
        ("900,-900", "1/3", 1, 1, 1),
    ],
)
def test_counts_and_picture(tmp_path, center, width, columns, rows, least_kinds):
    view = ["--center", center, "--width", width, "--size", f"{columns}x{rows}"]
    files = ["-o", tmp_path / "m.png", "--counts", tmp_path / "m.csv"]
    run("mandelbrot", *view, "--iterations", 300, *files)
    counts = parse((tmp_path / "m.csv").read_text())
    image = Image.open(tmp_path / "m.png")
    assert image.size == (columns, rows)
    assert len({n for row in counts for n in row}) >= least_kinds
    assert len(set(image.getdata())) >= least_kinds

    re, im = map(gmpy2.mpq, center.split(","))
    step = gmpy2.mpq(width) / columns
    for e in random.Random(1).sample(range(rows * columns), min(rows * columns, 300)):
        i, j = divmod(e, columns)
        x, y = re + step * (2 * j + 1 - columns) / 2, im - step * (2 * i + 1 - rows) / 2
        assert counts[i][j] == escape_count(x, y, 300)
        assert (image.getpixel((j, i)) == (0, 0, 0)) == (counts[i][j] == 0)


def test_the_same_bytes_on_any_path(tmp_path):
    view = ["mandelbrot", "--size", "30x20", "--iterations", 20, "-o"]
    run(*view, tmp_path / "a.png", "--threads", 2)
    run(*view, tmp_path / "b.png", "--threads", 1, env={"SUNZI_KERNEL": "portable"})
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--center", "1"], 2, "imaginary"),
        (["--center", "1,i"], 2, "not a number"),
        (["--size", "800"], 2, "800x600"),
        (["--size", "0x5"], 2, "800x600"),
        (["--width", "0"], 1, "positive"),
        (["--width", "1e9"], 1, "within 1000"),
        (["--width", "1e-99999"], 1, "bits"),
    ],
)
def test_refusals(write, arguments, status, message):
    out = write("m.png", "kept")
    assert message in run("mandelbrot", *arguments, "-o", out, status=status).stderr
    assert out.read_text() == "kept"


@pytest.mark.parametrize("counts", ["-", "", "./m"])
def test_the_counts_need_a_file_of_their_own(tmp_path, counts):
    assert (
        "its own" in run("mandelbrot", "-o", "m", "--counts", counts, cwd=tmp_path, status=2).stderr
    )
    assert not list(tmp_path.iterdir())


def test_a_view_inside_the_set_is_explained(tmp_path):
    view = ["--center", "0,0", "--width", "0.1", "--size", "2x2"]
    assert "no pixel escaped" in run("mandelbrot", *view, "-o", tmp_path / "m.png").stderr
