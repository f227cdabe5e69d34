"""Finding the earliest of several patterns in bytes that arrive a piece at a time.

The search moves a window along the bytes and never goes back further than a match can be long, so
its time grows linearly with the input.
"""

from __future__ import annotations

from time import monotonic

from interpreter.data.types import TYPE_CHECKING, Value
from interpreter.ports.descriptors import Vanished
from interpreter.ports.input import ENDED, Input, Matcher

if TYPE_CHECKING:
    from collections.abc import Sequence

    from interpreter.ports.input import Ending
    from interpreter.ports.matchers import Found

    Span = tuple[int, int, Value]
    """Where a match starts and stops, and what its clause is given if that is not the pattern."""

MOST_MEBIBYTES = 32
OVERTIME = 0.25
"""For how many seconds past its deadline a search may go on through what came in time."""

_STEP = 8192


class Pattern:
    reach = 0
    """The most bytes that a match can depend on, from its start."""
    required: Sequence[bytes] = ()
    """Strings that every match contains. Most windows lack one, and that is quick to see."""
    plain: Pattern | None = None
    """What to seek in the plain text, in place of the bytes."""
    start_search: type[Search] | None = None
    """The kind of search that it needs, if not the usual one."""

    def find(self, reader: Input, start: int, stop: int, is_last: bool, end: float) -> Span | None:
        """The first match that lies wholly in a window. `is_last` says that no byte will follow.

        It raises TimeoutError if it is still at work when the clock shows `end`.
        """
        return None


class Literal(Pattern):
    """Text is sought as UTF-8, in which no character's bytes turn up inside another's."""

    def __init__(self, wanted: bytes) -> None:
        self._wanted = wanted
        self.reach, self.required = len(wanted), [wanted]

    def find(self, reader: Input, start: int, stop: int, is_last: bool, end: float) -> Span | None:
        start = reader.buffer.find(self._wanted, start, stop)
        return None if start < 0 else (start, start + self.reach, None)


class Patterns:
    """Those of one `expect`, with what can be worked out before any search."""

    def __init__(self, each: Sequence[Pattern], is_binary: bool) -> None:
        self.numbered = list(enumerate(each))
        self.is_binary = is_binary
        self.start_search = next(filter(None, (p.start_search for p in each)), Search)
        self.reach = max([pattern.reach for pattern in each], default=0)
        self.window = max(_STEP, self.reach) + self.reach
        self.are_literal = all(type(pattern) in (Pattern, Literal) for pattern in each)
        self.may_be_empty = not all(pattern.required for pattern in each if pattern.reach)
        self.clues: list[bytes] = []
        """There is no match without one of these."""
        if not (self.are_literal or self.may_be_empty):
            self.clues = [max(pattern.required, key=len) for pattern in each if pattern.reach]


class Search(Matcher):
    """Gives the number of the pattern, its span's value, and the bytes before it."""

    limit = MOST_MEBIBYTES << 20
    leaves_end = True

    end = 0.0
    """The deadline, on the clock."""
    _cleared = 0
    """No match starts within so many of the unread bytes."""
    _sifted, _last_clue = 0, -1
    """How many of them have been searched for clues, and where the last one starts."""

    def __init__(self, patterns: Patterns, is_binary: bool) -> None:
        self.patterns = patterns
        self.is_binary, self.may_be_empty = is_binary, patterns.may_be_empty

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        buffer, origin, patterns = reader.buffer, reader.position, self.patterns
        if not seen and (self._cleared or self._sifted):
            self._cleared, self._sifted, self._last_clue = 0, 0, -1
        if seen and patterns.clues and self._lacks_clues(buffer, origin):
            return None
        has_ended = ending is ENDED or type(ending) is Vanished or not reader.source
        while True:
            start = origin + self._cleared
            is_all = start + patterns.window >= len(buffer)
            stop = len(buffer) if is_all else start + patterns.window
            best, number = None, 0
            for each, pattern in patterns.numbered:
                found = pattern.find(reader, start, stop, has_ended and is_all, self.end)
                if found and (not best or found[0] < best[0]):
                    best, number = found, each
            # Near a cut of our own making, a match may be incomplete, or hide an earlier one.
            is_cut = not is_all or (not has_ended and reader.source and reader.source.is_file)
            if best and (not is_cut or best[0] < stop - patterns.reach):
                return best[1], (number, best[2], buffer[origin : best[0]])
            self._cleared = max(self._cleared, stop - patterns.reach - origin)
            if is_all:
                return None
            if not patterns.are_literal and monotonic() > self.end:
                raise TimeoutError

    def go_back(self, size: int) -> None:
        """Only so many of the unread bytes are still as they were."""
        self._cleared = min(self._cleared, max(0, size - self.patterns.reach))
        self._sifted = min(self._sifted, size)

    def _lacks_clues(self, buffer: bytearray, origin: int) -> bool:
        """It looks at each byte once, whereas the windows overlap."""
        for clue in self.patterns.clues:
            start = origin + max(0, self._sifted - len(clue))
            if buffer.find(clue, start) >= 0:
                self._last_clue = max(self._last_clue, buffer.rfind(clue, start) - origin)
        self._sifted = len(buffer) - origin
        if self._last_clue >= self._cleared:
            return False
        self._cleared = max(self._cleared, self._sifted - self.patterns.reach)
        return True
