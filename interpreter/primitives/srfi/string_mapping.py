"""SRFI 13's changes of case and its reversal, each with a twin that works in place.

Unlike those of R7RS, these case mappings map one character to one.
"""

from __future__ import annotations

from _collections_abc import Callable

from interpreter.data.types import Char, String
from interpreter.primitives.arguments import Index, copy_into
from interpreter.primitives.declare import primitive, pure
from interpreter.primitives.r7rs.chars import downcase, upcase
from interpreter.primitives.r7rs.strings import text_of


def _mapped(mapping: Callable[[Char], Char], text: str) -> str:
    return text.translate({ord(char): mapping(Char(char)).text for char in set(text)})


def _upper(text: str) -> str:
    return text.upper() if text.isascii() else _mapped(upcase, text)


def _lower(text: str) -> str:
    return text.lower() if text.isascii() else _mapped(downcase, text)


def _title(text: str) -> str:
    pieces = []
    follows_cased = False
    for char, lowered in zip(text, _lower(text), strict=True):
        titled = char.title() if len(char.title()) == 1 else char
        pieces.append(lowered if follows_cased else titled)
        follows_cased = char.islower() or char.istitle()
    return "".join(pieces)


def fold(text: str) -> str:
    """What the case-insensitive procedures compare."""
    return _lower(_upper(text))


def _declare(name: str, convert: Callable[[str], str], manner: str) -> None:
    @pure(name, doc=f"The string, or its part from start up to end, {manner}.")
    def converted(string: String, start: Index = 0, end: Index | None = None) -> str:
        return convert(text_of(string, start, end))

    @primitive(f"{name}!", doc=f"Puts the string, or its part from start up to end, {manner}.")
    def convert_in_place(string: String, start: Index = 0, end: Index | None = None) -> None:
        copy_into(string.mutable(), start, converted(string, start, end))


_declare("string-upcase", _upper, "in upper case")
_declare("string-downcase", _lower, "in lower case")
_declare("string-titlecase", _title, "in lower case with a capital for each word")
_declare("string-reverse", lambda text: text[::-1], "in reverse order")
