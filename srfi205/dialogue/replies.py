"""Matchers for replies that end in a delimiter, and for those that end in silence."""

from __future__ import annotations

from functools import lru_cache

from interpreter.ports.input import ENDED, SILENT, Ending, Found, Input, Matcher, has_ended
from interpreter.system.waiting import Deadline


class Delimited(Matcher):
    def __init__(self, delimiter: bytes, is_binary: bool) -> None:
        self._delimiter = delimiter
        self.is_binary = is_binary

    @staticmethod
    @lru_cache(maxsize=64)
    def of(delimiter: bytes, is_binary: bool) -> Delimited:
        """The same matcher each time, so that a read that was late is taken up where it was."""
        return Delimited(delimiter, is_binary)

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        buffer, start, size = reader.buffer, reader.position, len(self._delimiter)
        if (end := buffer.find(self._delimiter, start + max(0, seen - size + 1))) >= 0:
            return end + size, buffer[start:end]
        return (len(buffer), buffer[start:]) if ending is ENDED and reader.held else None


class Frame(Matcher):
    """As those of Modbus RTU. A device's last words are one too, and the next read fails."""

    is_binary = leaves_end = True
    wanted = 4096
    limit = 1 << 20

    def __init__(self, silence: float) -> None:
        self._silence = silence

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        if reader.held and (ending is SILENT or has_ended(ending)):
            return len(reader.buffer), reader.buffer[reader.position :]
        if reader.held > seen or not reader.held:
            self.pause = Deadline(self._silence) if reader.held else None
        return None
