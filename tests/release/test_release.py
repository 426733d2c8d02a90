"""What a release stored must open whole. Each folder holds the files that its commit wrote.

The matrices are `matmul a.csv b.csv`, with and without --exact, and the image is that of
examples/rpu/dot.s. Never write them again with later code.
"""

import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sunzi

from support import parse, rounded, run

HERE = Path(__file__).parent
A = [
    [Fraction(1, 3), Fraction("-2.5e-40"), 0],
    [Fraction("123456789012345678901234567890123456789.5"), 7 * 10**300, Fraction(3, 2**71)],
]
PRODUCT = [[x, y, -z] for x, y, z in A]
TEXTS = ["csv", "tsv", "txt", "mtx", "json"]
EXPECTED = {
    **{f"exact.{kind}": PRODUCT for kind in TEXTS},
    **{f"rounded.{kind}": rounded(PRODUCT, 30) for kind in TEXTS},
    "rounded.npy": [[Fraction(float(x)) for x in row] for row in PRODUCT],
}


@pytest.fixture(params=["ef9f3a6"])
def release(request):
    return HERE / request.param


@pytest.mark.parametrize("name", EXPECTED)
def test_result_files_open(release, name):
    assert sunzi.read_matrix(release / name).to_fractions() == EXPECTED[name]
    restored = parse(run("matmul", release / name, HERE / "b.csv", "--exact").stdout)
    assert restored == [[x, y, -z] for x, y, z in EXPECTED[name]]


# Fractions in Matrix Market now have a banner that other readers refuse.
@pytest.mark.parametrize("name", [name for name in EXPECTED if name != "exact.mtx"])
def test_the_same_job_writes_the_same_bytes(release, tmp_path, name):
    options = ["--exact"] if name.startswith("exact") else []
    run("matmul", HERE / "a.csv", HERE / "b.csv", *options, "-o", tmp_path / name)
    assert (tmp_path / name).read_bytes() == (release / name).read_bytes()


def test_an_empty_result_keeps_its_shape(release):
    assert sunzi.read_matrix(release / "empty.mtx").shape == (0, 3)


def test_an_image_runs(release):
    assert run("rpu", "run", release / "dot.img", 2, "1/3", 2, 3, 4).stdout == "9\n"


def test_pickles_load(release):
    values = pickle.loads((release / "values.pickle").read_bytes())
    form = sunzi.Format.bits(16, 128)
    assert values["Format"] == form
    assert values["Rational"] == Fraction(-7, 15)
    assert values["Integer"] == sunzi.Integer("rez9", -(10**30))
    assert values["Fixed"] == sunzi.Fixed(form, "1/3")
    assert values["RationalMatrix"].to_fractions() == A
    assert [values["vector"].to_fractions()] == rounded(
        [[Fraction(-1, 150), Fraction(17, 150)]], 25
    )
    assert values["vector"].digits == 25
    assert values["Matrix"].to_fractions() == [[Fraction(1, 3), -2], [Fraction(1, 2), 7]]
    assert values["Matrix"].format == form
    assert sunzi.rpu.Simulator(values["Program"]).run([1, 6, 7]).outputs[0] == 42
