"""Splits a program's output into text and commands, however the bytes arrive.

The grammar is that of ECMA-48. It covers every sequence, so unknown ones never show as text.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

_ESCAPE = "\x1b"
_CANCEL = "\x18\x1a"
_BELL = "\x07"
_STRINGS = {"]": "OSC", "P": "DCS", "X": "SOS", "^": "PM", "_": "APC", "k": "title"}
_TEXT = re.compile(r"[^\x00-\x1f\x7f-\x9f]+")
_CONTROL_SEQUENCE = re.compile(r"([<=>?]?)([0-9:;]*)([ -/]*)")
_LONGEST = 256
"""A sequence with more characters than this is read to its end, and ignored."""


class Command(NamedTuple):
    name: str
    """A control character, or a sequence less its parameters: `ESC 7`, `CSI ?h` or `OSC`."""
    parameters: str = ""


class Parser:
    """Each state is a method that takes one character, and returns the command that it ends."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._state: Callable[[str], Command | None] = self._in_text
        self._collected = ""
        self._string_kind = ""

    @property
    def is_midway(self) -> bool:
        """Whether a sequence has begun, and not ended."""
        return self._state != self._in_text

    def feed(self, output: bytes) -> Iterator[str | Command]:
        text = self._decoder.decode(output)
        at = 0
        while at < len(text):
            if self._state == self._in_text and (run := _TEXT.match(text, at)):
                yield run[0]
                at = run.end()
            else:
                if command := self._state(text[at]):
                    yield command
                at += 1

    def _enter(self, state: Callable[[str], Command | None]) -> str:
        """Returns what the last state collected."""
        collected, self._collected, self._state = self._collected, "", state
        return collected

    def _collect(self, char: str) -> None:
        if len(self._collected) <= _LONGEST:
            self._collected += char

    def _in_text(self, char: str) -> Command | None:
        """Control characters also act in the middle of a sequence."""
        if char == _ESCAPE:
            self._enter(self._in_escape)
        elif char in _CANCEL:
            self._enter(self._in_text)
        elif char < " ":
            return Command(char)
        return None

    def _in_escape(self, char: str) -> Command | None:
        if not " " <= char <= "~":
            return self._in_text(char)
        if char < "0":
            self._collect(char)
        elif char == "[" and not self._collected:
            self._enter(self._in_control_sequence)
        elif char in _STRINGS and not self._collected:
            self._string_kind = _STRINGS[char]
            self._enter(self._in_string)
        else:
            return Command(f"ESC {self._enter(self._in_text)}{char}")
        return None

    def _in_control_sequence(self, char: str) -> Command | None:
        if not " " <= char <= "~":
            return self._in_text(char)
        if char < "@":
            self._collect(char)
            return None
        body = self._enter(self._in_text)
        if len(body) > _LONGEST or not (match := _CONTROL_SEQUENCE.fullmatch(body)):
            return None
        prefix, parameters, suffix = match.groups()
        return Command(f"CSI {prefix}{suffix}{char}", parameters)

    def _in_string(self, char: str) -> Command | None:
        if char == _ESCAPE:  # The terminator, ESC \, is then an escape sequence of its own.
            return Command(self._string_kind, self._enter(self._in_escape))
        if char == _BELL and self._string_kind == "OSC":
            return Command(self._string_kind, self._enter(self._in_text))
        if char in _CANCEL:
            self._enter(self._in_text)
        else:
            self._collect(char)
        return None
