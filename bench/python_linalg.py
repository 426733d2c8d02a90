"""The proven functions from Python beside python-flint, on one core: scripts/bench solvers."""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import flint
import mpmath
import sunzi

from python import race

BITS, DIGITS = 256, 77
COMMAND = Path(__file__).resolve().parent.parent / "build" / "sunzi"


def is_wanted(job: str) -> bool:
    return not sys.argv[1:] or any(word in job for word in sys.argv[1:])


def row(
    job: str,
    peer: str,
    ours: Callable[[], Any],
    theirs: Callable[[], Any],
    agree: Any,
    rounds: int = 7,
) -> None:
    if not is_wanted(job):
        return
    (own, x), (other, y) = race(ours, theirs, rounds)
    if not agree(x, y):
        raise SystemExit(f"the results disagree: {job}")
    print(f"| {job} | {1e3 * own:.4g} | {peer} | {1e3 * other:.4g} | {other / own:.2f}× |")


def fraction(x: Any) -> Any:
    return flint.fmpq(x.numerator, x.denominator)


def uniform(rows: int, columns: int, seed: int) -> list[list[Fraction]]:
    rng = random.Random(seed)
    return [
        [Fraction(rng.randint(-(2**BITS), 2**BITS), 2**BITS) for _ in range(columns)]
        for _ in range(rows)
    ]


def close(x: Any, y: Any) -> bool:
    return bool(abs(fraction(x) / y - 1) < flint.arb(2) ** (100 - BITS))


def beside_arb(n: int) -> None:
    entries, sides = uniform(n, n, 1), uniform(n, 1, 2)
    a, b = map(sunzi.RationalMatrix, (entries, sides))
    p, q = (flint.arb_mat([[fraction(x) for x in r] for r in m]) for m in (entries, sides))

    def corners(x: Any, y: Any) -> bool:
        return close(x[0, 0], y[0, 0])

    row(
        f"`solve`, n = {n}",
        "arb_mat",
        lambda: sunzi.solve(a, b, DIGITS),
        lambda: p.solve(q),
        corners,
    )
    row(f"`inv`, n = {n}", "arb_mat", lambda: sunzi.inv(a, DIGITS), p.inv, corners)
    row(f"`det`, n = {n}", "arb_mat", lambda: sunzi.det(a, DIGITS), p.det, close)


def beside_acb(n: int) -> None:
    def both(columns: int, seed: int) -> tuple[Any, Any]:
        real, imag = uniform(n, columns, seed), uniform(n, columns, seed + 9)
        pairs = [zip(*rows, strict=True) for rows in zip(real, imag, strict=True)]
        theirs = flint.acb_mat([[flint.acb(*map(fraction, x)) for x in r] for r in pairs])
        return sunzi.RationalMatrix(real) + sunzi.RationalMatrix(imag) * 1j, theirs

    def corners(x: Any, y: Any) -> bool:
        return close(x[0, 0].real, y[0, 0].real) and close(x[0, 0].imag, y[0, 0].imag)

    (a, p), (b, q), (c, r) = both(n, 1), both(1, 2), both(n, 3)
    row(f"complex `@`, n = {n}", "acb_mat", lambda: a @ c, lambda: p * r, corners)
    x, y = a.real, c.real
    job = f"complex `@`, n = {n}"
    row(
        job,
        "its real parts",
        lambda: a @ c,
        lambda: x @ y,
        lambda z, w: z.real == w - a.imag @ c.imag,
    )
    row(f"complex `inv`, n = {n}", "acb_mat", lambda: sunzi.inv(a, DIGITS), p.inv, corners)
    job = f"complex `solve`, n = {n}"
    row(job, "acb_mat", lambda: sunzi.solve(a, b, DIGITS), lambda: p.solve(q), corners)


def equal(x: Any, y: Any) -> bool:
    return bool(flint.fmpq_mat([[fraction(z) for z in r] for r in x.to_fractions()]) == y)


def beside_fmpz(n: int) -> None:
    rng = random.Random(n)
    entries = [[rng.randint(-99, 99) for _ in range(n)] for _ in range(n)]
    a, p = sunzi.RationalMatrix(entries), flint.fmpz_mat(entries)
    if n != 100:
        return row(
            f"exact `det`, n = {n}",
            "fmpz_mat",
            lambda: sunzi.det(a, exact=True),
            p.det,
            lambda x, y: x == int(y),
        )
    row(f"exact `inv`, n = {n}", "fmpz_mat", lambda: sunzi.inv(a, exact=True), p.inv, equal)
    return row(
        f"exact `charpoly`, n = {n}",
        "fmpz_mat",
        lambda: sunzi.charpoly(a, exact=True),
        p.charpoly,
        lambda x, y: x.to_fractions() == [int(c) for c in y.coeffs()[::-1]],
    )


def hilbert(n: int) -> None:
    a = sunzi.RationalMatrix([[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)])
    b = sunzi.RationalMatrix([[1]] * n)
    p, q = flint.fmpq_mat.hilbert(n, n), flint.fmpq_mat([[1]] * n)
    job = f"`solve` of Hilbert {n}"
    row(
        job,
        "fmpq_mat",
        lambda: sunzi.solve(a, b, DIGITS),
        lambda: p.solve(q),
        lambda x, y: close(x[n // 2, 0], flint.arb(y[n // 2, 0])),
    )
    row(
        f"exact {job}", "fmpq_mat", lambda: sunzi.solve(a, b, exact=True), lambda: p.solve(q), equal
    )


def eigenpairs(n: int, symmetric: bool) -> None:
    entries = uniform(n, n, 4)
    if symmetric:
        entries = [[entries[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)]
    a = sunzi.RationalMatrix(entries)
    p = flint.acb_mat([[flint.acb(fraction(x)) for x in r] for r in entries])
    row(
        f"`eig` with vectors, {'symmetric' if symmetric else 'general'}, n = {n}",
        "acb_mat",
        lambda: sunzi.eig(a, digits=DIGITS),
        lambda: p.eig(right=True),
        lambda x, y: any(close(x.eigenvalues[0].real, z.real) for z in y[0]),
        rounds=7 if n < 100 else 1,
    )


def singular_triples(n: int) -> None:
    entries = uniform(n, n, 5)
    a = sunzi.RationalMatrix(entries)
    p = mpmath.matrix([[mpmath.mpf(x.numerator) / x.denominator for x in r] for r in entries])
    row(
        f"`svd` with vectors, n = {n}",
        "mpmath",
        lambda: sunzi.svd(a, DIGITS),
        lambda: mpmath.svd_r(p),
        lambda x, y: close(x.S[n - 1], flint.arb(str(y[1][n - 1]))),
        rounds=2,
    )


def large_symmetric(n: int) -> None:
    """From file to file, with the peak memory."""
    if not is_wanted("eig of a file"):
        return
    rng = random.Random(n)
    most = 10**DIGITS
    lower = [[f"{rng.randint(-most, most)}e-{DIGITS}" for _ in range(i + 1)] for i in range(n)]
    with tempfile.TemporaryDirectory() as folder:
        a = Path(folder, "a.csv")
        with a.open("w") as file:
            for i in range(n):
                print(*lower[i], *(lower[j][i] for j in range(i + 1, n)), sep=",", file=file)
        del lower

        def timed(*arguments: Any) -> tuple[float, int]:
            options = ["--digits", str(DIGITS), "--threads", "1", "-o", f"{folder}/out.csv"]
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen([COMMAND, *arguments, *options]).pid, 0)
            if status != 0:
                raise SystemExit(f"{arguments[0]} failed")
            return time.perf_counter() - start, usage.ru_maxrss // 1000

        product = min(timed("matmul", a, a) for _ in range(3))[0]
        for name, more in [("values", []), ("vectors", ["--vectors", f"{folder}/v.csv"])]:
            seconds, peak = timed("eig", a, *more)
            print(
                f"\n`eig` of a symmetric file, n = {n}, {name}: {seconds:.1f} s and {peak} MB, "
                f"which is {seconds / product:.1f} products of {product:.2f} s"
            )


def main() -> None:
    sunzi.set_threads(1)
    flint.ctx.threads, flint.ctx.prec, mpmath.mp.prec = 1, BITS, BITS
    print(f"{BITS} bits, python-flint {flint.__version__}\n")
    print("| job | Sunzi, ms | peer | ms | ratio |\n| --- | --- | --- | --- | --- |")
    for n in (4, 10, 30, 100):
        beside_arb(n)
    for n in (50, 200, 100):
        beside_fmpz(n)
    hilbert(200)
    beside_acb(100)
    for n in (32, 128):
        eigenpairs(n, True)
        eigenpairs(n, False)
    singular_triples(32)
    large_symmetric(1000)


if __name__ == "__main__":
    main()
