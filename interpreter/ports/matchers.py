"""What R7RS reads: bytes, characters, lines, and the input of a parser.

An end of file or the port's time-out cuts each short, and it is then what has come.
"""

from __future__ import annotations

from _collections_abc import Callable
from codecs import utf_8_decode

from interpreter.data.errors import PosixError, SchemeError
from interpreter.data.types import EOF, Bytevector, String, Value
from interpreter.ports.input import ENDED, SILENT, Ending, Found, Input, Matcher

LONGEST_CHAR = 4
_STOPS = ENDED, SILENT
_LINE_WINDOW = 1024


def _is_final(reader: Input, ending: Ending) -> bool:
    """The rest of a character can still come after a time-out, or the user's Ctrl-D."""
    return ending is ENDED and not (reader.source and not reader.source.reads_ahead)


class Bytes(Matcher):
    is_binary = True

    def __init__(self, count: int) -> None:
        self._count = self.wanted = count
        self.may_be_empty = not count

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        start = reader.position
        self.wanted = start + self._count - len(reader.buffer)
        if self.wanted > 0 and ending not in _STOPS:
            return None
        data = reader.buffer[start : start + self._count]
        return start + len(data), Bytevector(data) if data or not self._count else EOF


class Characters(Matcher):
    def __init__(self, count: int) -> None:
        self._count = count

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        if not seen:
            self._pieces: list[str] = []
            self._size, self.wanted = 0, self._count
        while self.wanted:
            start = reader.position + self._size
            # So many bytes cannot be too many characters.
            text, size = utf_8_decode(reader.buffer[start : start + self.wanted], "replace")
            if not text:
                text, size = next_char(reader.buffer, start, _is_final(reader, ending))
            if not text:
                break
            self._pieces.append(text)
            self._size += size
            self.wanted -= len(text)
        if self.wanted and ending not in _STOPS:
            return None
        text = "".join(self._pieces)
        return reader.position + self._size, String(text) if text or not self._count else EOF


def next_char(buffer: bytearray, start: int, is_final: bool) -> tuple[str, int]:
    """The character that starts there and its size in bytes, or "" if it has not all come."""
    window = buffer[start : start + LONGEST_CHAR]
    try:
        text = utf_8_decode(window, None, is_final)[0]
    except UnicodeDecodeError as error:
        if error.start == 0:
            return "\ufffd", error.end
        text = window[: error.start].decode()
    return text[:1], len(text[:1].encode())


class Unit(Matcher):
    """One byte as an int or one character as a str, and otherwise None."""

    def __init__(self, is_binary: bool, peeks: bool) -> None:
        self.is_binary = is_binary
        self._peeks = peeks

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        buffer, start = reader.buffer, reader.position
        if start < len(buffer):
            is_final = ending is not None and _is_final(reader, ending)
            unit, size = (
                (buffer[start], 1) if self.is_binary else next_char(buffer, start, is_final)
            )
            if size:
                return start if self._peeks else start + size, unit
        if ending not in _STOPS:
            return None
        if self._peeks:
            reader.owe(ending)
        return start, None


class Line(Matcher):
    """It ends in LF, CR or CRLF. After CR it does not wait to see whether LF follows."""

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        if reader.line_ending:
            return self._match_chosen(reader, seen, ending)
        buffer, start = reader.buffer, reader.position
        # A window at a time, or text with only one kind of ending is searched over and over.
        for first in range(start + seen - (seen > 0), len(buffer), _LINE_WINDOW):
            feed = buffer.find(10, first, first + _LINE_WINDOW)
            end = buffer.find(13, first, first + _LINE_WINDOW if feed < 0 else feed)
            if end < 0 and (end := feed) < 0:
                continue
            if buffer[end] == 13 and end + 1 == len(buffer):
                if reader.source and reader.source.is_file and not ending:
                    return None  # A file never makes us wait, and a child must not get its LF.
                reader.after_return = True
            stop = end + (2 if buffer.startswith(b"\r\n", end) else 1)
            return stop, String(buffer[start:end].decode(errors="replace"))
        if ending not in _STOPS:
            return None
        text, size = utf_8_decode(buffer[start:], "replace", _is_final(reader, ending))
        return start + size, String(text) if text else EOF

    def _match_chosen(self, reader: Input, seen: int, ending: Ending) -> Found:
        """Any other CR or LF at either end of the line is a part of the device's way to end one."""
        buffer, start, size = reader.buffer, reader.position, len(reader.line_ending)
        if (end := buffer.find(reader.line_ending, start + max(0, seen - size))) >= 0:
            return end + size, String(buffer[start:end].strip(b"\r\n").decode(errors="replace"))
        if ending not in _STOPS:
            return None
        text, size = utf_8_decode(buffer[start:], "replace", _is_final(reader, ending))
        return start + size, String(text) if (text := text.strip("\r\n")) else EOF


class Anything(Matcher):
    """All that has come, as a bytearray."""

    is_binary = True
    wanted = 4096

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        return (len(reader.buffer), reader.buffer[reader.position :]) if reader.held else None


ANYTHING = Anything()
NOTHING = Matcher()
"""With it, a read only takes in what comes."""


class Parse:
    """Serves a parser that consumes as it goes, and puts all back if that is cut short."""

    def __init__(self, reader: Input) -> None:
        self.reader = reader
        self.ending: Ending = None
        self.is_undone = False

    def more(self) -> bool:
        """Waits for more. False at an end of file or a time-out."""
        self.ending = self.reader.fill(NOTHING)
        if isinstance(self.ending, PosixError):
            raise self.ending
        return not self.ending

    def run(self, parser: Callable[[], Value]) -> Value:
        reader = self.reader
        if not reader.source or reader.source.is_file:
            return parser()
        reader.require_free()
        reader.kept_from, self.is_undone = reader.place, True
        try:
            result = parser()
            self.is_undone = result is EOF and self.ending is SILENT
            return result
        except SchemeError as error:
            # A mistake in the text is consumed, or a loop that goes on would meet it for ever.
            self.is_undone = isinstance(error, PosixError) or self.ending is SILENT
            raise
        finally:
            if self.is_undone:
                reader.position, reader.owed = reader.kept_from - reader.dropped, None
            reader.kept_from = None
