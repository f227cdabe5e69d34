"""Finding patterns in plain text, and the places of their matches among the bytes that came."""

from __future__ import annotations

import re
from array import array
from time import monotonic

from interpreter.data.types import String, Value
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import ENDED, Ending, Found, Input, Matcher, has_ended
from srfi205.dialogue.plain import Page
from srfi205.dialogue.search import Pattern, Search, time_to_stop
from srfi205.headless.parser import Command, Parser

_PIECE = re.compile(rb"[ -~]+|.", re.DOTALL)
"""The text in one of these is always at its end, which tells where that text came from."""
_MAY_OVERWRITE = re.compile(rb"\r(?![\r\n])|\x08|\x1b(?!\[[0-9;]*m)")
_SHORTEST_STEP, _LONGEST_STEP = 64, 8192
_RETURN_AS_NEWLINE = bytes.maketrans(b"\r\n", b"\n\0")
_UNENDED = Descriptor(-1)


class View:
    """A page of what a port has received, and a search of it. Places are as in `Input.place`."""

    def __init__(self, search: Search, place: int) -> None:
        self.search, self.place = search, place
        self.parser = Parser()
        self.clear()

    def clear(self) -> None:
        self.page = Page()
        self._places = array("q")
        """For each byte of the page's text."""
        self._text = Input(_UNENDED)
        self._text.buffer = self.page.text
        self.search_from(0)

    def search_from(self, index: int) -> None:
        self._text.position, self._text.cleared = index, 0

    def take(self, item: str | Command) -> None:
        self.page.take(item)

    def advance(self, reader: Input, stop: int) -> int:
        """Takes in the buffer up to an index. Returns how much of the text is as it was."""
        if monotonic() > time_to_stop(reader):
            raise TimeoutError
        intact = len(self.page.text)
        data = reader.buffer[self.place - reader.dropped : stop]
        if reader.line_ending == b"\r":  # Then a CR overwrites nothing.
            data = data.translate(_RETURN_AS_NEWLINE)
        for piece in _PIECE.findall(data):
            self.place += len(piece)
            for item in self.parser.feed(piece):
                self.take(item)
            page = self.page
            intact = min(intact, page.intact)
            del self._places[page.intact :]
            self._places.extend(range(self.place - len(page.text) + page.intact, self.place))
            page.intact = len(page.text)
        text = self._text
        text.cleared = min(text.cleared, max(0, intact - text.position - self.search.reach))
        return intact

    def find(self, reader: Input, is_over: bool) -> tuple[int, int, int, Value] | None:
        """Where the first match starts and stops in the text, its pattern's number and value."""
        self._text.deadline = reader.deadline
        if not (found := self.search.match(self._text, 1, ENDED if is_over else None)):
            return None
        stop, (number, value, before) = found
        return self._text.position + len(before), stop, number, value

    def span(self, reader: Input, start: int, stop: int) -> tuple[int, int]:
        """Where a part of the text is in the buffer."""
        last = max(reader.position, self._places[stop - 1] + 1 - reader.dropped if stop else 0)
        first = self._places[start] - reader.dropped if start < stop else last
        return min(max(reader.position, first), last), last


class PlainSearch(Matcher):
    """Seeks the plain patterns of a search in a view, and any others as usual."""

    limit, leaves_end = Search.limit, True

    def __init__(self, search: Search) -> None:
        self._search = search

    @classmethod
    def start(cls, search: Search, reader: Input) -> PlainSearch:
        """The one that goes on with a read that was late, or else a new one."""
        earlier = reader.unfinished()
        return earlier if isinstance(earlier, cls) and earlier._search is search else cls(search)

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        if not seen:
            each = [pattern.plain or Pattern() for _, pattern in self._search.numbered]
            self._view = View(Search(each), reader.place)
        view, buffer, origin = self._view, reader.buffer, reader.position
        other = self._search.match(reader, seen, ending)
        last = other[0] if other else len(buffer)
        while True:
            index = view.place - reader.dropped
            if found := view.find(reader, index == len(buffer) and has_ended(ending)):
                break
            if index >= last:
                return other
            # Text is searched before it is overwritten, so it is found however the bytes are split.
            step = min(_SHORTEST_STEP + index - origin, _LONGEST_STEP)
            stop = buffer.find(b"\n", index + step) + 1 or len(buffer)
            danger = _MAY_OVERWRITE.search(buffer, index + 1, stop)
            view.advance(reader, danger.start() if danger else stop)
        start, stop, number, value = found
        first, last = view.span(reader, start, stop)
        if other and (len(other[1][2]), other[1][0]) < (first - origin, number):
            return other
        value = value or String(view.page.text[start:stop].decode(errors="replace"))
        return last, (number, value, buffer[origin:first])


class Plain(Pattern):
    start_search = PlainSearch.start

    def __init__(self, pattern: Pattern, name: str) -> None:
        self.plain, self._name = pattern, name

    def __repr__(self) -> str:
        return f"#<plain {self._name}>"
