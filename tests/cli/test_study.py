"""sunzi study, against Python's own primes and fractions, and the documented clock counts."""

import csv
import json
import math
import random
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from support import ROOT, run

PRIMES = [n for n in range(2, 1 << 14) if all(n % d for d in range(2, math.isqrt(n) + 1))]
REZ9_F = 121 * 125 * 169 * 243 * 256 * 289 * 343
SVG = "{http://www.w3.org/2000/svg}"
LENGTHS = [1, 4, 6]
TRIALS = 32


class Study:
    def __init__(self, folder, *args):
        self.folder = folder
        self.text = run("study", *args, "-o", folder).stdout

    def __getitem__(self, name):
        with (self.folder / f"{name}.csv").open() as file:
            return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    return Study(tmp_path_factory.mktemp("tables") / "new" / "folder", "tables")


@pytest.fixture(scope="module")
def clocks(tmp_path_factory):
    return Study(tmp_path_factory.mktemp("clocks"), "clocks", "--widest", 6)


@pytest.fixture(scope="module")
def accuracy(tmp_path_factory):
    return Study(tmp_path_factory.mktemp("accuracy"), "accuracy", "--length", 6, "--seed", 7)


def natural(q):
    """p, log2 M and P."""
    primes = [m for m in PRIMES if m < 1 << q]
    return len(primes), math.log2(math.prod(primes)), primes[-1]


def test_tables_follow_from_the_primes(tables):
    expected = {"table-2": [], "table-3": [], "table-5": []}
    for q in range(4, 15):
        p, n, largest = natural(q)
        log = math.log2(p)
        expected["table-3"].append(f"{q} {p} {math.ceil(n / q)} {n:.2f} {largest}")
        if q >= 6:
            expected["table-5"].append(
                f"{q} {p} {n:.0f} {log:.5f} {n / log:.2f} {log / q:.4f} {n / q:.2f} {2 * n / q:.0f}"
            )
        if q >= 8:
            expected["table-2"].append(f"{q} {p} {n * math.log10(2):.0f} {n:.0f} {p / n:.2f}")
    for name, rows in expected.items():
        assert [" ".join(row.values()) for row in tables[name]] == rows


def test_equations_and_graphs(tables):
    for q, row in zip(range(4, 15), tables["equations"], strict=True):
        p, n, largest = natural(q)
        assert row["Q"] == str(largest.bit_length())
        assert row["error of 1b, %"] == f"{100 - 100 * p * math.log2(p) / n:.1f}"
        assert row["E_R, %"] == f"{100 * n / (p * q):.1f}"
    for p, row in zip(range(1, 33), tables["graphs-1-2"], strict=True):
        n = math.log2(math.prod(PRIMES[:p]))
        assert row["n_e"] == f"{n:.2f}"
        assert row["binary digits"] == str(math.ceil(n / PRIMES[p - 1].bit_length()))
    for q, row in zip(range(6, 15), tables["graph-3"], strict=True):
        p, _, largest = natural(q)
        assert row["log(p)/log(P)"] == f"{math.log(p, largest):.4f}"


def test_differences_from_the_paper(tables):
    assert {"table": "Table 3", "cells": "55", "matching": "55"} in tables["agreement"]
    found = [tuple(row.values()) for row in tables["differences"]]
    assert ("Table 2", "14", "n_e", "23451", "23452", "n_e rounded up") in found
    assert ("Table 5", "6", "n_e", "77", "89", "n_e of powers:6, rounded down") in found
    dense = []
    for m in range(512, 1, -1):
        if len(dense) < 18 and all(math.gcd(m, other) == 1 for other in dense):
            dense.append(m)
    efficiency = 100 * math.log2(math.prod(dense)) / (18 * 9)
    reading = f"other moduli: 18 coprime ones from 512 down give {efficiency:.1f}"
    assert ("text", "9", "E_R of rez9, %", "93.5", "over 95", reading) in found
    for row in tables["agreement"]:
        listed = sum(place == row["table"] for place, *_ in found)
        assert listed == int(row["cells"]) - int(row["matching"])


def counts(clocks, source):
    rows = clocks["operations"]
    return {row["method"]: int(row["Q=6"]) for row in rows if row["source"] == source}


def test_clocks_are_those_of_the_instruction_set(clocks):
    assert clocks["formats"][0]["format"] == "natural:6/8"
    p, n, _ = natural(6)
    measured = counts(clocks, "residues, measured")
    expected = {"add": 1, "sub": 1, "mul": 1, "fmul": p + 3, "cmp": p + 1}
    expected |= {"ini": 2 + 3 * 9, "inf": 2 + 2 * 9 + 1 + 8 + 1, "outi": p + 4, "outf": p + 4}
    assert {name: measured[name] for name in expected} == expected
    routines = json.loads(
        run("rpu", "clocks", "--routines", "--json", "--format", "natural:6/8").stdout
    )
    for name in ("idiv", "fdiv"):
        worst = routines[name]["worst"]
        assert measured[f"{name}, worst found"] == worst
        assert clocks["division"][0][f"{name}/(p log2(p))"] == f"{worst / (p * math.log2(p)):.1f}"
    modelled = counts(clocks, "binary, model")
    assert modelled["2n/Q"] == round(2 * n / 6)
    assert modelled["standard, M^3 2n/Q"] == round(16**3 * 2 * n / 6)


def waits(size):
    """A word takes a status read, then a write or a read. A run takes three of each."""
    return size**2 * 3 * (2 * (2 + 3) + (2 + 2)) + 2 * (3 * 3 + 3 * 2)


def product_clocks(size, delayed, converted, steps=1):
    """In natural:6/8. A loop of k rounds costs 2k, with its `set`."""
    entry = (size + 3) + 20 if delayed else 3 + size * (6 + 21 + 3 + 2)
    product = 3 + size * (1 + size * (entry + 3 + 2) + 1 + 2)
    return steps * product + converted * (2 + size**2 * (2 * (30 + 4) + 3 + 22 + 3))


def test_matrix_products_and_where_they_pull_ahead(clocks):
    sizes = {row["method"]: row for row in clocks["matrix-sizes"]}
    for size in (2, 4, 8, 16, 32):
        for name, delayed in (("delayed", True), ("normalise each", False)):
            for suffix, converted in (("", False), (", converted", True)):
                found = int(sizes[name + suffix][f"M={size}"])
                assert found == product_clocks(size, delayed, converted)
        found = int(sizes["delayed, converted, with waits"][f"M={size}"])
        assert found == product_clocks(size, True, True) + waits(size)
    _, n, _ = natural(6)
    assert len(clocks["crossings"]) == 12
    for row in clocks["crossings"]:
        power = math.log2(7) if "Strassen" in row["binary model"] else 3
        bits = n - math.log2(math.prod(PRIMES[:8])) if "same word" in row["binary model"] else n
        how = row["residues"] == "delayed", row["converted"] != "no"
        cost = {
            m: product_clocks(m, *how) + ("waits" in row["converted"]) * waits(m)
            for m in range(1, 17)
        }
        ahead = (m for m in cost if cost[m] < m**power * 2 * bits / 6)
        assert row["Q=6"] == str(next(ahead, ">16"))


def test_iterated_products_convert_once(clocks):
    found = {row["figure"]: row["Q=6"] for row in clocks["iterated"]}
    cost = {m: product_clocks(m, True, True, steps=16) + waits(m) for m in range(1, 17)}
    assert found["16 x 16, clocks"] == str(cost[16])
    multiply = 2 * natural(6)[1] / 6
    ahead = next(m for m in cost if cost[m] < 16 * m**3 * multiply)
    assert found["least M ahead of the standard model"] == str(ahead)


def test_fraction_only_formats(clocks):
    found = {row["figure"]: row["Q=6"] for row in clocks["fraction-only"]}
    f = max(f for f in range(18) if 64 * math.prod(PRIMES[:f]) ** 2 <= math.prod(PRIMES[:18]))
    multiply = 2 * math.log2(math.prod(PRIMES[:f])) / 6
    assert found["format"] == f"natural:6/{f}"
    assert (found["fmul clocks"], found["model: multiply, 2w/Q"]) == ("21", f"{multiply:.0f}")
    ahead = next(m for m in range(1, 17) if product_clocks(m, True, False) < m**3 * multiply)
    assert found["least M ahead, delayed"] == str(ahead)


def test_exact_denominators(accuracy):
    rows = {row["format"]: row for row in accuracy["denominators"]}
    ranges = {"rez9": REZ9_F, "natural:8/14": math.prod(PRIMES[:14]), "binary fixed point": 2**54}
    for name, scale in ranges.items():
        for last in (20, 100, 1000):
            assert int(rows[name][f"n <= {last}"]) == sum(
                scale % n == 0 for n in range(2, last + 1)
            )
    assert int(rows["rez9"]["denominators"]) == 3 * 4 * 3 * 6 * 9 * 3 * 4 - 1
    assert int(rows["natural:8/14"]["denominators"]) == 2**14 - 1


class Data(random.Random):
    """The study's data, from Python's Mersenne Twister with the seeding of std::mt19937."""

    def __init__(self, seed):
        state = [seed]
        for i in range(1, 624):
            state.append((1812433253 * (state[-1] ^ state[-1] >> 30) + i) % 2**32)
        self.setstate((3, (*state, 624), None))

    def below(self, limit):
        x = 0
        for _ in range(0, limit.bit_length() + 32, 32):
            x = x << 32 | self.getrandbits(32)
        return x % limit

    def fraction(self, denominator=2 ** (162 + 32)):
        return Fraction(self.below(2 * denominator + 1) - denominator, denominator)


def fixed(scale):
    return lambda x: Fraction(round(x * scale), scale)


def floating(bits):
    def store(x):
        scale = Fraction(2**bits)
        while x and not 2 ** (bits - 1) <= abs(x) * scale < 2**bits:
            scale = scale * 2 if abs(x) * scale < 2**bits else scale / 2
        return round(x * scale) / scale

    return store


def dot(store, once, pairs):
    total = 0
    for a, b in pairs:
        total += a * b
        total = total if once else store(total)
    return store(total)


def residue_dot(store, once, pairs):
    return store(sum(a * b for a, b in pairs)) if once else sum(store(a * b) for a, b in pairs)


def sums(store, total, data):
    pairs = [(store(a), store(b)) for a, b in zip(data[::2], data[1::2], strict=True)]
    return [total(pairs[:length]) for length in LENGTHS]


def rotations(store, total, data):
    c, s, x, y = map(store, data)
    found = []
    for _ in range(LENGTHS[-1]):
        x, y = total([(c, x), (-s, y)]), total([(s, x), (c, y)])
        found.append(x)
    return [found[length - 1] for length in LENGTHS]


def turn(t, data):
    return [(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t), data.fraction(), data.fraction()]


CONTENDERS = {
    "residues once": (fixed(REZ9_F), residue_dot),
    "residues each": (fixed(REZ9_F), residue_dot),
    "fixed once": (fixed(2**54), dot),
    "fixed each": (fixed(2**54), dot),
    "float once": (floating(54), dot),
    "float each": (floating(54), dot),
    "wide fixed each": (fixed(2 ** (162 - 44)), dot),
    "wide float each": (floating(162 - 15), dot),
}
EXPERIMENTS = {
    "sum-rounding": (sums, lambda data: [data.fraction() for _ in range(12)]),
    "sum-reals": (sums, lambda data: [data.fraction() for _ in range(12)]),
    "sum-ratios": (sums, lambda data: [data.fraction(data.below(20) + 1) for _ in range(12)]),
    "sum-samples": (sums, lambda data: [data.fraction(2**15) for _ in range(12)]),
    "rotation-reals": (rotations, lambda data: turn(data.fraction(), data)),
    "rotation-ratios": (rotations, lambda data: turn(Fraction(1, 2), data)),
}


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_errors_are_those_of_exact_fractions(accuracy, experiment):
    work, draw = EXPERIMENTS[experiment]
    source = Data(7)
    trials = [draw(source) for _ in range(TRIALS)]
    for name, (store, method) in CONTENDERS.items():

        def total(pairs, store=store, method=method, name=name):
            return method(store, name.endswith("once"), pairs)

        errors = []
        for data in trials:
            operands = list(map(store, data)) if experiment == "sum-rounding" else data
            exact = work(Fraction, lambda pairs: sum(a * b for a, b in pairs), operands)
            found = work(store, total, data)
            errors.append([float(x - y) ** 2 for x, y in zip(found, exact, strict=True)])
        for row, squares in zip(accuracy[experiment], zip(*errors, strict=True), strict=True):
            mean = sum(squares) / TRIALS
            assert row[name] == (f"{-math.log2(mean) / 2:.1f}" if mean else "exact"), (name, row)


@pytest.mark.parametrize("name", ["tables", "clocks", "accuracy"])
def test_what_is_printed_is_written_and_plots_are_labelled(request, name):
    study = request.getfixturevalue(name)
    printed = {"".join(line.split()) for line in study.text.splitlines()}
    for file in study.folder.glob("*.csv"):
        for row in study[file.stem]:
            assert "".join("".join(row.values()).split()) in printed
    plots = list(study.folder.glob("*.svg"))
    assert len(plots) >= 2
    for file in plots:
        svg = ElementTree.parse(file)
        lines = [line.get("points").split() for line in svg.iter(f"{SVG}polyline")]
        words = [text.text for text in svg.iter(f"{SVG}text") if any(map(str.isalpha, text.text))]
        assert len(words) == 3 + len(lines) // 2  # the title, two axes, and the legend
        for point in (point for line in lines[::2] for point in line):
            x, y = map(float, point.split(","))
            assert 80 <= x <= 730 and 45 <= y <= 385


def test_graphs_in_the_manual_are_current(tables):
    for name in ("graph-1.svg", "graph-2.svg", "graph-3.svg"):
        assert (tables.folder / name).read_text() == (ROOT / "docs" / "study" / name).read_text()


def test_own_moduli_stay_one_cell(tmp_path):
    name = "16,9,25,49,121,169,17/2"
    study = Study(tmp_path, "accuracy", "--format", name, "--length", 1)
    assert list(study["denominators"][0].values())[:4] == [name, "7", "3", "14"]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "subcommand"),
        (["speed"], 2, "subcommand"),
        (["tables", "--seed", "1"], 2, "--seed"),
        (["tables", "-o", ""], 2, "-o must name a folder"),
        (["clocks", "--widest", "15"], 2, "from 6 to 14"),
        (["accuracy", "--length", "0"], 2, "from 1 to"),
        (["accuracy", "--format", "natural:8"], 1, "no fractional digits"),
        (["accuracy", "--format", "6,9/1"], 1, "6"),
        (["accuracy", "--format", "7,9,11,13/2"], 1, "7,9,11,13/2"),
    ],
)
def test_bad_input(arguments, status, message):
    assert message in run("study", *arguments, status=status).stderr


def test_a_failed_write_replaces_nothing(tmp_path):
    (tmp_path / "table-2.csv").write_text("mine")
    (tmp_path / "graph-3.svg").mkdir()
    assert "graph-3.svg" in run("study", "tables", "-o", tmp_path, status=1).stderr
    assert "cannot make" in run("study", "clocks", "-o", tmp_path / "table-2.csv", status=1).stderr
    assert {file.name for file in tmp_path.iterdir()} == {"table-2.csv", "graph-3.svg"}
    assert (tmp_path / "table-2.csv").read_text() == "mine"
