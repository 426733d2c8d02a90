"""Draws the residue array's ratio to each baseline against the operands' width."""

import math

from .designs import WIDTHS
from .figures import Figures, rate

TITLE = "Residue multiply-adds a second for each DSP block, over binary's (ECP5-85F)"
COLOURS = {"schoolbook": "#0072b2", "wide schoolbook": "#009e73", "Karatsuba": "#d55e00"}
WIDTH, HEIGHT = 760, 470
LEFT, RIGHT, TOP, BOTTOM = 80, 730, 45, 385
RATIOS = (0.25, 0.5, 1, 2, 4, 8)
MARGIN = 1.08  # beside the first and last widths

Point = tuple[float, float]


def between(value: float, low: float, high: float) -> float:
    return math.log(value / low) / math.log(high / low)


def x_of(bits: float) -> float:
    return LEFT + (RIGHT - LEFT) * between(bits, WIDTHS[0] / MARGIN, WIDTHS[-1] * MARGIN)


def y_of(ratio: float) -> float:
    return BOTTOM + (TOP - BOTTOM) * between(ratio, RATIOS[0], RATIOS[-1])


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{words}</text>'


def line(points: list[Point], colour: str, width: float = 1) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" fill="{colour}"/>'


def axes() -> list[str]:
    parts = [text(WIDTH / 2, 26, TITLE, style='font-size="15"')]
    for bits in WIDTHS:
        x = x_of(bits)
        parts += [line([(x, TOP), (x, BOTTOM)], "#ddd"), text(x, BOTTOM + 19, str(bits))]
    for ratio in RATIOS:
        y = y_of(ratio)
        parts.append(line([(LEFT, y), (RIGHT, y)], "black" if ratio == 1 else "#ddd"))
        parts.append(text(LEFT - 8, y + 4, f"{ratio}×", "end"))
    return parts + [
        line([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], "black"),
        text(RIGHT - 34, y_of(1) - 8, "residues ahead", "end"),
        text(RIGHT - 34, y_of(1) + 18, "binary ahead", "end"),
        text((LEFT + RIGHT) / 2, BOTTOM + 42, "bits of each operand"),
        text(-(TOP + BOTTOM) / 2, 22, "residue over binary", style='transform="rotate(-90)"'),
    ]


def plot(figures: Figures) -> str:
    parts = axes()
    for place, (name, colour) in enumerate(COLOURS.items()):
        ratios = [
            (int(row["bits"]), rate(residue) / rate(row))
            for row, residue in figures.against_residue()
            if row["array"] == name
        ]
        parts.append(line([(x_of(bits), y_of(ratio)) for bits, ratio in ratios], colour, 1.8))
        for bits, ratio in ratios:
            x, y = x_of(bits), y_of(ratio)
            label = y - 10 if name == "schoolbook" else y + 19
            parts += [dot(x, y, colour), text(x, label, f"{ratio:.2f}", style=f'fill="{colour}"')]
        x, y = LEFT + 40 + 210 * place, HEIGHT - 18
        parts += [dot(x, y, colour), text(x + 12, y + 4, f"over {name}", "start")]
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">\n'
        f'<title>{TITLE}</title>\n<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
    )
    return "\n".join([head, *parts, "</svg>\n"])
