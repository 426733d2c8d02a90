"""The matrix product from Python, on one core: scripts/bench python [N:BITS]."""

import functools
import random
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint
import mpmath
import sunzi


def race(
    ours: Callable[[], Any], theirs: Callable[[], Any], rounds: int
) -> list[tuple[float, Any]]:
    """The best time and the result of each, in turns."""
    best: list[tuple[float, Any]] = [(float("inf"), None)] * 2
    for _ in range(rounds):
        for i in (0, 0, 1, 0):
            start = time.perf_counter()
            result = (ours, theirs)[i]()
            best[i] = (min(best[i][0], time.perf_counter() - start), result)
    return best


def report(job: str, peer: str, ours: float, theirs: float, error: Any, bits: int) -> None:
    if not abs(error) < mpmath.ldexp(1, 16 - bits):
        raise SystemExit(f"the results disagree: {peer}")
    print(f"| {job} | {1e3 * ours:.4g} | {peer} | {1e3 * theirs:.5g} | {theirs / ours:.1f}× |")


def main() -> None:
    n, bits = map(int, (sys.argv[1:] or ["256:256"])[0].split(":"))
    sunzi.set_threads(1)
    flint.ctx.threads = 1
    flint.ctx.prec = mpmath.mp.prec = bits
    rng = random.Random(1)
    units = [
        [[rng.randrange(1 - 2**bits, 2**bits) for _ in range(n)] for _ in range(n)] for _ in "ab"
    ]

    def operands(make: Callable[[Any], Any], entry: Callable[[int], Any]) -> list[Any]:
        return [make([[entry(x) for x in row] for row in matrix]) for matrix in units]

    print(f"n = {n}, {bits} bits, mpmath on {mpmath.libmp.BACKEND}\n")
    print("| job | Sunzi, ms | peer | ms | ratio |\n| --- | --- | --- | --- | --- |")
    in_format = functools.partial(sunzi.Matrix, sunzi.Format.bits(16, bits))
    a, b = operands(in_format, lambda x: Fraction(x, 2**bits))
    p, q = operands(flint.arb_mat, lambda x: flint.arb((x, -bits)))
    (ours, c), (theirs, d) = race(lambda: a @ b, lambda: p * q, 5)
    error = max(abs(c[i, i].to_mpmath() - mpmath.mpf(d[i, i].mid())) for i in range(n))
    report("`a @ b` on Matrix", f"python-flint {flint.__version__}", ours, theirs, error, bits)

    p, q = operands(mpmath.matrix, lambda x: mpmath.ldexp(x, -bits))
    (ours, c), (theirs, d) = race(lambda: sunzi.matmul(p, q).to_mpmath(bits), lambda: p * q, 2)
    error = max(abs(x) for x in c - d)
    report("mpmath to mpmath", f"mpmath {mpmath.__version__}", ours, theirs, error, bits)


if __name__ == "__main__":
    main()
