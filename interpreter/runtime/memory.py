"""Keeps what a program has finished with from piling up.

Python frees most values at once. It is late in two cases: a cycle waits for the collector, and a
finished tail call keeps its variables until the stack is emptied. Both wait for a count of objects,
however large those are. So `types.allocated` counts bytes, and here a large count brings both on.
"""

from __future__ import annotations

import gc
from sys import _getframe, getallocatedblocks, getrecursionlimit

from interpreter.data.errors import SchemeError
from interpreter.data.types import TYPE_CHECKING, allocated
from interpreter.system import stack

if TYPE_CHECKING:
    from types import FrameType

BUDGET = 16_000_000
"""How many bytes may be allocated between two calls of `settle`."""

_YOUNG_OBJECTS = 100_000
# A full collection looks at every object, so it waits for so many new bytes for each.
_BYTES_PER_OBJECT = 500
_NEARBY = 5
"""Within so many frames of `settle` lies the compiled code that called the primitive, if any."""
_RESERVE_SIZE = 32_000_000

SHORTAGES = MemoryError, SystemError
"""Python 3.11 raises the second where it fails to allocate a frame."""

_reserve: list[bytes] = []
_since_full_collection = 0


class Spill(BaseException):
    """Asks the driver to empty the stack, as if it had overflowed."""


def tune() -> None:
    """For a process that is ours alone."""
    # Scheme programs allocate far more than Python programs do, and leave few cycles.
    gc.set_threshold(_YOUNG_OBJECTS, 20, 100)
    gc.enable()
    try:
        _reserve.append(bytes(_RESERVE_SIZE))  # Untouched, it takes addresses but no memory.
    except MemoryError:
        return


def settle() -> None:
    """A primitive calls this before it has done anything, so that it can be called again."""
    global _since_full_collection
    _since_full_collection += allocated.size
    if _since_full_collection > _BYTES_PER_OBJECT * getallocatedblocks():
        _since_full_collection = 0
    gc.collect(1 if _since_full_collection else 2)
    allocated.size = 0
    if getrecursionlimit() != stack.current.limit:
        return  # The stack has been widened, for something that must not be repeated.
    frame: FrameType | None = _getframe()
    for _ in range(_NEARBY):
        if frame and frame.f_code.co_filename in frame.f_globals:
            raise Spill  # That is compiled code, whose statement the driver can redo.
        frame = frame.f_back if frame else None


def exhausted() -> SchemeError:
    """The error for when memory has run out. It first makes room to handle or report that."""
    _reserve.clear()
    return SchemeError("out of memory")
