"""Splits a terminal's input into items. There is no I/O here, and no clock.

The caller keeps the bytes. It asks for the first item, and gets either that and its size, or word
that more is needed and how long that is worth waiting for. Only a pause can change the result:
however the same bytes are split, they give the same items.
"""

from __future__ import annotations

import re

from interpreter.ports.matchers import next_char
from srfi205.keyboard import meanings, tables
from srfi205.keyboard.items import ALT, Character, Item, Key, Paste, Unknown

SHORT_PAUSE = 0.05
"""How many seconds to wait for more, after bytes that are a whole key by themselves."""
LONG_PAUSE = 1.0
"""The same, after bytes that can only be the start of something."""

LONGEST_SEQUENCE = 256
LONGEST_STRING = 1 << 20

_ESC = 0x1B
_PASTE_START, _PASTE_END = b"\x1b[200~", b"\x1b[201~"
_X10_MOUSE, _X10_SIZE = b"\x1b[M", 6

# A sequence, with its last byte as a group if that has come.
_SEQUENCE = re.compile(
    rb"""\x1b (?:
        \[ [0-9]+ (\$)     # rxvt ends with a byte that elsewhere comes before the last.
      | \[\[ ([@-~])?      # The Linux console's F1 to F5
      | \[ [ -?]* ([@-~])?
      | O [0-9;]* ([ @-~])?
    )""",
    re.VERBOSE,
)
# What ends the rest of a sequence, or a string. Without the group, it was broken off.
_SEQUENCE_END = re.compile(rb"([@-~])|(?=[^ -?])")
_STRING_END = re.compile(rb"(\x07|\x1b\\)|(?=[\0-\x06\x0e-\x1a\x1c-\x1f]|\x1b[^\\])")
# How terminals' replies start. Any other string that lacks its end was Alt and some typing.
_REPLY = re.compile(rb"\x1b(?:\][0-9]+;|P[0-9;]*(?:[>!]\||[$+!][a-z~])|_G[a-zA-Z]=)")
_PERHAPS_REPLY = re.compile(rb"\x1b(?:\][0-9]+|P[0-9;>!$+]+|_G[a-zA-Z]?)\Z")


class Found:
    def __init__(self, item: Item, used: int) -> None:
        self.item = item
        self.used = used


class NeedMore:
    def __init__(self, pause: float, wanted: int = 1, used: int = 0) -> None:
        self.pause = pause
        """After so many seconds with no new byte, the caller should ask again with `is_over`."""
        self.wanted = wanted
        """So many more bytes can be read without reading past the item."""
        self.used = used
        """Bytes to drop already. There are none unless the item is too long to keep."""


class Decoder:
    """Decodes one stream. After `NeedMore`, it must get the unused bytes again, and any new ones.

    It remembers how far it has searched them, so that a long item takes linear time.
    """

    def __init__(self) -> None:
        self._searched = 0
        self._skipping_to: re.Pattern[bytes] | None = None
        """The end of an item that is too long to keep."""

    def decode(self, data: bytearray, start: int = 0, is_over: bool = False) -> Found | NeedMore:
        """The item at `start`. With `is_over`, any bytes at all give an item."""
        head = data[start : start + LONGEST_SEQUENCE]
        result: Found | NeedMore
        if self._skipping_to:
            result = self._skip(self._skipping_to, data, start, 0, is_over)
        elif head.startswith(_PASTE_START):
            result = self._paste(data, start, is_over)
        elif head.startswith(b"\x1b") and head[1:2] in tables.STRING_OPENERS:
            result = self._string(data, start, is_over)
        else:
            result = _short_item(head, is_over) or self._skip(
                _SEQUENCE_END, data, start, len(head), is_over
            )
        if isinstance(result, Found):
            self._searched, self._skipping_to = 0, None
        return result

    def _paste(self, data: bytearray, start: int, is_over: bool) -> Found | NeedMore:
        body = start + len(_PASTE_START)
        end = data.find(_PASTE_END, max(body, start + self._searched))
        if end < 0 and not is_over:
            begun = next(n for n in range(len(_PASTE_END))[::-1] if data.endswith(_PASTE_END[:n]))
            self._searched = len(data) - start - begun
            return NeedMore(LONG_PAUSE, wanted=len(_PASTE_END) - begun)
        end, after = (len(data), len(data)) if end < 0 else (end, end + len(_PASTE_END))
        text = data[body:end].decode(errors="replace")
        return Found(Paste(text.replace("\r\n", "\n").replace("\r", "\n")), after - start)

    def _string(self, data: bytearray, start: int, is_over: bool) -> Found | NeedMore:
        body, limit = start + 2, start + LONGEST_STRING
        end = _STRING_END.search(data, max(body, start + self._searched), limit)
        if end and end[1]:
            return Found(Unknown(), end.end() - start)
        if not end and len(data) >= limit:
            return self._skip(_STRING_END, data, start, LONGEST_STRING - 1, is_over)
        head = data[start : start + LONGEST_SEQUENCE]
        is_reply = _REPLY.match(head)
        if not end and not is_over:
            self._searched = len(data) - start - 1  # The last byte may be half of ESC \.
            return NeedMore(LONG_PAUSE if is_reply or _PERHAPS_REPLY.match(head) else SHORT_PAUSE)
        if is_reply:
            return Found(Unknown(), (end.start() if end else _before_escape(data)) - start)
        return Found(Key(chr(head[1]), ALT), 2)

    def _skip(
        self, to: re.Pattern[bytes], data: bytearray, start: int, seen: int, is_over: bool
    ) -> Found | NeedMore:
        """Passes over the rest of an item, whose end is not in the first `seen` bytes."""
        if end := to.search(data, start + seen):
            return Found(Unknown(), end.end() - start)
        used = max(_before_escape(data) - start, 0)
        if is_over:
            return Found(Unknown(), used)
        self._skipping_to = to
        return NeedMore(LONG_PAUSE, used=used)


def _before_escape(data: bytearray) -> int:
    """The end of the data, less a last ESC, which may be the Escape key or start something."""
    return len(data) - data.endswith(b"\x1b")


def _short_item(head: bytearray, is_over: bool) -> Found | NeedMore | None:
    """Any item but a paste or a string. None means a sequence that goes on past the limit."""
    if not head:
        return NeedMore(LONG_PAUSE)
    if head[0] != _ESC:
        char, size = next_char(head, 0, is_over)
        return Found(Character(char), size) if char else NeedMore(LONG_PAUSE)
    if match := _SEQUENCE.match(head):
        return _sequence(match, is_over)
    escape = Found(Key("escape"), 1)
    if bytes(head) in (b"\x1b", b"\x1b\x1b"):
        return escape if is_over else NeedMore(SHORT_PAUSE)
    if head[1] == _ESC:
        return _after_second_escape(head, is_over) or escape
    char, size = next_char(head, 1, is_over)
    if not char:
        return NeedMore(SHORT_PAUSE)
    key = None if char == "\ufffd" else meanings.with_alt(char)
    return Found(key, 1 + size) if key else escape


def _after_second_escape(head: bytearray, is_over: bool) -> Found | NeedMore | None:
    """rxvt and others put ESC before a key's sequence for Alt. Before anything else it is a key."""
    match = _SEQUENCE.match(head[1:])
    if not match or not (match.lastindex or len(head) < LONGEST_SEQUENCE):
        return None
    result = _sequence(match, is_over)
    if not isinstance(result, Found):
        return result
    if match.lastindex and isinstance(result.item, Key):
        return Found(Key(result.item.base, result.item.modifiers | ALT), 1 + result.used)
    return None


def _sequence(match: re.Match[bytes], is_over: bool) -> Found | NeedMore | None:
    head, size = match.string, match.end()
    if match[0] == _X10_MOUSE:
        if len(head) >= _X10_SIZE:
            return Found(meanings.of_x10_mouse(head[size:_X10_SIZE]), _X10_SIZE)
        return Found(Unknown(), len(head)) if is_over else NeedMore(LONG_PAUSE)
    if match.lastindex:
        return Found(meanings.of_sequence(head[1:size].decode()), size)
    if size == LONGEST_SEQUENCE:
        return None
    is_alt_key = size == 2  # Alt-[ or Alt-O
    if size == len(head) and not is_over:
        return NeedMore(SHORT_PAUSE if is_alt_key else LONG_PAUSE)
    return Found(Key(chr(head[1]), ALT) if is_alt_key else Unknown(), size)
