"""The firmware on the RISC-V system, and a small synthesis of the engine."""

import math
import re
from fractions import Fraction

import sunzi

from support import ROOT, call, run


def test_the_firmware_prints_the_librarys_product():
    *rows, verdict = call(ROOT / "scripts" / "system", "run").splitlines()
    assert verdict == "PASS"
    state, numbers = 0, []
    for _ in range(3 * 9 + 9 * 11):
        state = (state * 1664525 + 1013904223) % 2**32
        numbers.append((state >> 8) - 2**23)
    format = sunzi.Format("121,125,169,243,256,289,343/3")

    def matrix(xs, columns):
        values = [Fraction(x, math.prod(format.moduli[: format.fraction_digits])) for x in xs]
        return sunzi.Matrix(format, [values[k : k + columns] for k in range(0, len(xs), columns)])

    printed = [int.from_bytes(bytes.fromhex(x), "big", signed=True) for x in " ".join(rows).split()]
    assert matrix(printed, 11) == matrix(numbers[:27], 9) @ matrix(numbers[27:], 11)


def test_the_engine_maps_to_multipliers_and_block_memory(tmp_path):
    options = ["--format", "32749,32719,32717,32713,32707/2", "--operand-bits", 32, "--lanes", 1]
    run("rpu", "verilog", *options, "--terms", 256, "-o", tmp_path)
    sources = [x for x in (tmp_path / "sunzi.f").read_text().split() if x.startswith("engine/")]
    flow = "synth_ecp5 -top sunzi_engine; check -assert; tee -o cells.txt stat"
    call("yosys", "-q", "-p", flow, *sources, cwd=tmp_path)
    cells = dict(re.findall(r"^ +(\S+) +(\d+)$", (tmp_path / "cells.txt").read_text(), re.M))
    # For each digit: the lane, the forward converter, and but for the first a mixed-radix step.
    # The place values 1, m and m * m' have two limbs.
    assert (cells["MULT18X18D"], cells["DP16KD"]) == (str(3 * 5 - 1 + 2), str(2 * 5))
    assert not any("latch" in cell for cell in cells)
