"""What `rpu verilog` delivers: a testbench in four states, a core file, and the engine's port."""

import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, call, run

TESTBENCH = ["test/sunzi_vectors.sv", "test/sunzi_testbench.sv"]


def simulated(folder):
    call("iverilog", "-g2012", "-f", "sunzi.f", *TESTBENCH, cwd=folder)
    return subprocess.run(["vvp", "a.out"], cwd=folder, capture_output=True, text=True, timeout=300)


def plant(path, old, new):
    text = path.read_text()
    assert text.count(old) == 1
    path.write_text(text.replace(old, new))


@pytest.mark.parametrize(("format", "lanes"), [("natural:3", 3), ("32749,32768,32719,32717/1", 1)])
def test_the_testbench_passes(tmp_path, format, lanes):
    run("rpu", "verilog", "--format", format, "--lanes", lanes, "-o", tmp_path)
    assert simulated(tmp_path).stdout == "PASS\n"


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("engine/sunzi_engine_reverse.sv", "seen > compared", "seen < compared", "engine's entry"),
        ("sunzi_cfg.sv", "ROUNDING_UP = 1'h1", "ROUNDING_UP = 1'h0", "core's entry"),
    ],
)
def test_the_testbench_finds_a_fault(tmp_path, file, old, new, message):
    run("rpu", "verilog", "--format", "7,9,11,13,16/2", "--lanes", 1, "-o", tmp_path)
    plant(tmp_path / file, old, new)
    done = simulated(tmp_path)
    assert done.returncode != 0 and message in done.stdout


def test_fusesoc_runs_it(tmp_path):
    run("rpu", "verilog", "--format", "16,7,9,11/1", "--lanes", 1, "-o", tmp_path / "ip")
    fusesoc = [Path(sys.prefix) / "bin" / "fusesoc", "--cores-root", "ip"]
    assert "PASS" in call(*fusesoc, "run", "--target", "sim", "sunzi:residue:sunzi", cwd=tmp_path)


def proof(folder, *options):
    formal = [
        ROOT / "rtl/formal" / f"{name}.sv" for name in ("axi_lite_properties", "engine_proof")
    ]
    sources = ["engine/sunzi_engine_cfg.sv", "engine/sunzi_engine_control.sv", *formal]
    script = "prep -flatten -top engine_proof; dffunmap; write_smt2 model.smt2"
    call("yosys", "-q", "-f", "verilog -sv -formal", "-p", script, *sources, cwd=folder)
    command = ["yosys-smtbmc", "-s", "z3", "--unroll", "--noprogress", "-t", "12", *options]
    return subprocess.run([*command, "model.smt2"], cwd=folder, capture_output=True, text=True)


def test_the_handshakes_of_the_control_port(tmp_path):
    run("rpu", "verilog", "-o", tmp_path)
    for option in ("--presat", "-i", "-c"):
        assert "Status: PASSED" in proof(tmp_path, option).stdout
    plant(tmp_path / "engine/sunzi_engine_control.sv", "if (s_axi_bready) s_axi_b", "s_axi_b")
    assert "Assert failed" in proof(tmp_path).stdout
