"""The core under Icarus, whose unknown bits show any use of state that nothing has set."""

from fractions import Fraction
from math import prod
from pathlib import Path

import pytest

from support import ROOT, call, run

HERE = Path(__file__).parent

# Reads unwritten registers, counters, flags and data first, and then uses every kind of operation.
PROGRAM = """
        clr  r0
        outi r0
        outi r15
        outx x15
        bne  wrong
        ld   r1, [4095]
        outi r1
        ini  r2
        inf  r3
        inx  x1
        st   r2, [x1]
        set  x2, 1
        addi x3, x1, 2
        dot  r4, x0, x0, x3, x2
        outi r4
        mac  r5, r2, r3
        msub r6, r2, r3
        sub  r5, r5, r6
        outf r5
        fmul r7, r3, r3
        neg  r7, r7
        outf r7
        call order
        outx x4
        halt
order:  cmp  r2, r8
        bge  wrong
        cmpu r2, r8
        ble  wrong
again:  addx x4, x4, x1
        loop x1, again
        ret
wrong:  fail 1
"""
OUTPUTS = "integer integer counter integer integer fraction fraction counter".split()
INPUTS = [("integer", -3), ("fraction", Fraction(-5, 8)), ("counter", 2)]


def wire(name):
    """Each kind of number's words, the scale of those words, and the scale inside the core."""
    moduli, f = name.split("/")
    moduli = [int(m) for m in moduli.split(",")]
    fraction, whole = prod(moduli[: int(f)]), prod(moduli[int(f) :])

    def words(x):
        return -(-x.bit_length() // 32)

    point = words(2 * fraction)
    return {
        "integer": (words(fraction * whole), 1, 1),
        "fraction": (words(whole) + point, 2 ** (32 * point), fraction),
        "counter": (1, 1, 1),
    }


def simulate(folder, top, sources, *options):
    call("iverilog", "-g2012", "-s", top, "-o", "bench", *options, *sources, cwd=folder)
    lines = call("vvp", "-n", "bench", cwd=folder, timeout=120).splitlines()
    assert not any("ERROR" in line for line in lines), lines  # a failed assertion
    return [line.split() for line in lines]


@pytest.mark.parametrize(
    "name",
    [
        "121,125,169,243,256,289,343,361,457,461,463,467,479,487,491,499,503,509/7",
        "27,25,7,11,13,16/2",
        "32768,32767,32749,3,5/2",
    ],
)
def test_the_core_equals_the_simulator_with_no_unknown_bit(tmp_path, write, name):
    program = write("program.s", PROGRAM)
    image = run("rpu", "asm", program, "--format", name).stdout.splitlines()
    write("code.txt", "\n".join(line.split()[0] for line in image[3 : image.index("data 0")]))
    layout = wire(name)
    sent = []
    for kind, value in INPUTS:
        count, outer, _ = layout[kind]
        sent += [int(value * outer) >> 32 * i & 0xFFFFFFFF for i in reversed(range(count))]
    write("inputs.txt", "\n".join(f"{word:x}" for word in sent))

    run("rpu", "verilog", "--format", name, "-o", tmp_path / "core")
    sources = sorted((tmp_path / "core").glob("*.sv"))
    lines = simulate(tmp_path, "core_bench", [*sources, HERE / "core_bench.sv"])

    def printed(label):
        return [int(line[1]) for line in lines if line[0] == label]

    version, _, *others, interrupts = printed("reset")
    assert (version, set(others), interrupts) == (1, {0}, 8)

    simulated = run("rpu", "run", program, *(value for _, value in INPUTS), "--format", name)
    assert printed("ending") == [0]
    assert f"halted after {printed('clocks')[0]} clocks" in simulated.stderr
    received = b"".join(word.to_bytes(4, "big") for word in printed("output"))
    for kind, text in zip(OUTPUTS, simulated.stdout.split(), strict=True):
        count, outer, inner = layout[kind]
        number, received = received[: 4 * count], received[4 * count :]
        found = Fraction(int.from_bytes(number, "big", signed=True), outer)
        assert round(found * inner) == round(Fraction(text) * inner)
    assert not received


@pytest.mark.parametrize(
    ("modulus", "width", "c_limit"),
    [
        (2, 2, 2),
        (3, 15, 32768),
        (121, 9, 343),
        (256, 9, 343),
        (257, 9, 512),
        (509, 9, 509),
        (16385, 15, 32768),
        (32768, 15, 32768),
    ],
)
def test_a_lane_reduces_its_largest_operands(tmp_path, modulus, width, c_limit):
    values = {"MODULUS": modulus, "WIDTH": width, "C_LIMIT": c_limit}
    options = [f"-Pcore_lane_bench.{name}={value}" for name, value in values.items()]
    sources = [ROOT / "rtl" / f"sunzi_{name}.sv" for name in ("mac", "fold", "remainders")]
    sources.append(HERE / "core_lane_bench.sv")
    assert simulate(tmp_path, "core_lane_bench", sources, *options) == [["agreed"]]
