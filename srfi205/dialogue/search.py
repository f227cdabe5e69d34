"""Finding the earliest of several patterns in bytes that arrive a piece at a time.

The search moves a window along the bytes and never goes back further than a match can be long, so
its time grows linearly with the input.
"""

from __future__ import annotations

from _collections_abc import Callable, Sequence
from time import monotonic

from interpreter.data.types import Value
from interpreter.ports.input import Ending, Found, Input, Matcher, has_ended
from interpreter.system.waiting import NEVER, Deadline

Span = tuple[int, int, Value]
"""Where a match starts and stops, and what its clause is given if that is not the pattern."""

MOST_MEBIBYTES = 32
_OVERTIME = 0.25
"""For how many seconds past its deadline a search may go on through what came in time."""

_STEP = 8192


class Pattern:
    reach = 0
    """The most bytes that a match can depend on, from its start."""
    required: Sequence[bytes] = ()
    """Strings that every match contains. Most windows lack one, and that is quick to see."""
    plain: Pattern | None = None
    """What to seek in the plain text, in place of the bytes."""
    start_search: Callable[[Search, Input], Matcher] | None = None
    """Gives the matcher that it needs in place of the usual one."""

    def find(self, reader: Input, start: int, stop: int, is_last: bool) -> Span | None:
        """The first match that lies wholly in a window. `is_last` says that no byte will follow."""
        return None


class Literal(Pattern):
    """Text is sought as UTF-8, in which no character's bytes turn up inside another's."""

    def __init__(self, wanted: bytes) -> None:
        self._wanted = wanted
        self.reach, self.required = len(wanted), [wanted]

    def find(self, reader: Input, start: int, stop: int, is_last: bool) -> Span | None:
        start = reader.buffer.find(self._wanted, start, stop)
        return None if start < 0 else (start, start + self.reach, None)


class Search(Matcher):
    """Gives the number of the pattern, its span's value, and the bytes before it.

    The port remembers how far a search has got, so one of these serves any number of reads.
    """

    limit = MOST_MEBIBYTES << 20
    leaves_end = True

    def __init__(self, patterns: Sequence[Pattern], is_binary: bool = False) -> None:
        self.numbered = list(enumerate(patterns))
        self.is_binary = is_binary
        self.start = next(filter(None, (pattern.start_search for pattern in patterns)), None)
        self.reach = max([pattern.reach for pattern in patterns], default=0)
        self.may_be_empty = not all(pattern.required for pattern in patterns if pattern.reach)
        self._window = max(_STEP, self.reach) + self.reach
        self._is_quick = all(type(pattern) in (Pattern, Literal) for pattern in patterns)
        self._clues: list[bytes] = []
        """There is no match without one of these, and seeking them needs no windows."""
        if not (self._is_quick or self.may_be_empty):
            self._clues = [max(pattern.required, key=len) for pattern in patterns if pattern.reach]

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        buffer, origin = reader.buffer, reader.position
        if not seen:
            reader.cleared = 0
        elif self._clues and all(buffer.find(c, origin + reader.cleared) < 0 for c in self._clues):
            reader.cleared = max(reader.cleared, reader.held - self.reach)
            return None
        while True:
            start, stop = origin + reader.cleared, len(buffer)
            if is_cut := stop - start > self._window:
                stop = start + self._window
            is_last = ending is not None and not is_cut and has_ended(ending)
            best = None
            for each, pattern in self.numbered:
                found = pattern.find(reader, start, stop, is_last)
                if found and (not best or found[0] < best[0]):
                    best, number = found, each
                    if found[0] == start:  # No later pattern can be earlier, and one may be slow.
                        break
            # Near a cut of our own making, a match may be incomplete, or hide an earlier one.
            may_go_on = is_cut or (not is_last and reader.source and reader.source.is_file)
            if best and (not may_go_on or best[0] < stop - self.reach):
                return best[1], (number, best[2], buffer[origin : best[0]])
            reader.cleared = max(reader.cleared, stop - self.reach - origin)
            if not is_cut:
                return None
            if not self._is_quick and monotonic() > time_to_stop(reader):
                raise TimeoutError


class _Noticed(Deadline):
    """The moment at which a search found that its deadline had passed."""


def time_to_stop(reader: Input) -> float:
    """When the clock shows this, a search that is still at work raises TimeoutError.

    Overtime counts from when it is noticed, since we may have been stopped while the reply came.
    """
    deadline = reader.deadline or NEVER
    if deadline.has_passed() and not isinstance(deadline, _Noticed):
        deadline = reader.deadline = _Noticed(0)
    return deadline.end + _OVERTIME
