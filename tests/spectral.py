"""The oracle of spectra: the roots of the exact characteristic polynomial, found by Arb, and what
the textbook makes of them at a precision far beyond any that matters."""

import functools
from decimal import Decimal

import flint
import gmpy2
from gmpy2 import mpc, mpfr, mpq

import exact

BITS = 16000
#: A part this far below the largest number, or this near to a tie, is taken to be 0 or the tie.
NOISE = mpq(1, 2 ** (BITS // 2))


def precise():
    return gmpy2.context(precision=BITS)


def divided(p, q):
    """The quotient and the remainder, of coefficients with the highest first."""
    p, quotient = list(p), []
    while len(p) >= len(q):
        quotient.append(p[0] / q[0])
        p = [x - quotient[-1] * y for x, y in zip(p, q + [0] * len(p), strict=False)][1:]
    while p and not p[0]:
        del p[0]
    return quotient, p


def repeated_part(p):
    q = [x * (len(p) - 1 - k) for k, x in enumerate(p[:-1])]
    while q:
        p, q = q, divided(p, q)[1]
    return [x / p[0] for x in p]


def simple_roots(p):
    if len(p) > 1 and not p[-1]:
        return [mpc(0), *simple_roots(p[:-1])]
    if len(p) == 1:
        return []

    def number(x):
        mantissa, exponent = x.mid().man_exp()
        return mpfr(int(mantissa)) * mpfr(2) ** int(exponent)

    def rational(x):
        return flint.fmpq(int(x.numerator), int(x.denominator))

    real, imag = (
        flint.fmpq_poly([rational(getattr(x, part)) for x in p[::-1]]) for part in ("real", "imag")
    )
    with flint.ctx.workprec(BITS):
        both = [z for z, _ in (real**2 + imag**2 if imag else real).numer().complex_roots()]
        value = flint.acb_poly(real) + flint.acb_poly(imag) * 1j
        found = [z for z in both if value(z).contains(0)]
    assert len(found) == len(p) - 1
    return [cleaned(mpc(number(z.real), number(z.imag))) for z in found]


def cleaned(z, size=None):
    floor = (abs(z) if size is None else size) * NOISE
    return mpc(*(x if abs(x) > floor else 0 for x in (z.real, z.imag)))


def roots(p):
    """Each once, with its multiplicity."""
    found, count = [], 0
    while len(p) > 1:
        count, rest = count + 1, repeated_part(p)
        here, later = divided(p, rest)[0], divided(rest, repeated_part(rest))[0]
        found += [(z, count) for z in simple_roots(divided(here, later)[0])]
        p = rest
    return found


def polynomial_of(a):
    return [x for (x,) in exact.charpoly(a)]


def rounded(z, digits):
    def part(x):
        below, above = (exact.decimal_of(mpq(x) * (1 + e), digits) for e in (-NOISE, NOISE))
        tie = (mpq(*below.as_integer_ratio()) + mpq(*above.as_integer_ratio())) / 2
        return exact.decimal_of(tie, digits) if x else Decimal(0)

    return part(z.real), part(z.imag)


def in_order(found, digits):
    def compare(x, y):
        apart = cleaned(x[0] - y[0], abs(x[0]))
        first, second = (rounded(z, digits) for z in (x[0], y[0]))
        return (first > second) - (first < second) or gmpy2.sign(apart.real or apart.imag)

    return sorted(found, key=functools.cmp_to_key(compare))


def floats(a):
    return [[mpc(mpfr(x.real), mpfr(x.imag)) for x in row] for row in a]


def shifted(a, z):
    return [[x - z if i == j else x for j, x in enumerate(row)] for i, row in enumerate(a)]


def is_defective(a):
    p, value = polynomial_of(a), [[mpq(0)] * len(a) for _ in a]
    for c in divided(p, repeated_part(p))[0]:
        value = shifted(exact.product(value, a), -c)
    return any(map(any, value))


def less_projector(p, x):
    return [[p[i][j] - y * z.conjugate() for j, z in enumerate(x)] for i, y in enumerate(x)]


def canonical_basis(a, found, z, count):
    """The first vectors of the space of the eigenvalue z, of a matrix that is not defective."""
    a, n = floats(a), len(a)
    span = exact.product(floats(exact.identity(n)), *(shifted(a, w) for w, _ in found if w != z))
    rest = floats(exact.identity(n))
    for _ in range(next(m for w, m in found if w == z)):
        x = max(exact.adjoint(exact.product(rest, span)), key=lambda v: sum(abs(y) for y in v))
        length = gmpy2.sqrt(sum(abs(y) ** 2 for y in x))
        rest = less_projector(rest, [y.conjugate() / length for y in x])
    p, basis = [[-x for x in row] for row in shifted(rest, 1)], []
    for _ in range(count):
        i = next(i for i in range(n) if p[i][i].real > 1 / (gmpy2.const_pi() * n))
        basis.append([row[i] / gmpy2.sqrt(p[i][i].real) for row in p])
        p = less_projector(p, basis[-1])
    return basis


def function_of(a, found, taylor):
    """By Hermite's interpolation, where taylor(z, k) is the kth derivative over k!."""
    nodes = [z for z, count in found for _ in range(count)]

    @functools.cache
    def difference(i, j):
        if nodes[i] == nodes[j]:
            return taylor(nodes[i], j - i)
        return (difference(i + 1, j) - difference(i, j - 1)) / (nodes[j] - nodes[i])

    a, value = floats(a), [[mpc(0)] * len(a) for _ in a]
    for k in reversed(range(len(nodes))):
        value = shifted(exact.product(value, shifted(a, nodes[k])), -difference(0, k))
    size = max(1, *(abs(x) for row in value for x in row))
    return [[cleaned(mpc(x), size) for x in row] for row in value]
