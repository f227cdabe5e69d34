"""Splits a program's output into text and commands, however the bytes arrive.

The grammar is that of ECMA-48. It covers every sequence, so unknown ones never show as text.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

_ESCAPE = "\x1b"
_CANCEL = "\x18\x1a"
_BELL = "\x07"
_OPENERS = {"[": "CSI", "]": "OSC", "P": "DCS", "X": "SOS", "^": "PM", "_": "APC", "k": "title"}
"""What each begins after an ESC. All but the first are strings, which hold any text."""
_TEXT = re.compile(r"[^\x00-\x1f\x7f-\x9f]+")
_CONTROL_SEQUENCE = re.compile(r"([<=>?]?)([0-9:;]*)([ -/]*)")
_LONGEST = 256
"""A sequence with more characters than this is read to its end, and ignored."""


class Command(NamedTuple):
    name: str
    """A control character, or a sequence less its parameters: `ESC 7`, `CSI ?h` or `OSC`."""
    parameters: str = ""


class Parser:
    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._kind = ""
        """Of the sequence that has begun, if one has: `ESC`, or what an opener has made of it."""
        self._body = ""

    @property
    def is_midway(self) -> bool:
        """Whether a sequence has begun, and not ended."""
        return bool(self._kind)

    def feed(self, output: bytes) -> Iterator[str | Command]:
        text = self._decoder.decode(output)
        at = 0
        while at < len(text):
            if not self._kind and (run := _TEXT.match(text, at)):
                yield run[0]
                at = run.end()
            else:
                if command := self._take(text[at]):
                    yield command
                at += 1

    def _take(self, char: str) -> Command | None:
        """Takes any character but those of plain text, and returns the command that it ends."""
        kind, body = self._kind, self._body
        is_string = kind not in ("", "ESC", "CSI")
        if char == _ESCAPE:  # A string's terminator, ESC \, is an escape sequence of its own.
            self._kind, self._body = "ESC", ""
            return Command(kind, body) if is_string else None
        if char in _CANCEL:
            self._kind = ""
        elif char == _BELL and kind == "OSC":
            self._kind = ""
            return Command(kind, body)
        elif is_string or " " <= char < ("@" if kind == "CSI" else "0"):
            if len(body) <= _LONGEST:
                self._body += char
        elif char < " ":  # Control characters also act in the middle of a sequence.
            return Command(char)
        elif kind == "ESC" and not body and char in _OPENERS:
            self._kind = _OPENERS[char]
        elif char <= "~":
            self._kind = ""
            return _control_sequence(body, char) if kind == "CSI" else Command(f"ESC {body}{char}")
        return None


def _control_sequence(body: str, last: str) -> Command | None:
    if len(body) > _LONGEST or not (match := _CONTROL_SEQUENCE.fullmatch(body)):
        return None
    prefix, parameters, suffix = match.groups()
    return Command(f"CSI {prefix}{suffix}{last}", parameters)
