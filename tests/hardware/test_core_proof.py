"""The core's AXI4-Lite handshakes, by bounded check and induction; planted faults fail them."""

import subprocess

import pytest

from support import ROOT, call, run

DEPTH = 8


def model(folder, fault=None):
    """The port and its properties, in SMT-LIB. A fault is a text of the port and its substitute."""
    run("rpu", "verilog", "-o", folder)
    port = folder / "sunzi_host.sv"
    if fault:
        text = port.read_text()
        assert text.count(fault[0]) == 1
        port.write_text(text.replace(*fault))
    formal = [
        ROOT / "rtl" / "formal" / f"{name}.sv" for name in ("axi_lite_properties", "host_proof")
    ]
    script = "prep -flatten -top host_proof; dffunmap; write_smt2 model.smt2"
    sources = ["sunzi_cfg.sv", port, *formal]
    call("yosys", "-q", "-f", "verilog -sv -formal", "-p", script, *sources, cwd=folder)
    return folder / "model.smt2"


def check(path, *options):
    command = ["yosys-smtbmc", "-s", "z3", "--unroll", "--noprogress", "-t", str(DEPTH), *options]
    return subprocess.run([*command, path], capture_output=True, text=True, timeout=300)


def test_the_handshakes_hold_for_ever(tmp_path):
    path = model(tmp_path)
    # From reset, by induction, and with the traffic that shows the assumptions to be satisfiable.
    for options in ["--presat"], ["-i"], ["-c"]:
        done = check(path, *options)
        assert done.returncode == 0 and "Status: PASSED" in done.stdout, done.stdout + done.stderr


FAULTS = {
    "write_response_holds": ("if (s_axi_bready) s_axi_bvalid", "s_axi_bvalid"),
    "read_response_holds": ("reading = s_axi_arvalid && s_axi_arready", "reading = s_axi_arvalid"),
    "write_was_asked": ("have_address && have_data", "have_address"),
    "write_is_answered": ("have_data && !s_axi_bvalid", "have_data && !s_axi_bvalid && !running"),
    "no_datum_is_lost": ("s_axi_wready = !have_data", "s_axi_wready = 1'b1"),
}


@pytest.mark.parametrize("broken", FAULTS)
def test_a_planted_fault_breaks_its_property(tmp_path, broken):
    done = check(model(tmp_path, FAULTS[broken]), "--keep-going")
    assert done.returncode != 0 and "Status: FAILED" in done.stdout
    assert broken in done.stdout, done.stdout
