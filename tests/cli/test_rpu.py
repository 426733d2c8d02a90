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


@pytest.mark.parametrize("name", ["rez9", "powers:7/10", "natural:5", "2,3/1", "32768,32767,3/1"])
def test_the_verilog_is_complete_and_lints_clean(tmp_path, name):
    run("rpu", "verilog", "--format", name, "-o", tmp_path / "core")
    sources = sorted((tmp_path / "core").iterdir())
    lint = ["verilator", "--lint-only", "-Wall", "--top-module", "sunzi_rpu", *sources]
    done = subprocess.run(lint, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    for source in sources:
        code = re.sub(r"//.*|/\*.*\*/", "", source.read_text())
        assert "%" not in code and "/" not in code, source.name
