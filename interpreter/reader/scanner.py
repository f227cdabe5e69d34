"""Cuts a port's bytes into tokens (R7RS 7.1.1), never taking more than the token."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from interpreter.data.errors import IncompleteError, Place, ReadError
from interpreter.data.numerals import parse_number
from interpreter.data.printer import CHAR_NAMES, ESCAPES
from interpreter.data.types import CHARS, FALSE, TRUE, String, Value, symbol
from interpreter.ports.input import Input
from interpreter.ports.matchers import Parse

_TOKEN = re.compile(
    rb"""
      (?P<space>         (?: \s | \xef\xbb\xbf )+ | ;[^\r\n]* | \#![/\ ][^\r\n]* )
    | (?P<OPEN>          [(\[] )
    | (?P<CLOSE>         [)\]] )
    | (?P<string>        " (?: [^"\\] | \\. )*+ " )
    | (?P<symbol>        \| (?: [^|\\] | \\. )*+ \| )
    | (?P<ABBREVIATION>  ['`] | ,@? )
    | (?P<VECTOR>        \#\( )
    | (?P<BYTEVECTOR>    \#[uU]8\( )
    | (?P<DATUM_COMMENT> \#; )
    | (?P<comment>       \#\| )
    | (?P<LABEL>         \#[0-9]+= )
    | (?P<word>          \#\\[\s()\[\]";|'`,] | [^\s()\[\]";|'`,]+ )
    """,
    re.VERBOSE | re.DOTALL,
)
_COMMENT_PART = re.compile(rb"\#\||\|\#|[^#|]+|.(?=.)", re.DOTALL)
_ESCAPE = re.compile(r"\\(?:[xX]([0-9a-fA-F]+);|[ \t]*(?:\r\n?|\n)[ \t]*|(.))", re.DOTALL)
_CAN_GROW = {"space", "word", "ABBREVIATION"}
_BOOLEANS = {"#t": TRUE, "#true": TRUE, "#f": FALSE, "#false": FALSE}
_DIRECTIVES = {"#!fold-case": True, "#!no-fold-case": False}
_LOOK_ALIKES = {"\u201c": '"', "\u201d": '"', "\u2018": "'", "\u2019": "'"}


class Scanner:
    def __init__(self, source: Input, name: str) -> None:
        self.source = source
        self.parse = Parse(source)
        self.name = name
        self.line = self.column = 1

    def tokens(self) -> Iterator[tuple[str, Value, Place]]:
        """Yields a kind, a value and a place. The value of punctuation is its text."""
        source = self.source
        while True:
            place = self.name, self.line, self.column
            match = _TOKEN.match(source.buffer, source.position)
            while not match or (match.end() == len(source.buffer) and match.lastgroup in _CAN_GROW):
                more = self.parse.more()
                match = _TOKEN.match(source.buffer, source.position)
                if not more:
                    source.owe(self.parse.ending if match else None)
                    break
            if not match:
                if rest := source.take(len(source.buffer)):
                    what = "string" if rest.startswith(b'"') else "|symbol|"
                    raise IncompleteError(f"this {what} is never closed", place=place)
                return
            if self.name and match.lastgroup != "space" and not match[0].isascii():
                self._require_utf8(match[0])
            kind, text = str(match.lastgroup), self._take(match)
            if kind == "word":
                if text.lower() in _DIRECTIVES:
                    source.fold_case = _DIRECTIVES[text.lower()]
                else:
                    yield *_word(text, source.fold_case, place), place
            elif kind == "string":
                yield "ATOM", String(_unescape(text[1:-1], place)), place
            elif kind == "symbol":
                yield "ATOM", symbol(_unescape(text[1:-1], place)), place
            elif kind == "comment":
                self._skip_block_comment(place)
            elif kind != "space":
                yield kind, text, place

    def _require_utf8(self, token: bytes) -> None:
        """For source, which has a name. On a port, such a byte reads as U+FFFD."""
        try:
            token.decode()
        except UnicodeDecodeError as error:
            *earlier, last = token[: error.start].decode().split("\n")
            place = self.name, self.line + len(earlier), len(last) + (1 if earlier else self.column)
            message = f"byte #x{token[error.start]:02x} is not UTF-8; save the file as UTF-8"
            raise ReadError(message, place=place) from None

    def _take(self, match: re.Match[bytes]) -> str:
        self.source.position = match.end()
        text = match[0].decode(errors="replace")
        if "\n" in text:
            self.line += text.count("\n")
            self.column = len(text) - text.rindex("\n")
        else:
            self.column += len(text)
        return text

    def _skip_block_comment(self, place: Place) -> None:
        depth = 1
        while depth:
            if match := _COMMENT_PART.match(self.source.buffer, self.source.position):
                depth += {"#|": 1, "|#": -1}.get(self._take(match), 0)
            elif not self.parse.more():
                self.source.discard()
                raise IncompleteError("this #| comment is never closed", place=place)


def _word(text: str, fold_case: bool, place: Place) -> tuple[str, Value]:
    if text == ".":
        return "DOT", text
    if text.startswith("#\\"):
        return "ATOM", CHARS[_character(text[2:], fold_case, place)]
    if not (text.isascii() and text.isprintable()):
        _refuse_look_alikes(text, place)
    if (number := parse_number(text)) is not None:
        return "ATOM", number
    if not text.startswith("#"):
        return "ATOM", symbol(text.casefold() if fold_case else text)
    if text.lower() in _BOOLEANS:
        return "ATOM", _BOOLEANS[text.lower()]
    if re.fullmatch("#[0-9]+#", text):
        return "REFERENCE", text
    raise ReadError(f"unknown syntax: {text}", place=place)


def _refuse_look_alikes(text: str, place: Place) -> None:
    """Text pasted from a document would otherwise fail later, as a baffling unbound name."""
    for offset, char in enumerate(text):
        if char in _LOOK_ALIKES or not char.isprintable():
            name = unicodedata.name(char, "control character").lower()
            plain = "a plain space" if char.isspace() else _LOOK_ALIKES.get(char)
            advice = f"use {plain} instead" if plain else "remove it"
            raise ReadError(
                f"found U+{ord(char):04X} ({name}) outside a string; {advice}",
                place=(place[0], place[1], place[2] + offset),
            )


def _character(spelling: str, fold_case: bool, place: Place) -> str:
    if len(spelling) == 1:
        return spelling
    if re.fullmatch("[xX][0-9a-fA-F]+", spelling):
        return _scalar(spelling[1:], place)
    if char := CHAR_NAMES.get(spelling.casefold() if fold_case else spelling):
        return char
    raise ReadError(f"unknown character: #\\{spelling}", place=place)


def _scalar(digits: str, place: Place) -> str:
    code = int(digits, 16)
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ReadError(f"x{digits} is not a Unicode scalar value", place=place)
    return chr(code)


def _unescape(text: str, place: Place) -> str:
    def meaning(match: re.Match[str]) -> str:
        digits, letter = match.groups()
        if digits:
            return _scalar(digits, place)
        if letter is None or letter in '"\\|':
            return letter or ""
        if letter in ESCAPES:
            return ESCAPES[letter]
        hint = "; a hexadecimal escape ends in a semicolon, as in \\x1b;" * (letter in "xe0u")
        raise ReadError(f"unknown escape: \\{letter}{hint}", place=place)

    return _ESCAPE.sub(meaning, text)
