"""Runs Yosys and nextpnr on an array, in the same way for all."""

import hashlib
import re
import subprocess
from collections.abc import Iterable
from pathlib import Path

from .designs import BLOCK_BITS, SOURCES, TARGET_WIDTH, Array, Residue, Schoolbook

# Out of context: the ports are wider than any package, and every timed path is between registers.
ROUTING = "--85k --package CABGA756 --speed 8 --out-of-context --freq 200 --timing-allow-fail"
CELLS = {"routed DSP": "MULT18X18D", "tables": "TRELLIS_COMB", "registers": "TRELLIS_FF"}


def run(folder: Path, *command: str | Path) -> str:
    done = subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    if done.returncode:
        raise SystemExit(done.stdout)
    return done.stdout


def yosys(folder: Path, module: str, parameters: dict[str, int], script: str) -> None:
    # Cells are named after their source files, and names sway placement: so no path may show.
    for source in SOURCES:
        (folder / source.name).write_bytes(source.read_bytes())
    files = " ".join(source.name for source in SOURCES)
    settings = " ".join(f"-set {name} {value}" for name, value in parameters.items())
    read = f"read_verilog -sv -defer {files}; chparam {settings} {module}"
    run(folder, "yosys", "-q", "-p", f"{read}; {script}")


def routed_part(array: Array) -> dict[str, int]:
    """The large arrays take long to route or do not fit, so a part stands for each. It is no larger
    than the residue array, which favours binary: the slowest multiplier sets the clock."""
    wide = isinstance(array, Schoolbook) and array.limb_bits > BLOCK_BITS
    if wide or array.bits > TARGET_WIDTH:
        return array.part(Residue(array.bits).blocks)
    return array.parameters


def route_log(folder: Path, nextpnr: Path, seed: int) -> str:
    """A finished run is kept, under a digest of its netlist and options."""
    options = f"{ROUTING} --json array.json --seed {seed}"
    digest = hashlib.sha256((folder / "array.json").read_bytes() + options.encode()).hexdigest()
    log = folder / f"seed-{seed}-{digest[:12]}.log"
    if not log.exists():
        log.write_text(run(folder, nextpnr, *options.split()))
    return log.read_text()


def route(array: Array, folder: Path, nextpnr: Path, seeds: Iterable[int]) -> dict[str, str]:
    """The cells that were placed, and the clock rate with each seed."""
    script = f"synth_ecp5 -abc9 -top {array.module} -json array.json"
    yosys(folder, array.module, routed_part(array), script)
    logs = [route_log(folder, nextpnr, seed) for seed in seeds]
    rates = [re.findall(r"Max frequency.*: ([\d.]+) MHz", log)[-1] for log in logs]
    cells = {name: re.findall(rf" {cell}: *(\d+)/", logs[0])[-1] for name, cell in CELLS.items()}
    return cells | {"MHz by seed": " ".join(rates)}


def gates(array: Array, folder: Path) -> Path:
    """A netlist of two-input gates, which shows the switching that DSP blocks would hide."""
    script = f"""synth -noabc -top {array.module}; dffunmap
        abc -g AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT -script +strash;dc2;map,-a
        flatten; opt_clean -purge; rename -enumerate; write_blif -noalias gates.blif"""
    yosys(folder, array.module, array.parameters, script)
    return folder / "gates.blif"
