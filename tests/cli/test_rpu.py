"""sunzi rpu, and the example programs."""

import json
import re
import subprocess

import pytest

from support import ROOT, run

EXAMPLES = ROOT / "examples" / "rpu"


@pytest.mark.parametrize(
    ("name", "inputs", "outputs"),
    [
        ("dot", "3 1 1/3 -2 0.5 3 1/4", "1"),
        ("matmul", "2 1 2 3 4 0.5 0 -1 1/4", "-1.5 0.5 -2.5 1"),
        ("fir", "3 1 0.5 -2 7 1 0 0 0 2 1 0", "1 0.5 -2 0 2 2 -3.5"),
        ("mandelbrot", "-1 0 100", "100"),
        ("mandelbrot", "0.5 0.5 100", "5"),
        ("newton", "2", "1.41421356237"),
        ("newton", "1e20", "10000000000"),
        ("newton", "1.2e29", "3.46410161514e+14"),
        ("newton", "1/4", "0.5"),
        ("newton", "0", "0"),
        ("dot", "2 -.5 -.25e1 1 -.1/2", "-0.375"),
        ("factor", "600851475143", "71 839 1471 6857"),
    ],
)
def test_examples(name, inputs, outputs):
    done = run("rpu", "run", EXAMPLES / f"{name}.s", *inputs.split(), "--digits", 12)
    assert done.stdout.split() == outputs.split()
    assert re.fullmatch(r"sunzi: halted after \d+ clocks\n", done.stderr)


def test_images_keep_their_format(tmp_path, write):
    image = tmp_path / "dot.img"
    run("rpu", "asm", EXAMPLES / "dot.s", "--format", "powers:7/10", "-o", image)
    assert image.read_text().startswith("sunzi-rpu-image 1\nformat powers:7/10\n")
    inputs = write("in.csv", "1,2\n3,4\n")
    assert run("rpu", "run", image, 2, "--input", inputs).stdout == "11\n"
    assert "dot r0, x2, x3, x1, x4" in run("rpu", "asm", image, "--disassemble").stdout
    assert "powers:7/10" in run("rpu", "run", image, "--format", "rez9", status=1).stderr


def test_wraps_trace_and_profile(write):
    program = write("p.s", "li r0, 1e40\nset x1, 3\nagain: mul r1, r0, r0\nloop x1, again\nhalt\n")
    report = run("rpu", "run", program, "--trace", "--profile").stderr
    assert "p.s:3: mul r1, r0, r0 wrapped modulo M, 3 times" in report
    assert re.search(r"ld r0, \[x0 \+ 0\] +X = 1" + "0" * 40, report)
    assert re.search(r"4  loop x1, 2 +3 +5\n", report)


def test_newton_refuses_a_negative_number():
    done = run("rpu", "run", EXAMPLES / "newton.s", -4, status=1)
    assert done.stdout == "" and "square root of a negative number" in done.stderr


TRACED = """
half:  .fixed 0, 1/2
       .space 9
       inx  x1
       inf  r0
       li   r3, 3
       ld   r1, [half + x1]
again: mul  r2, r0, r1
       norm r0, r2
       st   r0, [x1 + 9]
       subx x2, x0, x1
       addx x0, x2, x2
       addi x3, x2, 3
       loop x1, again
       call fdiv
       neg  r0, r0
       ld   r4, [10]
       ld   r4, [half]
       halt
"""


def test_the_trace_shows_values_labels_and_counters(write):
    trace = run("rpu", "run", write("p.s", TRACED), 1, "-.25", "--trace").stderr
    lines = [" ".join(line.split()[2:]) for line in trace.splitlines()]
    scale = 121 * 125 * 169 * 243 * 256 * 289 * 343
    for line in (
        "inx x1 x1 = 1",
        f"inf r0 X/F = -0.25, X = {-scale // 4}",
        f"again: mul r2, r0, r1 X/F² = -0.125, X = {-(scale**2) // 8}",
        f"norm r0, r2 X/F = -0.125, X = {-scale // 8}",
        "st r0, [x1 + 9] to 10",
        "subx x2, x0, x1 x2 = 65535",
        "addx x0, x2, x2 x0 = 0",
        "addi x3, x2, 3 x3 = 2",
        "loop x1, again x1 = 0",
        "call fdiv",
        "fdiv: call sizes",
        f"neg r0, r0 X/F = 0.25, X = {scale // 4}",
        f"ld r4, [x0 + 10] X/F = -0.125, X = {-scale // 8}",
        "ld r4, [x0 + half] X = 0",
    ):
        assert line in lines
    assert re.search(r"ld r3, \S+ \+ \d+\] +X = 3\n", trace)


def test_lost_fractions_are_reported(write):
    program = write("p.s", ".fixed 1/3, 2\ninf r0\ninf r0\noutf r0\nhalt\n")
    done = run("rpu", "run", program, 5, "2.6", "--format", "natural:8")
    assert done.stdout == "3\n" and done.stderr.count("becomes") == 2
    assert "p.s:1: '1/3' becomes 0, as natural:8 has no fractional digits" in done.stderr
    assert "p.s:3: input 2 becomes 3" in done.stderr
    assert "'1/3' becomes 0" in run("rpu", "asm", program, "--format", "natural:8").stderr
    assert "becomes" not in run("rpu", "run", program, 0, "1/997").stderr
    table = write("t.s", ".fixed " + ", ".join(["1e-40"] * 8) + "\nhalt\n")
    assert "and 3 more" in run("rpu", "asm", table).stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("nop\nadd r1, r2, q\n", "p.s:2:13: expected a residue register"),
        ("nop\nld r0, [5000]\n", "p.s:2: illegal address"),
        ("nop\n", "past the last instruction: illegal instruction"),
        ("a: jmp a\n", "clock limit after 500 clocks"),
        ("nop\ncall fdiv\n", "p.s:2, in a routine: failed with code 1 (division by zero)"),
        ("inf r0\n", "more than the 0 inputs"),
    ],
)
def test_errors(write, source, message):
    assert message in run("rpu", "run", write("p.s", source), "--max-clocks", 500, status=1).stderr


def test_clocks():
    clocks = json.loads(run("rpu", "clocks", "--format", "rez9", "--json").stdout)
    assert (clocks["mac"], clocks["fmul"]) == (1, 21)
    assert "fmul  21\n" in run("rpu", "clocks").stdout


def test_the_clocks_of_routines_are_as_documented_and_repeat(write):
    found = json.loads(run("rpu", "clocks", "--routines", "--json").stdout)
    assert list(found) == ["idiv", "fdiv", "isqrt", "fsqrt"]
    cells = (f"{each['usual']:,} / {each['worst']:,}" for each in found.values())
    assert f"| `rez9` | 18 | {' | '.join(cells)} |" in (ROOT / "docs/instructions.md").read_text()
    for name, each in found.items():
        program = write("p.s", f"li r0, {each['r0']}\nli r1, {each['r1']}\ncall {name}\nhalt\n")
        assert f"after {each['worst'] + 7} clocks" in run("rpu", "run", program).stderr


@pytest.mark.parametrize("name", ["rez9", "powers:7/10", "natural:5", "2,3/1", "32768,32767,3/1"])
def test_the_verilog_is_complete_and_lints_clean(tmp_path, name):
    run("rpu", "verilog", "--format", name, "-o", tmp_path / "core")
    sources = sorted((tmp_path / "core").glob("*.sv"))
    lint = ["verilator", "--lint-only", "-Wall", "--top-module", "sunzi_rpu", *sources]
    done = subprocess.run(lint, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    for source in sources:
        code = re.sub(r"//.*|/\*.*\*/", "", source.read_text())
        assert "%" not in code and "/" not in code, source.name
