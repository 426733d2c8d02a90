"""Seeded matrices of the kinds that break linear algebra, and their text."""

import os
import re
from decimal import Decimal

import gmpy2
from gmpy2 import mpq, mpz

from exact import Gaussian, identity, product

EFFORT = int(os.environ.get("SUNZI_EFFORT", "1"))
#: The first primes that elimination takes, and those of an earlier design.
UNLUCKY = [gmpy2.primorial(16384) // gmpy2.primorial(15800), mpz(32749 * 32719 * 32717)]
EVERY_SMALL_PRIME = gmpy2.primorial(2**15)


def ten(k):
    return mpq(10) ** k


def real_text(x):
    x = mpq(x)
    if not x:
        return "0"
    top, up = gmpy2.remove(x.numerator, 10)
    bottom, fives = gmpy2.remove(x.denominator, 5)
    twos = bottom.bit_scan1()
    down = max(twos, fives)
    top *= mpz(2) ** (down - twos) * mpz(5) ** (down - fives)
    return f"{top}e{up - down}" + (f"/{bottom >> twos}" if bottom >> twos > 1 else "")


def text(a):
    def entry(x):
        if not isinstance(x, Gaussian):
            return real_text(x)
        return f"{real_text(x.real)}{'+' if x.imag >= 0 else ''}{real_text(x.imag)}j"

    return "".join(",".join(map(entry, row)) + "\n" for row in a)


def parts_of(cell):
    match = re.fullmatch(r"(.*[^e])([+-].*)j", cell)
    return match.groups() if match else (cell, "0")


def fraction(cell):
    return mpq(cell.removeprefix("+")) if "/" in cell else mpq(*Decimal(cell).as_integer_ratio())


class Families:
    """Each public method makes a matrix of one kind."""

    def __init__(self, rng, digits, far, complex_):
        self._rng, self._digits, self._far, self._complex = rng, digits, far, complex_

    def _filled(self, rows, columns, real):
        def entry():
            kind = self._rng.randrange(4) if self._complex else 0
            return real() if kind == 0 else Gaussian(real() if kind > 1 else 0, real())

        return [[entry() for _ in range(columns)] for _ in range(rows)]

    def _scale(self):
        return ten(self._rng.choice([-self._far, self._far, self._rng.randint(-self._far, 9), 0]))

    def _tame(self, rows, columns):
        return self._rng.choice([self.plain, self.small_integers, self.sparse])(rows, columns)

    def _permuted(self, a):
        rows = self._rng.sample(range(len(a)), len(a))
        columns = self._rng.sample(range(len(a[0])), len(a[0]))
        if len(rows) == len(columns) and self._rng.random() < 0.5:
            columns = rows
        return [[a[i][j] for j in columns] for i in rows]

    def plain(self, rows, columns):
        unit = self._rng.choice([mpq(1, 1000), ten(-17), mpq(1, 2**53), ten(-80)])
        most = int(9 / unit)
        return self._filled(rows, columns, lambda: self._rng.randint(-most, most) * unit)

    def small_integers(self, rows, columns):
        return self._filled(rows, columns, lambda: mpq(self._rng.randint(-2, 2)))

    def sparse(self, rows, columns):
        a = self.plain(rows, columns)
        return [
            [x if i == j or self._rng.random() < 0.3 else mpq(0) for j, x in enumerate(row)]
            for i, row in enumerate(a)
        ]

    def scaled_lines(self, rows, columns):
        left, right = self._rng.choice([(1, 0), (0, 1), (1, 1)])
        across = [self._scale() ** right for _ in range(columns)]
        return [
            [x * own * y for x, y in zip(row, across, strict=True)]
            for row in self._tame(rows, columns)
            for own in [self._scale() ** left]
        ]

    def scaled_entries(self, rows, columns):
        a = self._tame(rows, columns)
        for _ in range(self._rng.randint(1, 3)):
            i, j = self._rng.randrange(rows), self._rng.randrange(columns)
            a[i][j] = (a[i][j] or 1) * self._scale()
        return a

    def graded(self, rows, columns):
        step = max(self._far // (rows + columns) // self._rng.choice([1, 3, 30]), 1)
        depth = self._rng.choice(
            [lambda i, j: i + j, lambda i, j: abs(i - j), lambda i, j: (i - j) ** 2, max]
        )
        a = self._tame(rows, columns)
        return [[x * ten(-step * depth(i, j)) for j, x in enumerate(r)] for i, r in enumerate(a)]

    def singular(self, rows, columns):
        inner = self._rng.randint(1, max(min(rows, columns) - 1, 1))
        return product(self._tame(rows, inner), self._tame(inner, columns))

    def nearly_singular(self, rows, columns):
        tiny = ten(-self._rng.choice([12, 20, 50, self._far]))
        pairs = zip(self.singular(rows, columns), self._tame(rows, columns), strict=True)
        return [[x + tiny * y for x, y in zip(*pair, strict=True)] for pair in pairs]

    def ties(self, rows, columns):
        """Each entry is a tie, 0 or near to a tie."""

        def tie():
            whole = self._rng.randrange(10 ** (self._digits - 1), 10**self._digits)
            hair = ten(-self._rng.choice([7, 40, self._far])) * self._rng.choice([0, 0, 1, -1])
            return (whole + mpq(1, 2) + hair) * ten(-self._digits) * self._rng.choice([1, -1, 0])

        return self._filled(rows, columns, tie)

    def unimodular(self, rows, columns):
        """Its inverse has integers, many of them 0 or ending in 5."""
        a = identity(max(rows, columns))
        for _ in range(2 * len(a) if len(a) > 1 else 0):
            i, j = self._rng.sample(range(len(a)), 2)
            factor = self._rng.choice([1, -1, 5, Gaussian(0, 1) if self._complex else 2])
            a[i] = [x + factor * y for x, y in zip(a[i], a[j], strict=True)]
        return [row[:columns] for row in a[:rows]]

    def triangular(self, rows, columns):
        a = self._rng.choice([self.scaled_entries, self.graded, self.ties])(rows, columns)
        band = self._rng.choice([1, columns])
        return self._permuted(
            [
                [(x or mpq(i == j)) * (i <= j <= i + band) for j, x in enumerate(row)]
                for i, row in enumerate(a)
            ]
        )

    def blocks(self, rows, columns):
        cut, link = self._rng.randint(0, rows), self._rng.choice([0, 1, ten(-self._far)])
        factor = {(True, False): link, (False, True): self._rng.choice([0, link])}
        return self._permuted(
            [
                [x * factor.get((i < cut, j < cut), 1) for j, x in enumerate(row)]
                for i, row in enumerate(self._tame(rows, columns))
            ]
        )

    def unlucky(self, rows, columns):
        """The primes divide a denominator, or minors that are not 0."""
        primes = EVERY_SMALL_PRIME if self._far > 1000 else self._rng.choice(UNLUCKY)
        a = self.singular(rows, columns)
        for _ in range(self._rng.randint(1, 2)):
            i, j = self._rng.randrange(rows), self._rng.randrange(columns)
            a[i][j] += self._rng.choice([mpq(primes), 1 / mpq(primes)])
        return a

    def denominators(self, rows, columns):
        most = 10 ** self._rng.choice([1, 5, 60])
        return self._filled(
            rows, columns, lambda: mpq(self._rng.randint(-most, most), self._rng.randint(1, most))
        )


KINDS = [name for name in vars(Families) if not name.startswith("_")]
