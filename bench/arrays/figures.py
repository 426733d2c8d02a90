"""The measurements as docs/arrays.csv keeps them, and what follows from them."""

import csv
from collections.abc import Iterable
from pathlib import Path

MEASURED = ("routed DSP", "tables", "registers", "MHz by seed", "gates", "toggles", "with glitches")
COLUMNS = ("bits", "array", "DSP", *MEASURED)

Row = dict[str, str]


class Figures:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows = list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []

    def find(self, bits: str, array: str) -> Row | None:
        return next((r for r in self.rows if (r["bits"], r["array"]) == (bits, array)), None)

    def record(self, cells: Row) -> None:
        """Replaces these cells of their row, and saves at once: measuring is slow."""
        row = self.find(cells["bits"], cells["array"])
        if row is None:
            self.rows.append(row := dict.fromkeys(COLUMNS, ""))
            row.update(cells)
            self.rows.sort(key=lambda r: int(r["bits"]))
        row.update(cells)
        with self.path.open("w") as file:
            writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(self.rows)

    def against_residue(self) -> list[tuple[Row, Row]]:
        """Each routed array, with the residue array of its width."""
        routed = [row for row in self.rows if row["MHz by seed"]]
        residues = {row["bits"]: row for row in routed if row["array"] == "residue"}
        return [(row, residues[row["bits"]]) for row in routed if row["bits"] in residues]

    def tables(self) -> str:
        speed = [
            [row["bits"], row["array"], row["DSP"], f"{megahertz(row):.1f}", f"{rate(row):.2f}"]
            + ["" if row is residue else f"**{rate(residue) / rate(row):.2f}**"]
            + counts(row, MEASURED[:3])
            for row, residue in self.against_residue()
        ]
        power = [
            [row["bits"], row["array"], *counts(row, MEASURED[4:])]
            for row in self.rows
            if row["gates"]
        ]
        heads = [*COLUMNS[:3], "MHz", "rate", "ratio", *MEASURED[:3]]
        return markdown(heads, speed) + "\n" + markdown([*COLUMNS[:2], *MEASURED[4:]], power)


def megahertz(row: Row) -> float:
    return max(map(float, row["MHz by seed"].split()))


def rate(row: Row) -> float:
    """Millions of multiply-adds a second for each DSP block."""
    return megahertz(row) / int(row["DSP"])


def counts(row: Row, columns: Iterable[str]) -> list[str]:
    return [f"{int(row[column]):,}" for column in columns]


def markdown(heads: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [heads, ["---"] * len(heads), *rows])
