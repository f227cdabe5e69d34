"""The longest match, for an SRE in which a shorter string may lead further than a longer one.

Python's `re` stops at the first way that fits. So it finds where a match starts, and all the ways
are then followed together, as a set of the places that they have reached.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from sys import maxsize

from interpreter.primitives.srfi.sre_translation import Piece

Found = re.Match[str]
Step = Callable[[str, set[int], int], set[int]]
"""From a text, the places where a piece may start and the text's end, to where it may stop."""

_LOOKS_AHEAD = re.compile(r"\(\?[=!]|\\Z")


def _step(piece: Piece) -> Step:
    steps = [_step(part) for part in piece.parts]
    least, most = piece.times

    def repeated(text: str, places: set[int], end: int) -> set[int]:
        for _ in range(least):
            if places == (places := steps[0](text, places, end)):
                break
        reached, count = set(places), least
        while places and count < most:
            places, count = steps[0](text, places, end) - reached, count + 1
            reached |= places
        return reached

    def in_turn(text: str, places: set[int], end: int) -> set[int]:
        for step in steps:
            places = step(text, places, end)
        return places

    if not steps:
        match = re.compile(piece.source, re.DOTALL).match
        return lambda text, places, end: {m.end() for at in places if (m := match(text, at, end))}
    if piece.is_choice:
        return lambda text, places, end: {at for step in steps for at in step(text, places, end)}
    return in_turn if piece.times == (1, 1) else repeated


class Longest:
    """It stands in for a compiled pattern."""

    def __init__(self, first: re.Pattern[str], piece: Piece) -> None:
        self._first, self._step = first, _step(piece)
        self.fullmatch, self.groups = first.fullmatch, first.groups

    def match(self, text: str, start: int = 0, end: int = maxsize) -> Found | None:
        return self._lengthened(self._first.match(text, start, end))

    def search(self, text: str, start: int = 0, end: int = maxsize) -> Found | None:
        return self._lengthened(self._first.search(text, start, end))

    def finditer(self, text: str) -> Iterator[Found]:
        start = 0
        while start <= len(text) and (found := self.search(text, start)):
            yield found
            start = max(found.end(), found.start() + 1)

    def _lengthened(self, found: Found | None) -> Found | None:
        if not found or found.end() == found.endpos:
            return found
        text, start, end = found.string, found.start(), found.endpos
        if (stop := max(self._step(text, {start}, end))) == found.end():
            return found
        if not _LOOKS_AHEAD.search(source := self._first.pattern):
            return self.fullmatch(text, start, stop)
        return re.compile(rf"{source}(?=.{{{end - stop}}}\Z)", re.DOTALL).match(text, start, end)
