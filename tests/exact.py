"""Linear algebra on exact real and complex fractions, by the textbook: the commands' oracle."""

import itertools
from decimal import Decimal

import gmpy2
from gmpy2 import mpq, mpz


class Gaussian:
    """x + iy, with fractions for parts."""

    __slots__ = ("imag", "real")

    def __init__(self, real, imag=0):
        self.real, self.imag = mpq(real), mpq(imag)

    def __add__(self, other):
        return Gaussian(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    def __neg__(self):
        return Gaussian(-self.real, -self.imag)

    def __mul__(self, other):
        return Gaussian(
            self.real * other.real - self.imag * other.imag,
            self.real * other.imag + self.imag * other.real,
        )

    def __truediv__(self, other):
        return self * other.conjugate() * (1 / square(other))

    def __rtruediv__(self, other):
        return Gaussian(other) / self

    def __eq__(self, other):
        return (self.real, self.imag) == (other.real, other.imag)

    def __bool__(self):
        return bool(self.real or self.imag)

    def conjugate(self):
        return Gaussian(self.real, -self.imag)

    __radd__, __rmul__, __hash__ = __add__, __mul__, None


def square(x):
    return mpq(x.real * x.real + x.imag * x.imag)


class Root:
    """factor·√radicand"""

    def __init__(self, factor, radicand):
        self.factor, self.radicand = factor, mpq(radicand)


def decimal_of(x, digits, root=1):
    """x·√root, correctly rounded."""
    if not x:
        return Decimal(0)
    x = mpq(x)
    top, bottom = x.numerator**2 * root.numerator, x.denominator**2 * root.denominator
    tens = digits - int((top.bit_length() - bottom.bit_length()) * 0.150514998)
    while True:
        a, b = (top * mpz(100) ** tens, bottom) if tens > 0 else (top, bottom * mpz(100) ** -tens)
        twice = gmpy2.isqrt(4 * a // b)
        whole = twice // 2
        if len(str(whole)) == digits and whole:
            tie = twice**2 * b == 4 * a
            whole += twice % 2 and (not tie or whole % 2)
            return Decimal(f"{'-' if x < 0 else ''}{whole}e{-tens}")
        tens += digits - len(str(whole)) if whole else 1


def rounded_parts(x, digits):
    factor, root = (x.factor, x.radicand) if isinstance(x, Root) else (x, 1)
    return decimal_of(factor.real, digits, root), decimal_of(factor.imag, digits, root)


def identity(n):
    return [[mpq(i == j) for j in range(n)] for i in range(n)]


def adjoint(a):
    return [[x.conjugate() for x in column] for column in zip(*a, strict=True)]


def dot(x, y):
    return sum((p * q for p, q in zip(x, y, strict=True) if p and q), mpq(0))


def product(*factors):
    a, *rest = factors
    for b in rest:
        a = [[dot(row, column) for column in zip(*b, strict=True)] for row in a]
    return a


def rref(a):
    """The reduced form, the columns of its pivots, and the signed product of the pivots."""
    m, pivots, determinant = [list(row) for row in a], [], mpq(1)
    for j in range(len(m[0])):
        r = len(pivots)
        top = next((i for i in range(r, len(m)) if m[i][j]), None)
        if top is None:
            continue
        m[r], m[top] = m[top], m[r]
        determinant *= m[r][j] if top == r else -m[r][j]
        m[r] = [x / m[r][j] for x in m[r]]
        for i, row in enumerate(m):
            if i != r and row[j]:
                m[i] = [x - row[j] * y for x, y in zip(row, m[r], strict=True)]
        pivots.append(j)
    return m, pivots, determinant


def det(a):
    _, pivots, determinant = rref(a)
    return determinant if len(pivots) == len(a) else mpq(0)


def solve(a, b):
    """None if A is singular."""
    m, pivots, _ = rref([[*x, *y] for x, y in zip(a, b, strict=True)])
    return [row[len(a) :] for row in m] if pivots == list(range(len(a))) else None


def nullspace(a):
    m, pivots, _ = rref(a)
    free = [j for j in range(len(a[0])) if j not in pivots]
    return [
        [-m[pivots.index(i)][j] if i in pivots else mpq(i == j) for j in free]
        for i in range(len(a[0]))
    ]


def pinv(a):
    """From the factorisation A = C·F of full rank."""
    m, pivots, _ = rref(a)
    if not pivots:
        return [[mpq(0)] * len(a) for _ in a[0]]
    c, f = [[row[j] for j in pivots] for row in a], m[: len(pivots)]
    left = solve(product(adjoint(c), c), adjoint(c))
    return product(adjoint(f), solve(product(f, adjoint(f)), left))


def power(a, k):
    base = a if k >= 0 else solve(a, identity(len(a)))
    return base and product(identity(len(a)), *[base] * abs(k))


def charpoly(a):
    """As sums of principal minors."""
    return [[mpq(1)]] + [
        [
            (-1) ** k
            * sum(
                det([[a[i][j] for j in some] for i in some])
                for some in itertools.combinations(range(len(a)), k)
            )
        ]
        for k in range(1, len(a) + 1)
    ]


def lu(a):
    """(P, L, U): each pivot is the largest entry of its column, and the first of equal ones."""
    m, thin = [list(row) for row in a], min(len(a), len(a[0]))
    order, free, factors = [], list(range(len(a))), [[mpq(0)] * thin for _ in a]
    for j in range(len(a[0])):
        top = max(free, key=lambda i: square(m[i][j]), default=None)
        if top is None or not m[top][j]:
            continue
        free.remove(top)
        for i in free:
            factors[i][len(order)] = factor = m[i][j] / m[top][j]
            m[i] = [x - factor * y for x, y in zip(m[i], m[top], strict=True)]
        order.append(top)
    order += free
    for k in range(thin):
        factors[order[k]][k] = mpq(1)
    p = [[mpq(order[j] == i) for j in range(len(a))] for i in range(len(a))]
    return p, [factors[i] for i in order], [m[i] for i in order[:thin]]


def ldl(a):
    """(P, L, D, inertia), with the pivots in their natural order."""
    n = len(a)
    m, left, order, last = [list(row) for row in a], list(range(n)), [], []
    lower, d, signs = identity(n), [[mpq(0)] * n for _ in a], []
    while left:
        i = left[0]
        block = [i] if m[i][i] else [i, *[j for j in left if m[j][i]][:1]]
        left = [j for j in left if j not in block]
        if not m[block[-1]][i]:
            last.append(i)
            continue
        order += block
        signs += [1, -1] if len(block) == 2 else [1 if m[i][i].real > 0 else -1]
        inverse = solve([[m[p][q] for q in block] for p in block], identity(len(block)))
        for p, q in itertools.product(block, block):
            d[p][q] = m[p][q]
        for r in left:
            (factors,) = product([[m[r][q] for q in block]], inverse)
            for q, factor in zip(block, factors, strict=True):
                lower[r][q] = factor
                m[r] = [x - factor * y for x, y in zip(m[r], m[q], strict=True)]
    order += last
    p = [[mpq(order[j] == i) for j in range(n)] for i in range(n)]
    lower, d = ([[x[i][j] for j in order] for i in order] for x in (lower, d))
    return p, lower, d, (signs.count(1), signs.count(-1), len(last))


def cholesky(a):
    """L, or the first pivot that is not positive and whether it is zero."""
    m, lower = [list(row) for row in a], [[mpq(0)] * len(a) for _ in a]
    for j in range(len(a)):
        pivot = m[j][j].real
        if pivot <= 0:
            return j, pivot == 0
        for i in range(len(a) - 1, j - 1, -1):
            lower[i][j] = Root(m[i][j], 1 / pivot)
            m[i] = [x - m[i][j] / pivot * y for x, y in zip(m[i], m[j], strict=True)]
    return lower


def qr(a):
    """Gram and Schmidt's process on the columns, and then on the unit vectors."""
    thin, basis = min(len(a), len(a[0])), []
    columns = [list(column) for column in zip(*a, strict=True)]
    for column in columns + identity(len(a)):
        for v, conjugates, size in basis:
            factor = dot(conjugates, column) / size
            column = [x - factor * y for x, y in zip(column, v, strict=True)]
        if any(column) and len(basis) < thin:
            basis.append((column, [x.conjugate() for x in column], sum(map(square, column))))
    q = [[Root(v[i], 1 / size) for v, _, size in basis] for i in range(len(a))]
    return q, [[Root(dot(w, column), 1 / size) for column in columns] for _, w, size in basis]
