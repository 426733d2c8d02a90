"""The shape of each array in rtl/study, and the exact arithmetic that stays outside it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [ROOT / "rtl/engine/sunzi_engine_mac.sv", *sorted(ROOT.glob("rtl/study/*.sv"))]
WIDTHS = (32, 64, 96, 128, 192, 256)
TARGET_WIDTH = 128
TERMS = 4096
DIGIT_BITS = 15
BLOCK_BITS = 18  # of a DSP block's operands
WIDEST_LIMB = 20  # for one block with the logic of limb_mac
LATENCY = 9  # clocks after its last operands by which every array's sums are whole

Terms = Sequence[tuple[int, int]]


def split(word: int, count: int, bits: int) -> list[int]:
    return [word >> i * bits & (1 << bits) - 1 for i in range(count)]


def join(fields: Sequence[int], bits: int) -> int:
    return sum(field << i * bits for i, field in enumerate(fields))


class Array(ABC):
    """Adds one product of signed `bits`-bit operands to its sums in every clock."""

    name: str
    module: str
    bits: int
    parameters: dict[str, int]
    blocks: int  # each has one multiplier and one sum
    port_bits: int
    widest_factor: int

    @property
    def sum_bits(self) -> int:
        return 2 * self.widest_factor + (TERMS - 1).bit_length()

    def part(self, most_blocks: int) -> dict[str, int]:
        """The parameters of a part with at most so many blocks, if the array divides."""
        return self.parameters

    @abstractmethod
    def encode(self, operand: int) -> int:
        """The word for port `a` or `b`."""

    @abstractmethod
    def decode(self, word: int, terms: Terms) -> int:
        """The sum of products that port `sums` stands for."""


class Residue(Array):
    name, module = "residue", "residue_array"

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.moduli: list[int] = []
        self.range = 1
        candidate = 1 << DIGIT_BITS
        while self.range <= 2 * TERMS * 4 ** (bits - 1):
            if math.gcd(candidate, self.range) == 1:
                self.moduli.append(candidate)
                self.range *= candidate
            candidate -= 1
        self.blocks = len(self.moduli)
        self.parameters = {"DIGITS": self.blocks, "BITS": DIGIT_BITS, "TERMS": TERMS}
        self.port_bits = self.blocks * DIGIT_BITS
        self.widest_factor = DIGIT_BITS

    def encode(self, operand: int) -> int:
        return join([operand % m for m in self.moduli], DIGIT_BITS)

    def decode(self, word: int, terms: Terms) -> int:
        total = 0
        for digit, m in zip(split(word, self.blocks, self.sum_bits), self.moduli, strict=True):
            total += digit * pow(self.range // m, -1, m) * (self.range // m)
        return (total + self.range // 2) % self.range - self.range // 2


class Binary(Array):
    """Operands are offset by 2^(bits-1), which makes every limb unsigned."""

    def __init__(self, bits: int, limbs: int) -> None:
        self.bits, self.limbs = bits, limbs
        self.limb_bits = -(-bits // limbs)
        self.port_bits = limbs * self.limb_bits
        self.offset = 1 << bits - 1

    @abstractmethod
    def recombine(self, sums: list[int]) -> int:
        """The sum of the products of the offset operands."""

    def encode(self, operand: int) -> int:
        return operand + self.offset

    def decode(self, word: int, terms: Terms) -> int:
        excess = self.offset * sum(a + b + self.offset for a, b in terms)
        return self.recombine(split(word, self.blocks, self.sum_bits)) - excess


class Schoolbook(Binary):
    module = "schoolbook_array"

    def __init__(self, bits: int, widest_limb: int = BLOCK_BITS) -> None:
        super().__init__(bits, -(-bits // widest_limb))
        self.name = "schoolbook" if self.limb_bits <= BLOCK_BITS else "wide schoolbook"
        self.blocks = self.limbs**2
        self.parameters = {"LIMBS": self.limbs, "BITS": self.limb_bits, "TERMS": TERMS}
        self.widest_factor = self.limb_bits

    def part(self, most_blocks: int) -> dict[str, int]:
        return self.parameters | {"ROWS": min(self.limbs, most_blocks // self.limbs)}

    def recombine(self, sums: list[int]) -> int:
        return sum(s << sum(divmod(p, self.limbs)) * self.limb_bits for p, s in enumerate(sums))


class Karatsuba(Binary):
    """The nest of 2-way and 3-way steps with the fewest products whose limb sums fit limb_mac."""

    name, module = "Karatsuba", "karatsuba_array"

    def __init__(self, bits: int) -> None:
        steps = range(bits.bit_length())
        self.blocks, twos, threes = min(
            (3**twos * 6**threes, twos, threes)
            for twos in steps
            for threes in steps
            if bits <= 2**twos * 3**threes * (WIDEST_LIMB - twos - threes)
        )
        self.ways = [2] * twos + [3] * threes
        super().__init__(bits, math.prod(self.ways))
        self.parameters = {"TWOS": twos, "THREES": threes, "BITS": self.limb_bits, "TERMS": TERMS}
        self.widest_factor = self.limb_bits + len(self.ways)

    def part(self, most_blocks: int) -> dict[str, int]:
        """Of a 2-way step's three branches, that of the sums: it has the widest multipliers."""
        twos, bits, blocks = self.parameters["TWOS"], self.limb_bits, self.blocks
        while blocks > most_blocks and twos:
            twos, bits, blocks = twos - 1, bits + 1, blocks // 3
        return self.parameters | {"TWOS": twos, "BITS": bits}

    def recombine(self, sums: list[int]) -> int:
        shift = self.limb_bits
        for ways in self.ways:
            points = ways * (ways + 1) // 2
            sums = [
                undo_step(sums[p : p + points], ways, shift) for p in range(0, len(sums), points)
            ]
            shift *= ways
        return sums[0]


def undo_step(points: list[int], ways: int, shift: int) -> int:
    """a[i]·b[j] + a[j]·b[i] = (a[i] + a[j])·(b[i] + b[j]) − a[i]·b[i] − a[j]·b[j]."""
    total = join(points[:ways], 2 * shift)
    for i, product in enumerate(points[ways:]):
        j = (i + 1) % ways
        total += product - points[i] - points[j] << (i + j) * shift
    return total


def arrays(bits: int) -> list[Array]:
    """The residue array and its baselines, with wide limbs too where they save blocks."""
    plain, wide = Schoolbook(bits), Schoolbook(bits, WIDEST_LIMB)
    return [Residue(bits), Karatsuba(bits), plain, *([wide] if wide.blocks < plain.blocks else [])]
