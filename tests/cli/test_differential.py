"""Every proven command against exact fractions, or Arb's balls, on hostile input.

SUNZI_EFFORT=25 runs over 10,000 cases.
"""

import random
import subprocess
from decimal import Decimal

import flint
import pytest
from gmpy2 import mpq
from hostile import EFFORT, KINDS, Families, fraction, parts_of, ten, text

import exact
from support import SUNZI

RATIONAL = ["solve", "inv", "det", "lstsq", "pinv", "rref", "nullspace", "charpoly", "power"]
COMMANDS = [*RATIONAL, "lu", "ldl", "rank", "cholesky", "qr", "expm"]


class Case:
    def __init__(self, folder, command, seed, complex_):
        self.folder, self.command, self.complex = folder, command, complex_
        self.rng = rng = random.Random(f"{command} {seed} {complex_}")
        self.digits = rng.choice([1, 2, 3, 10, 30, 30, 77, 400])
        self.far = 30000 if rng.random() < 0.12 else 300
        self.exactly = command in [*RATIONAL, "lu", "ldl"] and self.far < 1000 and seed % 7 == 3
        self.families = Families(rng, self.digits, self.far, complex_)
        self.kind = KINDS[seed % len(KINDS)]
        slow = command in ("charpoly", "expm") or self.kind in ("graded", "unlucky") or complex_
        self.most = 3 if self.far > 1000 else 6 if slow else rng.choice([4, 8, 8, 20])
        if self.far > 1000 and command in ("solve", "inv", "det", "rank", "cholesky", "lu"):
            self.most = 4

    def matrix(self, rows, columns, kind=None):
        return getattr(self.families, kind or self.kind)(rows, columns)

    def size(self):
        return self.rng.randint(1, self.most)

    def square(self):
        n = self.size()
        return self.matrix(n, n)

    def sides(self, a):
        """Often those of a solution with ties and zeros."""
        count = self.rng.randint(1, 3)
        if self.rng.random() < 0.5:
            return exact.product(a, self.matrix(len(a[0]), count, "ties"))
        return self.matrix(len(a), count, self.rng.choice([self.kind, "plain", "sparse"]))

    def hermitian(self, definite):
        a = self.square()
        how = self.rng.random()
        if how < 0.4:
            a = [[x if j <= i else mpq(0) for j, x in enumerate(row)] for i, row in enumerate(a)]
        if how < (0.8 if definite else 0.25):
            return exact.product(a, exact.adjoint(a))
        for i, row in enumerate(a):
            row[i] = mpq(row[i].real) * (definite or self.rng.random() < 0.5)
            row[i + 1 :] = [a[j][i].conjugate() for j in range(i + 1, len(a))]
        return a

    def run(self, *inputs, more=(), outputs=()):
        names = [self.folder / f"{k}.csv" for k in range(len(inputs))]
        for name, a in zip(names, inputs, strict=True):
            name.write_text(text(a))
        options = ["--exact"] if self.exactly else ["--digits", self.digits]
        for letter in outputs:
            options += [f"--{letter}", self.folder / f"{letter}.csv"]
        arguments = [
            SUNZI,
            self.command,
            *names,
            *more,
            *options,
            "--delimiter",
            ",",
            "--no-header",
        ]
        self.done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True)

    def expect(self, matrix, letter=None, note=""):
        assert (self.done.returncode, self.done.stderr) == (0, note)
        output = (self.folder / f"{letter}.csv").read_text() if letter else self.done.stdout
        found = [[parts_of(cell) for cell in line.split(",")] for line in output.splitlines()]
        matrix = [row for row in matrix if row]
        if self.exactly:
            values = [[tuple(map(fraction, x)) for x in row] for row in found]
            assert values == [[(x.real, x.imag) for x in row] for row in matrix]
        else:
            values = [[tuple(map(Decimal, x)) for x in row] for row in found]
            assert values == [[exact.rounded_parts(x, self.digits) for x in row] for row in matrix]

    def expect_unless_singular(self, a, x):
        if x is not None:
            return self.expect(x)
        assert self.done.returncode == 1
        assert f"singular: it has rank {len(exact.rref(a)[1])} " in self.done.stderr

    def solve(self):
        a = self.square()
        b = self.sides(a)
        self.run(a, b)
        self.expect_unless_singular(a, exact.solve(a, b))

    def inv(self):
        a = self.square()
        if self.kind == "ties":
            a = exact.power(a, -1) or a
        self.run(a)
        self.expect_unless_singular(a, exact.power(a, -1))

    def det(self):
        a = self.square()
        if self.kind == "unimodular":
            a[0] = [x * self.matrix(1, 1, "ties")[0][0] for x in a[0][:1]] * len(a)
        self.run(a)
        self.expect([[exact.det(a)]])

    def rank(self):
        self.run(a := self.matrix(self.size(), self.size()))
        assert (self.done.stdout, self.done.stderr) == (f"{len(exact.rref(a)[1])}\n", "")

    def lstsq(self):
        a = self.matrix(min(self.size(), 8), min(self.size(), 8))
        b = self.sides(a)
        self.run(a, b)
        self.expect(exact.product(exact.pinv(a), b))

    def pinv(self):
        self.run(a := self.matrix(min(self.size(), 8), min(self.size(), 8)))
        self.expect(exact.pinv(a))

    def rref(self):
        self.run(a := self.matrix(self.size(), self.size()))
        self.expect(exact.rref(a)[0])

    def nullspace(self):
        self.run(a := self.matrix(self.size(), self.size()))
        basis = exact.nullspace(a)
        empty = "sunzi: the columns are independent, so the basis is empty\n"
        self.expect(basis, note="" if basis[0] else empty)

    def charpoly(self):
        self.run(a := self.square())
        self.expect(exact.charpoly(a))

    def power(self):
        self.most = min(self.most, 6)
        a = self.square()
        k = self.rng.randint(-2, 4) if self.far > 1000 else self.rng.randint(-6, 14)
        self.run(a, more=[k])
        self.expect_unless_singular(a, exact.power(a, k))

    def lu(self):
        self.run(a := self.matrix(self.size(), self.size()), outputs="pl")
        for factor, letter in zip(exact.lu(a), ["p", "l", None], strict=True):
            self.expect(factor, letter)

    def ldl(self):
        self.run(a := self.hermitian(False), outputs="pl")
        *factors, inertia = exact.ldl(a)
        note = "sunzi: inertia: {} positive, {} negative, {} zero\n".format(*inertia)
        for factor, letter in zip(factors, ["p", "l", None], strict=True):
            self.expect(factor, letter, note)

    def cholesky(self):
        self.run(a := self.hermitian(True))
        lower = exact.cholesky(a)
        if isinstance(lower, list):
            return self.expect(lower)
        verdict = f"pivot {lower[0] + 1} is not positive, but {'zero' if lower[1] else 'negative'}"
        assert self.done.returncode == 1
        assert verdict in self.done.stderr

    def qr(self):
        a = self.matrix(min(self.size(), 8), min(self.size(), 8))
        q, r = exact.qr(a)
        self.run(a, outputs="q")
        self.expect(q, "q")
        self.expect(r)
        self.run(a)
        self.expect(r)

    def expm(self):
        """Of D·A·D⁻¹, where A has no large entry and D may have any."""
        a = [[x if exact.square(x) < 1e6 else 1 / x for x in row] for row in self.square()]
        if self.rng.random() < 0.3:
            for i, row in enumerate(a):
                row[i] -= self.rng.choice([0, 300, 2000])
        far = self.far * (self.rng.random() < 0.4)
        scale = [ten(self.rng.randint(-far, far)) for _ in a]

        def similar(m):
            return [[x * (scale[i] / scale[j]) for j, x in enumerate(r)] for i, r in enumerate(m)]

        self.run(similar(a))
        self.expect(similar(exponential(a, self.digits, 60 * self.far)))


def exponential(a, digits, most_bits):
    """Fractions that round as its entries do. One that Arb cannot tell from 0 or a tie is that."""

    def ends(x):
        middle, radius = (mpq(int(m)) * mpq(2) ** int(e) for m, e in map(flint.arb.man_exp, x))
        return middle - radius, middle + radius

    def settled(x, last):
        low, high = ends((x.mid(), x.rad().mid()))
        below, above = (mpq(*exact.decimal_of(y, digits).as_integer_ratio()) for y in (low, high))
        if below == above or not last:
            return below if below == above else None
        return mpq(0) if low <= 0 <= high else (below + above) / 2

    def ball(x):
        return flint.arb(flint.fmpq(int(x.numerator), int(x.denominator)))

    bits = 4 * digits + 100
    while True:
        with flint.ctx.workprec(bits):
            e = flint.acb_mat([[flint.acb(ball(x.real), ball(x.imag)) for x in r] for r in a]).exp()
            last = bits > most_bits + 20000
            parts = [
                [(settled(x.real, last), settled(x.imag, last)) for x in r] for r in e.tolist()
            ]
        if all(None not in x for row in parts for x in row):
            return [[exact.Gaussian(*x) for x in row] for row in parts]
        bits *= 3


@pytest.mark.parametrize("batch", range(EFFORT))
@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize("command", COMMANDS)
def test_every_entry_is_correctly_rounded(tmp_path, command, complex_, batch):
    count = len(KINDS) * (1 if complex_ else 2)
    for seed in range(batch * count, (batch + 1) * count):
        print("seed", seed)
        getattr(Case(tmp_path, command, seed, complex_), command)()
