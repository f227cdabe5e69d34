"""Reading one key, paste or report from a port, and no more than that."""

from __future__ import annotations

from interpreter.ports.input import ENDED, SILENT, Ending, Found, Input, Matcher
from interpreter.system.waiting import Deadline
from srfi205.keyboard import decoder


class NextItem(Matcher):
    is_for_keys = leaves_end = True
    may_be_whole = False
    """Whether what has come is a key by itself, if no more follows at once."""

    def __init__(self) -> None:
        self._decoder = decoder.Decoder()
        self._has_begun = False

    def match(self, reader: Input, seen: int, ending: Ending) -> Found:
        if not (reader.held or self._has_begun):
            return None
        is_new = reader.held > seen
        result = self._decoder.decode(reader.buffer, reader.position, ending in (SILENT, ENDED))
        if isinstance(result, decoder.Found):
            return reader.position + result.used, result.item
        reader.take(result.used)  # It is too long to keep.
        self._has_begun, self.wanted = True, result.wanted
        self.may_be_whole = result.pause == decoder.SHORT_PAUSE
        if is_new or not self.pause:
            self.pause = Deadline(result.pause)
        return None


def next_item(reader: Input) -> NextItem:
    """The matcher that goes on with an item that has come in part, or else a new one."""
    earlier = reader.unfinished()
    return earlier if isinstance(earlier, NextItem) else NextItem()
