"""The residue processor's cycle-accurate simulator.

>>> from sunzi import rpu
>>> program = rpu.Program("rez9", "inf r0\\n fmul r0, r0, r0\\n outf r0\\n halt")
>>> rpu.Simulator(program).run(["1.5"]).outputs
(Rational('2.25'),)
"""

import contextlib
import dataclasses
import enum
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from . import _core
from ._exact import NumberLike, exacts, within
from ._format import Format, format_of
from ._pickle import reduced
from ._rational import Rational, rationals_of

__all__ = ["Outcome", "Program", "Simulator", "Status", "Step"]


class Program:
    """Program(format, source): assembled text. An error is a ValueError with its line."""

    def __init__(self, format: Format | str, source: str, name: str = "program") -> None:
        self._core = _core.Program.assemble(format_of(format)._core, source, name)

    @classmethod
    def from_image(cls, image: str, name: str = "image") -> "Program":
        """From the text that image() or `sunzi rpu asm` gave in this or any earlier release."""
        program = object.__new__(cls)
        program._core = _core.Program.from_image(image, name)
        return program

    @property
    def format(self) -> Format:
        """The format that it was assembled for."""
        return Format(self._core.format().name)

    def image(self) -> str:
        """The stored form."""
        return self._core.image()

    def disassemble(self) -> str:
        """Source text that assembles to the same code and data."""
        return self._core.disassemble()

    def line(self, address: int) -> int:
        """The source line of an instruction; 0 in the routine library, or outside the code."""
        return self._core.line(within("address", address, 0, 2**32))

    def __reduce__(self) -> Any:
        return reduced("Program", self.image())


class Status(enum.Enum):
    """Why the core stopped."""

    HALTED = 0
    FAILED = 1
    ILLEGAL_INSTRUCTION = 2
    ILLEGAL_ADDRESS = 3
    STACK_ERROR = 4
    CLOCK_LIMIT = 5
    STOPPED = 6


@dataclasses.dataclass(frozen=True)
class Step:
    """One instruction that has run, with the digits of the register that it wrote, if any."""

    address: int
    instruction: int
    clocks: int
    wrapped: bool
    digits: tuple[int, ...]


@dataclasses.dataclass(frozen=True)
class Outcome:
    """How a run ended.

    `code` is that of `fail`, `address` is the last instruction's, and `wraps` are the addresses of
    the instructions whose results wrapped modulo M.
    """

    status: Status
    code: int
    address: int
    clocks: int
    inputs_used: int
    outputs: tuple[Rational, ...]
    wraps: tuple[int, ...]


class Simulator:
    """A core for a format, or one with a program loaded. Its state lasts between calls."""

    def __init__(self, start: Program | Format | str) -> None:
        format = start.format if isinstance(start, Program) else format_of(start)
        self._core = _core.Machine(format._core)
        self._lock = threading.Lock()
        if isinstance(start, Program):
            self.load(start)

    def load(self, program: Program) -> None:
        """Writes the code and the data, and clears the registers and counters."""
        with self._alone():
            self._core.load(program._core)

    def run(
        self,
        inputs: Iterable[NumberLike] = (),
        clock_limit: int = 0,
        on_step: Callable[[Step], object] | None = None,
    ) -> Outcome:
        """Runs from address 0 until the core stops, or reaches a limit other than 0.

        An input that is missing or does not fit raises an error.
        """
        return self._serve("", inputs, within("clock_limit", clock_limit, 0, 2**32 - 1), on_step)

    def issue(self, instruction: str, inputs: Iterable[NumberLike] = ()) -> Outcome:
        """Runs one instruction, such as "fmul r0, r1, r2"."""
        if not instruction:
            raise ValueError("issue takes one instruction")
        return self._serve(instruction, inputs, 0, None)

    @contextlib.contextmanager
    def _alone(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("the simulator is already running")
        try:
            yield
        finally:
            self._lock.release()

    def _serve(
        self,
        instruction: str,
        inputs: Iterable[NumberLike],
        limit: int,
        on_step: Callable[[Step], object] | None,
    ) -> Outcome:
        def step(address: int, word: int, clocks: int, wrapped: bool, digits: list[int]) -> None:
            if on_step:
                on_step(Step(address, word, clocks, wrapped, tuple(digits)))

        if isinstance(inputs, str):
            raise TypeError("inputs must be a sequence of numbers, and not one string")
        values = list(inputs)
        with self._alone():
            status, code, address, clocks, used, outputs, wraps = self._core.run(
                instruction, exacts(len(values), 1, values), limit, step if on_step else None
            )
        results = tuple(rationals_of(outputs))
        return Outcome(Status(status), code, address, clocks, used, results, tuple(wraps))
