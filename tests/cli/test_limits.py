"""Small cases at extreme scales with known answers, and each stated limit from both sides."""

import json
from decimal import Decimal
from pathlib import Path

import mpmath
import pytest
from hostile import parts_of

from support import BUILD, run

CASES = [
    json.loads(line)
    for name in ("extremes", "spectra")
    for line in (Path(__file__).parent / f"{name}.jsonl").read_text().splitlines()
]


def numbers(rows):
    return [[tuple(map(Decimal, parts_of(cell))) for cell in row] for row in rows]


@pytest.mark.parametrize("case", CASES)
def test_known_answers(case, write, tmp_path):
    for name, text in case["files"].items():
        write(name, text)
    done = run(*case["arguments"], cwd=tmp_path)
    assert numbers(line.split(",") for line in done.stdout.split()) == numbers(case["expected"])
    assert done.stderr == ""


@pytest.mark.parametrize(
    ("command", "value"),
    [
        (["inv"], lambda: mpmath.mpf(3) / 7),
        (["det"], lambda: mpmath.mpf(7) / 3),
        (["cholesky"], lambda: mpmath.sqrt(mpmath.mpf(7) / 3)),
        (["expm"], lambda: mpmath.exp(mpmath.mpf(7) / 3)),
        (["power", 100_000], lambda: (mpmath.mpf(7) / 3) ** 100_000),
        (["sqrtm"], lambda: mpmath.sqrt(mpmath.mpf(7) / 3)),
        (["sinm"], lambda: mpmath.sin(mpmath.mpf(7) / 3)),
    ],
)
def test_the_most_digits(command, value):
    name, *more = command
    found = run(name, "-", *more, "--digits", 10_000, input="7/3,0\n0,1\n").stdout
    with mpmath.workdps(10_050):
        assert Decimal(found.split()[0].split(",")[0]) == Decimal(mpmath.nstr(value(), 10_000))
    run(name, "-", *more, "--digits", 10_001, input="1\n", status=2)


def test_the_most_digits_of_spectra():
    with mpmath.workdps(10_050):
        golden = Decimal(mpmath.nstr(+mpmath.phi, 10_000))
    for name, line in [("eig", 1), ("svd", 0)]:
        assert (
            Decimal(run(name, "-", "--digits", 10_000, input="1,1\n1,0\n").stdout.split()[line])
            == golden
        )


def test_exponents_of_results():
    for sign in ("+", "-"):
        base = f"1e{sign}1000\n"
        assert run("power", "-", 10**14 - 1, input=base).stdout == f"1e{sign}{10**17 - 1000}\n"
        assert "beyond ±1e+17" in run("power", "-", 10**14 + 1, input=base, status=1).stderr
    assert run("calc", "10^(10^17 - 1)").stdout == f"1e+{10**17 - 1}\n"
    assert "overflow" in run("calc", "10^(10^17 + 1)", status=1).stderr


def test_the_exponent_of_a_power():
    assert run("power", "-", 2**63 - 1, input="1,1\n0,1\n").stdout == f"1,{2**63 - 1}\n0,1\n"
    assert run("power", "-", "1e10", input="1,1\n0,1\n").stdout == f"1,{10**10}\n0,1\n"
    assert "63 bits" in run("power", "-", 2**63, input="1\n", status=2).stderr


@pytest.mark.skipif("sanitize" in BUILD.name, reason="ten thousand squarings")
def test_the_size_of_an_exponential():
    found = run("expm", "-", "--digits", 20, input="0,1e2999\n-1e2999,0\n").stdout.split(",")[0]
    with mpmath.workdps(3100):
        assert Decimal(found) == Decimal(mpmath.nstr(mpmath.cos(mpmath.mpf(10) ** 2999), 20))
    assert "1e3000" in run("expm", "-", input="0,1e3002\n-1e3002,0\n", status=1).stderr


def test_the_precision_of_calc():
    assert run("calc", "(sqrt(2) + 1e-75000) - sqrt(2)").stdout == "1e-75000\n"
    assert "262144 bits" in run("calc", "sin(1e80000)", status=1).stderr


def test_cancellation_past_the_widest_ball_is_exact():
    a = "1,1\n1,1." + "0" * 399_999 + "1\n"
    assert run("det", "-", input=a).stdout == "1e-400000\n"
    assert run("cholesky", "-", input=a).stdout == "1,0\n1,1e-200000\n"


def test_too_little_memory_is_refused():
    a = "".join(",".join(f"1/{i + j + 1}" for j in range(150)) + "\n" for i in range(150))
    for name in ("expm", "eig"):
        done = run(name, "-", "--digits", 10_000, "--memory", "60M", input=a, status=1)
        assert "memory" in done.stderr
