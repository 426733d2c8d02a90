"""Spectra of public and famous matrices, their verdicts and their plots."""

import re
from decimal import Decimal
from fractions import Fraction
from xml.etree import ElementTree

import flint
import pytest
from hostile import parts_of

from support import DATA, csv, needs_data, run


def values(text):
    return [tuple(map(Decimal, parts_of(line))) for line in text.split()]


@needs_data
@pytest.mark.parametrize("name", ["GD99_cc", "bfwa62", "west0067"])
def test_public_spectra(name):
    done = run("eig", DATA / "matrices" / f"{name}.mtx", "--digits", 60)
    expected = (DATA / "expected" / f"{name}.eig.csv").read_text()
    assert (values(done.stdout), done.stderr) == (values(expected), "")


FAMOUS = {
    "wilkinson": (41, lambda i, j: abs(i - 20) if i == j else int(abs(i - j) == 1)),
    "hilbert": (20, lambda i, j: Fraction(1, i + j + 1)),
    "frank": (24, lambda i, j: 24 - max(i, j) if j >= i - 1 else 0),
    "grcar": (40, lambda i, j: -1 if j == i - 1 else int(0 <= j - i <= 3)),
    "grid": (36, lambda i, j: int(abs(i // 6 - j // 6) + abs(i % 6 - j % 6) == 1)),
    "graded": (14, lambda i, j: Fraction((i * i + j * j) % 11 + 1, 10 ** (9 * (i + j)))),
    "glued": (
        33,
        lambda i, j: abs(i % 11 - 5)
        if i == j
        else (abs(i - j) == 1) * Fraction(1, 10**14) ** (i // 11 != j // 11),
    ),
}


@pytest.mark.parametrize("name", FAMOUS)
def test_famous_matrices_against_the_roots_of_their_polynomials(name, tmp_path):
    n, entry = FAMOUS[name]
    a = [[Fraction(entry(i, j)) for j in range(n)] for i in range(n)]
    p = flint.fmpq_mat([[flint.fmpq(*x.as_integer_ratio()) for x in row] for row in a]).charpoly()
    with flint.ctx.workprec(600):
        found = [z for z, count in p.complex_roots() for _ in range(count)]
        wanted = sorted(
            tuple(Decimal(x.mid().str(50, radius=False)) for x in (z.real, z.imag)) for z in found
        )
    for more in ([], ["--vectors", tmp_path / "v.csv"]):
        assert values(run("eig", "-", "--digits", 50, *more, input=csv(a)).stdout) == wanted


def test_values_that_print_alike_keep_their_true_order(tmp_path):
    for first, second, vectors in [
        (2, "2." + "0" * 89 + "1", "1,0\n0,1\n"),
        ("2." + "0" * 89 + "1", 2, "0,1\n1,0\n"),
    ]:
        done = run("eig", "-", "--vectors", tmp_path / "v.csv", input=f"{first},0\n0,{second}\n")
        assert (done.stdout, (tmp_path / "v.csv").read_text()) == ("2\n2\n", vectors)


def test_verdicts(write):
    jordan = "0,1\n0,0\n"
    assert "no principal power 1/2" in run("sqrtm", "-", input=jordan, status=1).stderr
    assert "no logarithm" in run("logm", "-", input=jordan, status=1).stderr
    assert "rank 1" in run("cond", "-", input=jordan, status=1).stderr
    assert "rank 1" in run("eig", write("a", "1,2\n3,4\n"), "-", input=jordan, status=1).stderr
    assert "every number is a root" in run("roots", "-", input="0\n0\n", status=1).stderr
    assert "not 1x2" in run("eig", "-", input="1,2\n", status=1).stderr
    assert run("roots", "-", input="0\n1\n0\n1\n").stdout == "0-1j\n0+1j\n"
    assert run("sqrtm", "-", input="-4,0\n0,9\n").stdout == "0+2j,0+0j\n0+0j,3+0j\n"


@pytest.mark.parametrize("matrix", ["0,0\n0,0\n", "1,2\n-3,4\n", "1e-9000,0\n0,-1e9000\n"])
@pytest.mark.parametrize("command", ["eig", "svd"])
def test_plots_are_well_formed_at_any_scale(write, tmp_path, command, matrix):
    a = write("<a&b>.csv", matrix)
    assert run(command, a, "--plot", tmp_path / "p.svg").stdout == run(command, a).stdout
    picture = ElementTree.parse(tmp_path / "p.svg").getroot()
    marks = picture.findall("{*}path")[-2].get("d")
    places = [float(x) for pair in re.findall(r"M(\S+) ([\d.]+)", marks) for x in pair]
    assert all(0 <= x <= 1000 for x in places)
    assert len(places) == 4 or (command, matrix[0]) == ("svd", "0")
