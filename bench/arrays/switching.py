"""Counts the changes of gate and register outputs in an array, which stand in for its power."""

import random
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .designs import LATENCY, Array, join

STREAMS = 64  # simulated at once, one in each bit of a net's word
COUNTED_CLOCKS = 16
ONES = (1 << STREAMS) - 1


def changes(before: Any, after: Any) -> int:
    return int(np.bitwise_count(before ^ after).sum())


class Netlist:
    """Registers and gates of at most two inputs, from BLIF. Every gate takes the same time."""

    def __init__(self, blif: Path) -> None:
        self.nets = {"$false": 0}
        registers: list[list[int]] = []
        gates: list[list[int]] = []
        tables: list[list[int]] = []
        for line in blif.read_text().splitlines():
            match line.split():
                case [] | ["#" | ".model" | ".inputs" | ".outputs" | ".end", *_]:
                    pass
                case [".latch", source, target, *_]:
                    registers.append([self.net(source), self.net(target)])
                case [".names", *inputs, output] if len(inputs) <= 2:
                    gates.append([*map(self.net, [*inputs, "$false", "$false"][:2] + [output])])
                    tables.append([0] * 4)
                case ["1"] | [_, "1"]:
                    pattern = line[:-1].strip()
                    for row in range(4):
                        if all(c != "10"[row >> i & 1] for i, c in enumerate(pattern)):
                            tables[-1][row] = ONES
                case _:
                    raise ValueError(f"not a register or a gate of two inputs: {line}")
        self.sources, self.targets = np.array(registers).T.copy()
        self.a, self.b, self.out = np.array(gates).T.copy()
        self.table = np.array(tables, np.uint64).T.copy()
        self.gates = int(np.count_nonzero(self.a))  # the others are constants
        self.values: Any = np.zeros(len(self.nets), np.uint64)
        self.settle()

    def net(self, name: str) -> int:
        return self.nets.setdefault(name, len(self.nets))

    def put(self, port: str, bits: int, words: Sequence[int]) -> None:
        for i in range(bits):
            self.values[self.nets[f"{port}[{i}]"]] = join([word >> i & 1 for word in words], 1)

    def get(self, port: str, bits: int) -> list[int]:
        nets = [int(self.values[self.nets[f"{port}[{i}]"]]) for i in range(bits)]
        return [join([net >> stream & 1 for net in nets], 1) for stream in range(STREAMS)]

    def settle(self) -> int:
        total, t = 0, self.table
        while True:
            a, b = self.values[self.a], self.values[self.b]
            after = ~b & (~a & t[0] | a & t[1]) | b & (~a & t[2] | a & t[3])
            count = changes(self.values[self.out], after)
            if not count:
                return total
            total += count
            self.values[self.out] = after

    def clock(self) -> tuple[int, int]:
        """The nets that end with another value, and every change on the way."""
        before = self.values.copy()
        self.values[self.targets] = before[self.sources]
        every = changes(before, self.values) + self.settle()
        return changes(before, self.values), every


def switching(array: Array, blif: Path) -> dict[str, str]:
    """Toggles for each product of uniform operands, with the pipeline full. Checks every sum."""
    netlist, rng, limit = Netlist(blif), random.Random(1), 1 << array.bits - 1
    length = LATENCY + COUNTED_CLOCKS
    streams = [
        [(rng.randrange(-limit, limit), rng.randrange(-limit, limit)) for _ in range(length)]
        for _ in range(STREAMS)
    ]
    counts = []
    for clock in range(length + LATENCY):
        netlist.values[netlist.nets["first"]] = 0 if clock else ONES
        for side, port in enumerate("ab"):
            words = [array.encode(terms[clock][side]) for terms in streams if clock < length]
            netlist.put(port, array.port_bits, words)
        counts.append(netlist.clock())
    sums = netlist.get("sums", array.blocks * array.sum_bits)
    for word, terms in zip(sums, streams, strict=True):
        if array.decode(word, terms) != sum(a * b for a, b in terms):
            raise SystemExit(f"the gates of {array.name} at {array.bits} bits gave a wrong sum")
    settled, every = np.sum(counts[LATENCY:length], axis=0) // (STREAMS * COUNTED_CLOCKS)
    return {"gates": str(netlist.gates), "toggles": str(settled), "with glitches": str(every)}
