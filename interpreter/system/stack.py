"""Python's recursion limit, which bounds the part of the Scheme stack that is not on the heap."""

from __future__ import annotations

from sys import _getframe, getrecursionlimit, setrecursionlimit

from interpreter.system import TYPE_CHECKING

if TYPE_CHECKING:
    from types import FrameType

HEADROOM = 500
_MOST_FRAMES = 20_000
_C_BYTES_PER_FRAME = 400


class Room:
    """The part of Python's stack that one call from Python may fill."""

    __slots__ = ("base", "floor", "limit", "nesting")

    def __init__(self, floor: int, depth: int, frames: int, nesting: int) -> None:
        self.floor = floor
        """How many frames lie beneath a task. Python counts them, though `depth` cannot."""
        # Python 3.11 counts calls through C too, and each call from Python has a few beneath it.
        self.base = floor + depth + 8 * nesting
        self.limit = self.base + frames
        self.nesting = nesting


NO_ROOM = current = Room(0, 0, 0, 0)


def widen(frames: int) -> int:
    """Makes room for work that must not be cut short and repeated. Returns the limit to restore.

    That this call fits under the old limit proves that its caller can restore it. With a default
    argument it would prove nothing, since some releases of Python 3.13 do not check such calls.
    """
    limit = getrecursionlimit()
    setrecursionlimit(limit + frames)
    return limit


def depth() -> int:
    count = 0
    frame: FrameType | None = _getframe()
    while frame:
        count, frame = count + 1, frame.f_back
    return count


def most_frames() -> int:
    """Calls through `apply` take room on the C stack too, which cannot grow."""
    from resource import RLIM_INFINITY, RLIMIT_STACK, getrlimit

    size = getrlimit(RLIMIT_STACK)[0]
    return _MOST_FRAMES if size == RLIM_INFINITY else min(size // _C_BYTES_PER_FRAME, _MOST_FRAMES)
