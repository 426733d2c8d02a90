"""sunzi.mpmath and sunzi.numpy beside what they stand in for, on one core: scripts/bench dropin."""

import random
from collections.abc import Callable
from typing import Any

import mpmath
import numpy
import sunzi
import sunzi.mpmath
import sunzi.numpy

from python import race, report


def random_matrix(n: int, seed: int) -> Any:
    """Uniform in (-1, 1), with all bits of each mantissa in use."""
    rng, bits = random.Random(seed), mpmath.mp.prec + 64
    entries = [[rng.getrandbits(bits + 1) - 2**bits for _ in range(n)] for _ in range(n)]
    return mpmath.matrix(entries) * mpmath.ldexp(1, -bits)


def beside_mpmath(name: str, job: Callable[[], Any], repeats: int, rounds: int) -> None:
    def repeated() -> Any:
        for _ in range(repeats - 1):
            job()
        return job()

    def served() -> Any:
        with sunzi.mpmath.accelerated():
            return repeated()

    (ours, x), (theirs, y) = race(served, repeated, rounds)
    error = mpmath.mnorm(x - y) / mpmath.mnorm(y)
    report(name, "mpmath", ours / repeats, theirs / repeats, error, mpmath.mp.prec)


def beside_numpy(dtype: Any, n: int, peer: str) -> None:
    """Normal deviates, with all bits of each mantissa in use."""
    rng = numpy.random.default_rng(1)
    a, b = rng.normal(size=(2, n, n)).astype(dtype) / 3
    (ours, x), (theirs, y) = race(lambda: sunzi.numpy.matmul(a, b), lambda: a @ b, 9)
    error = float(abs(x - y).max())
    report(f"`{dtype.__name__}` product, n = {n}", peer, ours, theirs, error, 53)


def main() -> None:
    sunzi.set_threads(1)
    mpmath.mp.prec = 256
    print(f"mpmath {mpmath.__version__} on {mpmath.libmp.BACKEND}, NumPy {numpy.__version__}\n")
    print("| job | Sunzi, ms | peer | ms | ratio |\n| --- | --- | --- | --- | --- |")
    a, b = random_matrix(3, 1), random_matrix(3, 2)
    beside_mpmath("product, n = 3", lambda: a * b, 1000, 9)
    a, b = random_matrix(100, 1), random_matrix(100, 2)
    beside_mpmath("product, n = 100", lambda: a * b, 1, 7)
    a = random_matrix(40, 1)
    beside_mpmath("`inverse`, n = 40", lambda: mpmath.inverse(a), 1, 7)
    a += a.T
    beside_mpmath("`eigsy` with vectors, n = 40", lambda: mpmath.eigsy(a)[0], 1, 5)
    beside_numpy(numpy.longdouble, 300, "NumPy")
    beside_numpy(numpy.float64, 1000, "OpenBLAS")


if __name__ == "__main__":
    main()
