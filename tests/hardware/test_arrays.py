"""The multiply-add arrays of rtl/study give exact sums, and pass Verilator's lint."""

import random
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))
from arrays import designs, switching  # noqa: E402
from arrays.designs import LATENCY, SOURCES, TERMS, WIDTHS, arrays  # noqa: E402

BENCH = """
module bench;
  logic clk = 0, first, show;
  logic [{array.port_bits}-1:0] a, b;
  wire [{array.blocks}*{array.sum_bits}-1:0] sums;
  integer file;

  {array.module} #({parameters}) array (.*);

  initial begin
    file = $fopen("clocks.txt", "r");
    while ($fscanf(file, "%h %h %h %h", first, show, a, b) == 4) begin
      #1 clk = 1;
      #1 clk = 0;
      if (show) $display("%h", sums);
    end
  end
endmodule
"""


def each(*cases):
    return pytest.mark.parametrize("array", cases, ids=[f"{a.name}-{a.bits}" for a in cases])


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check(array, sums, folder):
    """Each sum directly follows other terms, of which none may leak in. Zeros then flush it."""
    rng = random.Random(2)
    clocks = []
    for terms in sums:
        clocks += [(0, 0, *(rng.getrandbits(array.port_bits) for _ in "ab")) for _ in range(2)]
        clocks += [(i == 0, 0, array.encode(a), array.encode(b)) for i, (a, b) in enumerate(terms)]
        clocks += [(0, i == LATENCY - 1, 0, 0) for i in range(LATENCY)]
    (folder / "clocks.txt").write_text("".join("{:x} {:x} {:x} {:x}\n".format(*c) for c in clocks))
    parameters = ", ".join(f".{name}({value})" for name, value in array.parameters.items())
    (folder / "bench.sv").write_text(BENCH.format(array=array, parameters=parameters))
    run(folder, "iverilog", "-g2012", "-s", "bench", "-o", "bench", "bench.sv", *SOURCES)
    words = run(folder, "vvp", "-n", "bench").split()
    found = [array.decode(int(word, 16), terms) for word, terms in zip(words, sums, strict=True)]
    assert found == [sum(a * b for a, b in terms) for terms in sums]


@each(*(array for bits in WIDTHS for array in arrays(bits)))
def test_random_and_extreme_operands(array, tmp_path):
    rng = random.Random(1)
    limit = 1 << array.bits - 1
    edges = [-limit, -1, 0, limit - 1]
    sums = [[tuple(rng.randrange(-limit, limit) for _ in "ab") for _ in range(n)] for n in (1, 30)]
    check(array, [*sums, [(a, b) for a in edges for b in edges]], tmp_path)


@each(*arrays(32), designs.Residue(128), designs.Karatsuba(128), designs.Schoolbook(40, 20))
def test_the_longest_sums_fit(array, tmp_path):
    """The least operand fills the residues' range, -1 every digit, and the greatest every limb."""
    limit = 1 << array.bits - 1
    operands = (-limit, -1) if array.name == "residue" else (limit - 1,)
    check(array, [[(x, x)] * TERMS for x in operands], tmp_path)


@each(*arrays(96), *arrays(128), *arrays(256))
def test_lint(array, tmp_path):
    parameters = [f"-G{name}={value}" for name, value in array.parameters.items()]
    options = ["--lint-only", "-Wall", "--top-module", array.module]
    run(tmp_path, "verilator", *options, *parameters, *SOURCES)


def test_a_glitch_counts_only_with_glitches(tmp_path):
    """When q rises, q AND NOT q is 1 until the inverter answers."""
    blif = tmp_path / "pulse.blif"
    blif.write_text(".latch d[0] q re clk 2\n.names q n\n0 1\n.names q n pulse\n11 1\n")
    netlist = switching.Netlist(blif)
    netlist.put("d", 1, [1])
    assert (netlist.gates, netlist.clock(), netlist.clock()) == (2, (2, 4), (0, 0))
