"""Settings of the whole process, which never change a result."""

from . import _core
from ._exact import within


def set_threads(count: int) -> None:
    """Sets the most threads of one operation. 0 restores OMP_NUM_THREADS, or one per processor."""
    _core.set_threads(within("count", count, 0, 4096))


def set_memory_limit(size: int) -> None:
    """Sets the bytes past which work is done in blocks or raises MemoryError. 0 lifts the limit."""
    _core.set_memory_limit(within("size", size, 0, 2**63))
