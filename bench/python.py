"""The matrix product from Python, on one core: scripts/bench python [N:BITS]."""

import functools
import random
import sys
import time
from collections.abc import Callable
from typing import Any

import flint
import mpmath
import sunzi


def race(
    ours: Callable[[], Any], theirs: Callable[[], Any], rounds: int
) -> list[tuple[float, Any]]:
    """The best time and the result of each, in turns. Short jobs are repeated for 5 ms."""
    best: list[tuple[float, Any]] = [(float("inf"), None)] * 2
    for _ in range(rounds):
        for i, job in enumerate((ours, theirs)):
            count = int(5e-3 / best[i][0]) + 1
            start = time.perf_counter()
            for _ in range(count):
                result = job()
            best[i] = (min(best[i][0], (time.perf_counter() - start) / count), result)
    return best


def report(job: str, peer: str, ours: float, theirs: float, error: Any, bits: int) -> None:
    if not abs(error) < mpmath.ldexp(1, 16 - bits):
        raise SystemExit(f"the results disagree: {peer}")
    print(f"| {job} | {1e3 * ours:.4g} | {peer} | {1e3 * theirs:.5g} | {theirs / ours:.3g}× |")


def random_units(n: int, largest: int) -> list[list[list[int]]]:
    rng = random.Random(1)
    return [[[rng.randint(-largest, largest) for _ in range(n)] for _ in range(n)] for _ in "ab"]


def operands(units: Any, make: Callable[[Any], Any], entry: Callable[[int], Any]) -> list[Any]:
    return [make([[entry(x) for x in row] for row in matrix]) for matrix in units]


def beside_arb(job: str, n: int, bits: int, make: Callable[[Any], Any]) -> None:
    """Floats whose mantissas all have these bits, with uniform values in (-1, 1)."""
    units = random_units(n, 2 ** (bits + 64))

    def entry(x: int) -> Any:
        return mpmath.ldexp(mpmath.mpf(x), -bits - 64)

    a, b = operands(units, make, entry)
    p, q = operands(units, flint.arb_mat, lambda x: flint.arb(entry(x)))
    (ours, c), (theirs, d) = race(lambda: a @ b, lambda: p * q, 15)
    error = max(abs(c[i, i].to_mpmath() - mpmath.mpf(d[i, i].mid())) for i in range(n))
    report(f"{job}, n = {n}", "arb_mat", ours, theirs, error, bits)


def beside_fmpz(n: int) -> None:
    units = random_units(n, 99)
    a, b = operands(units, sunzi.RationalMatrix, int)
    p, q = operands(units, flint.fmpz_mat, int)
    (ours, c), (theirs, d) = race(lambda: a @ b, lambda: p * q, 15)
    error = int(c != sunzi.RationalMatrix([[int(x) for x in row] for row in d.tolist()]))
    report(f"`RationalMatrix @` within ±99, n = {n}", "fmpz_mat", ours, theirs, error, 64)


def main() -> None:
    n, bits = map(int, (sys.argv[1:] or ["256:256"])[0].split(":"))
    sunzi.set_threads(1)
    flint.ctx.threads = 1
    flint.ctx.prec = mpmath.mp.prec = bits
    print(f"{bits} bits, python-flint {flint.__version__}, mpmath {mpmath.__version__}", end="")
    print(f" on {mpmath.libmp.BACKEND}\n")
    print("| job | Sunzi, ms | peer | ms | ratio |\n| --- | --- | --- | --- | --- |")
    for order in sorted({4, 16, 100, n}):
        beside_arb("`RationalMatrix @`", order, bits, sunzi.RationalMatrix)
    beside_fmpz(200)
    beside_arb("`Matrix @`", n, bits, functools.partial(sunzi.Matrix, sunzi.Format.bits(16, bits)))


if __name__ == "__main__":
    main()
