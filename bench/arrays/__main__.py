"""Measures the arrays, updates docs/arrays.csv and docs/arrays.svg, and prints the tables."""

import argparse
import sys
from pathlib import Path

from .designs import ROOT, TARGET_WIDTH, WIDTHS, arrays
from .figures import Figures
from .plot import plot
from .switching import switching
from .synthesis import gates, route

SWITCHING_WIDTHS = (32, 64, TARGET_WIDTH)


def width(word: str) -> int:
    if word not in map(str, WIDTHS):
        raise argparse.ArgumentTypeError(f"the widths are {', '.join(map(str, WIDTHS))}")
    return int(word)


def main(nextpnr: Path, words: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="scripts/datapaths", description=__doc__)
    parser.add_argument("widths", nargs="*", type=width, default=WIDTHS, metavar="BITS")
    parser.add_argument("--only", choices=["speed", "switching"])
    options = parser.parse_args(words)
    figures = Figures(ROOT / "docs/arrays.csv")
    for array in (array for bits in options.widths for array in arrays(bits)):
        print(f"sunzi: {array.name}, {array.bits} bits", file=sys.stderr)
        stem = f"{array.name.lower().replace(' ', '-')}-{array.bits}"
        folder = ROOT / "build-synthesis/datapaths" / stem
        folder.mkdir(parents=True, exist_ok=True)
        row = {"bits": str(array.bits), "array": array.name, "DSP": str(array.blocks)}
        if options.only != "switching":
            seeds = (1, 2) if array.bits == TARGET_WIDTH else (1,)
            figures.record(row | route(array, folder, nextpnr, seeds))
        if options.only != "speed" and array.bits in SWITCHING_WIDTHS:
            figures.record(row | switching(array, gates(array, folder)))
    (ROOT / "docs/arrays.svg").write_text(plot(figures))
    print(figures.tables(), end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
