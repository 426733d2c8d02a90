"""Eigenvalues, singular values, their vectors and functions of matrices, on hostile input.

SUNZI_EFFORT multiplies the number of cases.
"""

import random
import subprocess
from decimal import Decimal

import gmpy2
import pytest
from gmpy2 import mpc, mpq
from hostile import EFFORT, Families, fraction, parts_of, ten, text

import exact
import spectral
from support import SUNZI

KINDS = ["multiple", "jordan", "clusters", "imaginary", "tied", "wild", "hermitian", "other"]


class Case:
    def __init__(self, folder, command, seed, complex_):
        self.folder, self.complex = folder, complex_
        self.rng = random.Random(f"{command} {seed} {complex_}")
        self.digits = self.rng.choice([1, 2, 3, 10, 30, 30, 77, 200])
        self.families = Families(self.rng, self.digits, 40, complex_)
        self.kind = KINDS[seed % len(KINDS)]
        self.n = self.rng.randint(1 if seed % 5 == 0 else 2, 6)

    def other(self, rows, columns):
        kinds = ["plain", "small_integers", "sparse", "graded", "singular", "nearly_singular"]
        kinds += ["scaled_entries", "triangular", "blocks", "unimodular", "ties"]
        return getattr(self.families, self.rng.choice(kinds))(rows, columns)

    def unitary(self, n):
        v = self.families.small_integers(n, 1)
        size = sum(exact.square(x) for (x,) in v) or 1
        outer = exact.product(v, exact.adjoint(v))
        return spectral.shifted([[x * (2 / mpq(size)) for x in row] for row in outer], 1)

    def core(self, kind, n, real=False):
        """Upper triangular, but for the rotations that hold a real matrix's pairs."""
        rng = self.rng
        few = (self.families.ties if kind == "tied" else self.families.small_integers)(1, 3)[0]
        few = [x.real for x in few] if real else few
        core = [[mpq(0)] * n for _ in range(n)]
        for i in range(n):
            core[i][i] = rng.choice(few)
            if kind == "clusters":
                core[i][i] += rng.randint(-2, 2) * ten(-rng.choice([5, 14, 20, 45, 90]))
            if kind == "jordan" and i > 0 and rng.random() < 0.6:
                core[i][i], core[i - 1][i] = core[i - 1][i - 1], ten(-rng.choice([0, 0, 30]))
        if kind == "jordan" and rng.random() < 0.3:
            core[-1][0] += ten(-rng.choice([10, 41, 100]))
        for i in range(1, n * (kind in ("imaginary", "tied") and not real), 2):
            core[i][i] = core[i - 1][i - 1] = core[i][i] * (rng.random() < 0.5)
            core[i][i - 1] = rng.choice(few)
            core[i - 1][i] = -core[i][i - 1] * rng.choice([1, 2])
        return core

    def hermitian(self, n):
        if self.rng.random() < 0.4:
            a = self.other(n, n)
            pairs = zip(a, exact.adjoint(a), strict=True)
            return [[x + y for x, y in zip(*pair, strict=True)] for pair in pairs]
        q = exact.product(self.unitary(n), self.unitary(n))
        core = self.core(self.rng.choice(["multiple", "clusters", "tied"]), n, real=True)
        return exact.product(q, core, exact.adjoint(q))

    def square(self):
        n, kind = self.n, self.kind
        if kind in ("other", "hermitian"):
            return self.other(n, n) if kind == "other" else self.hermitian(n)
        s = self.families.unimodular(n, n)
        if kind == "wild":
            kind = self.rng.choice(KINDS[:5])
            s = [[x * own for x in row] for row in s for own in [ten(self.rng.randint(-60, 60))]]
        return exact.product(s, self.core(kind, n), exact.power(s, -1))

    def run(self, command, *inputs, more=(), outputs=()):
        names = [self.folder / f"{k}.csv" for k in range(len(inputs))]
        for name, a in zip(names, inputs, strict=True):
            name.write_text(text(a))
        options = ["--digits", self.digits, "--delimiter", ",", "--no-header"]
        for name in outputs:
            options += [f"--{name}", self.folder / f"{name}.csv"]
        arguments = list(map(str, [SUNZI, command, *names, *more, *options]))
        self.done = subprocess.run(arguments, capture_output=True, text=True, timeout=120)

    def expect(self, matrix, status=0):
        assert self.done.returncode == status, self.done.stderr
        lines = [line.split(",") for line in self.done.stdout.splitlines()]
        wanted = [[spectral.rounded(z, self.digits) for z in row] for row in matrix]
        assert [[tuple(map(Decimal, parts_of(x))) for x in row] for row in lines] == wanted
        return any(y for row in wanted for _, y in row)

    def expect_values(self, found, status=0):
        is_complex = self.expect([[z] for z, count in found for _ in range(count)], status)
        assert ("j" in self.done.stdout) == is_complex
        assert status or not self.done.stderr

    def expect_rows(self, name, rows):
        lines = (self.folder / f"{name}.csv").read_text().splitlines()
        for line, row in zip(lines, rows, strict=True):
            for cell, z in zip(line.split(","), row, strict=True):
                for x, y in zip(parts_of(cell), (z.real, z.imag), strict=True):
                    assert abs(fraction(x) - y) * ten(self.digits) <= mpq(501, 1000)

    def check_eig(self, m, *inputs):
        found = spectral.in_order(spectral.roots(spectral.polynomial_of(m)), self.digits)
        self.run("eig", *inputs)
        self.expect_values(found)
        self.run("eig", *inputs, outputs=["vectors"])
        defective = spectral.is_defective(m)
        self.expect_values(found, int(defective))
        assert ("defective" in self.done.stderr) == defective
        if not defective:
            columns = [x for z, k in found for x in spectral.canonical_basis(m, found, z, k)]
            self.expect_rows("vectors", zip(*columns, strict=True))

    def eig(self):
        self.check_eig(a := self.square(), a)

    def pencil(self):
        c = self.other(self.n, self.n)
        if self.kind == "hermitian":
            a, b = self.square(), exact.product(c, exact.adjoint(c))
        else:
            a, b = exact.product(c, self.square()), c
        if m := exact.solve(b, a):
            return self.check_eig(m, a, b)
        self.run("eig", a, b)
        assert (self.done.returncode, "singular" in self.done.stderr) == (1, True)

    def roots(self):
        p = spectral.polynomial_of(self.square())
        self.run("roots", [[x * mpq(-3, 7)] for x in p])
        self.expect_values(spectral.in_order(spectral.roots(p), self.digits))

    def svd(self):
        rows, columns = self.n, self.rng.randint(1, 6)
        a = self.other(rows, columns)
        if self.kind in ("multiple", "clusters", "tied", "hermitian"):
            core = self.core(self.kind, 6, real=True)
            core = [row[:columns] for row in core[:rows]]
            a = exact.product(self.unitary(rows), core, self.unitary(columns))
        gram, other = exact.product(exact.adjoint(a), a), exact.product(a, exact.adjoint(a))
        found = sorted(spectral.roots(spectral.polynomial_of(gram)), key=lambda x: -x[0].real)
        thin = min(rows, columns)
        v = [x for z, k in found for x in spectral.canonical_basis(gram, found, z, k)][:thin]
        values = [gmpy2.sqrt(z) for z, k in found for _ in range(k)][:thin]
        pairs = [(s, x) for s, x in zip(values, v, strict=True) if s != 0]
        u = [[exact.dot(row, x) / s for row in spectral.floats(a)] for s, x in pairs]
        if len(u) < thin:
            left = spectral.roots(spectral.polynomial_of(other))
            u += spectral.canonical_basis(other, left, 0, thin - len(u))
        for outputs in [[], ["u", "vh"]]:
            self.run("svd", a, outputs=outputs)
            self.expect_values([(s, 1) for s in values])
        self.expect_rows("u", zip(*u, strict=True))
        self.expect_rows("vh", [[y.conjugate() for y in x] for x in v])
        self.run("norm", a)
        self.expect([values[:1]])
        self.run("cond", a)
        self.expect([[values[0] / values[-1]]] if values[-1] != 0 else [], int(values[-1] == 0))

    def check_function(self, command, taylor, exponent=None, more=()):
        """The exponent is that of z in the function near 0, if it is singular there."""
        self.n = min(self.n, 4)
        a = self.square()
        found = spectral.roots(spectral.polynomial_of(a))
        if exponent is None and any(abs(z) > 1000 for z, _ in found):
            return
        self.run(command, a, more=more)
        ranks = [len(exact.rref(exact.power(a, k))[1]) for k in range(len(a) + 1)]
        index = ranks.index(ranks[-1])
        if exponent is not None and index > max(gmpy2.ceil(exponent), 0):
            return self.expect([], 1)
        self.expect(spectral.function_of(a, found, taylor))

    def check_power(self, command, p, more=()):
        def taylor(z, k):
            factor = gmpy2.mpfr(1)
            for j in range(k):
                factor *= (p - j) / (j + 1)
            return factor * gmpy2.exp(gmpy2.log(z) * (p - k)) if z != 0 else mpc(0)

        self.check_function(command, taylor, p, more)

    def sqrtm(self):
        self.check_power("sqrtm", mpq(1, 2))

    def power(self):
        p = self.rng.choice([mpq(1, 3), mpq(-1, 2), mpq(3, 2), mpq(-2, 7), mpq(11, 5)])
        self.check_power("power", p, [p])

    def logm(self):
        self.check_function("logm", lambda z, k: -((-z) ** -k) / k if k else gmpy2.log(z), 0)

    def check_wave(self, command, quarters):
        def taylor(z, k):
            return gmpy2.sin(z + (k + quarters) * gmpy2.const_pi() / 2) / gmpy2.fac(k)

        self.check_function(command, taylor)

    def sinm(self):
        self.check_wave("sinm", 0)

    def cosm(self):
        self.check_wave("cosm", 1)


@pytest.mark.parametrize("batch", range(EFFORT))
@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize(
    "command", ["eig", "pencil", "svd", "roots", "sqrtm", "power", "logm", "sinm", "cosm"]
)
def test_every_value_and_vector_is_right(tmp_path, command, complex_, batch):
    count = len(KINDS) * (3 if command == "eig" else 1)
    for seed in range(batch * count, (batch + 1) * count):
        print("seed", seed)
        with spectral.precise():
            getattr(Case(tmp_path, command, seed, complex_), command)()
